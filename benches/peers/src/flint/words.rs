//! `ulong_extras`, `nmod_vec` and `nmod_mat`. Operands are reduced.

use flint3_sys as sys;

/// Whether `n` is prime.
pub fn is_prime(n: u64) -> bool {
    // SAFETY: any word will do.
    unsafe { sys::n_is_prime(n) != 0 }
}

/// The least primitive root of a prime.
pub fn primitive_root(prime: u64) -> u64 {
    assert!(is_prime(prime));
    // SAFETY: the argument is prime.
    unsafe { sys::n_primitive_root_prime(prime) }
}

/// A modulus with its precomputed inverse.
pub struct Nmod(sys::nmod_t);

impl Nmod {
    /// Takes any modulus from 1.
    pub fn new(modulus: u64) -> Self {
        assert!(modulus > 0);
        let mut raw = sys::nmod_t::default();
        // SAFETY: the modulus is not zero.
        unsafe { sys::nmod_init(&mut raw, modulus) };
        Self(raw)
    }

    /// `values[i] *= factor`.
    pub fn scale_assign(&self, values: &mut [u64], factor: u64) {
        let (out, len) = (values.as_mut_ptr(), values.len() as _);
        // SAFETY: FLINT touches `len` values, and allows the output to be the input.
        unsafe { sys::_nmod_vec_scalar_mul_nmod(out, out, len, factor, self.raw()) }
    }

    /// The sum of `a[i] * b[i]`.
    pub fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        // SAFETY: both slices hold that many values.
        unsafe { shim_vec_dot(a.as_ptr(), b.as_ptr(), common_len(a, b), &self.0) }
    }

    /// `base` to the power `exponent`.
    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        // SAFETY: the inverse is that of the modulus. FLINT takes 0^0 for 1, whatever the modulus.
        unsafe { sys::n_powmod2_ui_preinv(base, exponent, self.0.n, self.0.ninv) % self.0.n }
    }

    fn raw(&self) -> sys::nmod_t {
        sys::nmod_t { ..self.0 }
    }
}

fn common_len(a: &[u64], b: &[u64]) -> i64 {
    assert_eq!(a.len(), b.len());
    a.len() as _
}

/// An `nmod_mat_t`.
pub struct Mat(sys::nmod_mat_struct);

impl Mat {
    /// The zero matrix.
    pub fn zero(rows: usize, cols: usize, modulus: u64) -> Self {
        assert!(modulus > 0);
        let mut raw = sys::nmod_mat_struct::default();
        // SAFETY: the modulus is not zero.
        unsafe { sys::nmod_mat_init(&mut raw, rows as _, cols as _, modulus) };
        Self(raw)
    }

    /// Takes the entries row by row.
    pub fn new(rows: usize, cols: usize, entries: &[u64], modulus: u64) -> Self {
        assert_eq!(entries.len(), rows * cols);
        let mut matrix = Self::zero(rows, cols, modulus);
        for ((i, j), entry) in matrix.places().zip(entries) {
            // SAFETY: the place is inside the matrix.
            unsafe { sys::nmod_mat_set_entry(&mut matrix.0, i, j, entry % modulus) };
        }
        matrix
    }

    /// `self = a * b`.
    pub fn set_mul(&mut self, a: &Self, b: &Self) {
        assert_eq!((self.0.r, a.0.c, self.0.c), (a.0.r, b.0.r, b.0.c));
        // SAFETY: the shapes agree.
        unsafe { sys::nmod_mat_mul(&mut self.0, &a.0, &b.0) }
    }

    /// The determinant of a square matrix.
    pub fn determinant(&self) -> u64 {
        assert_eq!(self.0.r, self.0.c);
        // SAFETY: the matrix is initialised and square.
        unsafe { sys::nmod_mat_det(&self.0) }
    }

    /// The entries, row by row.
    pub fn entries(&self) -> Vec<u64> {
        // SAFETY: the place is inside the matrix.
        let entry = |(i, j)| unsafe { sys::nmod_mat_get_entry(&self.0, i, j) };
        self.places().map(entry).collect()
    }

    fn places(&self) -> impl Iterator<Item = (i64, i64)> + use<> {
        places(self.0.r, self.0.c)
    }
}

impl Drop for Mat {
    fn drop(&mut self) {
        // SAFETY: the matrix is initialised, and not used again.
        unsafe { sys::nmod_mat_clear(&mut self.0) }
    }
}

/// The indices of a matrix, row by row.
pub(super) fn places(rows: i64, cols: i64) -> impl Iterator<Item = (i64, i64)> {
    (0..rows).flat_map(move |i| (0..cols).map(move |j| (i, j)))
}

unsafe extern "C" {
    fn shim_vec_dot(a: *const u64, b: *const u64, len: i64, modulus: *const sys::nmod_t) -> u64;
}
