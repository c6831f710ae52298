//! NTL's `zz_p`, set up by `UserFFTInit`, and its `GF2X`. NTL ends the process on a prime with too
//! few roots.

use std::ffi::c_void;
use std::ptr::NonNull;

/// What the build lacks, for a note beside the figures.
pub const NOTE: &str =
    "NTL is the system's. Debian's has no vector code, and so not NTL's AVX FFT.";

/// Two polynomials modulo a transform prime below 2^60, and their product.
pub struct Product {
    work: NonNull<c_void>,
    len: usize,
}

impl Product {
    /// Converts the operands.
    pub fn new(a: &[u64], b: &[u64], prime: u64) -> Self {
        // SAFETY: each pointer comes with its slice's length.
        let work = unsafe { shim_ntl_new(prime, a.as_ptr(), a.len(), b.as_ptr(), b.len()) };
        let len = (a.len() + b.len()).saturating_sub(1);
        Self { work, len }
    }

    /// Multiplies them.
    pub fn run(&mut self) {
        // SAFETY: the work is alive.
        unsafe { shim_ntl_mul(self.work) }
    }

    /// The `a.len() + b.len() - 1` coefficients of the product.
    pub fn result(&self) -> Vec<u64> {
        // SAFETY: the work is alive, and NTL reads zeros past the degree.
        let coefficient = |index| unsafe { shim_ntl_coefficient(self.work, index) };
        (0..self.len).map(coefficient).collect()
    }
}

impl Drop for Product {
    fn drop(&mut self) {
        // SAFETY: the work is alive, and not used again.
        unsafe { shim_ntl_free(self.work) }
    }
}

/// The cyclic transform modulo a prime below 2^60.
pub struct Transform(Product);

impl Transform {
    /// Sets the prime up. NTL extends its tables on first use.
    pub fn new(prime: u64) -> Self {
        Self(Product::new(&[], &[], prime))
    }

    /// Transforms reduced values in place, into bit-reversed order.
    pub fn forward(&self, values: &mut [u64]) {
        assert!(values.len().is_power_of_two());
        // SAFETY: the work is alive, and NTL touches 2^`log_len` values.
        unsafe {
            shim_ntl_forward(
                self.0.work,
                values.as_mut_ptr(),
                values.len().ilog2().into(),
            )
        }
    }
}

/// A polynomial modulo 2 in packed bits, and its factors.
pub struct BinaryFactoring {
    work: NonNull<c_void>,
    len: usize,
    count: usize,
}

impl BinaryFactoring {
    /// Converts a polynomial that is not zero.
    pub fn new(f: &[u64]) -> Self {
        Self {
            // SAFETY: the pointer comes with its slice's length.
            work: unsafe { shim_ntl_binary_new(f.as_ptr(), f.len()) },
            len: f.len(),
            count: 0,
        }
    }

    /// Factors it.
    pub fn run(&mut self) {
        // SAFETY: the work is alive.
        self.count = unsafe { shim_ntl_binary_factor(self.work) };
    }

    /// The factors with their multiplicities, in no order.
    pub fn factors(&self) -> Vec<(Vec<u64>, usize)> {
        let read = |index| {
            let mut factor = vec![0; self.len];
            // SAFETY: the factor exists, and is no longer than the polynomial.
            let multiplicity =
                unsafe { shim_ntl_binary_read(self.work, index, factor.as_mut_ptr()) };
            while factor.pop_if(|c| *c == 0).is_some() {}
            (factor, multiplicity)
        };
        (0..self.count).map(read).collect()
    }
}

impl Drop for BinaryFactoring {
    fn drop(&mut self) {
        // SAFETY: the work is alive, and not used again.
        unsafe { shim_ntl_binary_free(self.work) }
    }
}

unsafe extern "C" {
    fn shim_ntl_binary_new(coefficients: *const u64, len: usize) -> NonNull<c_void>;
    fn shim_ntl_binary_factor(work: NonNull<c_void>) -> usize;
    fn shim_ntl_binary_read(work: NonNull<c_void>, index: usize, coefficients: *mut u64) -> usize;
    fn shim_ntl_binary_free(work: NonNull<c_void>);
    fn shim_ntl_new(
        prime: u64,
        a: *const u64,
        a_len: usize,
        b: *const u64,
        b_len: usize,
    ) -> NonNull<c_void>;
    fn shim_ntl_mul(work: NonNull<c_void>);
    fn shim_ntl_coefficient(work: NonNull<c_void>, index: usize) -> u64;
    fn shim_ntl_forward(work: NonNull<c_void>, values: *mut u64, log_len: i64);
    fn shim_ntl_free(work: NonNull<c_void>);
}
