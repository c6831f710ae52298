//! The transform in doubles of `fft_small`.

use std::ffi::c_void;
use std::ptr::NonNull;

/// The twiddles of one prime of up to 50 bits, which grow on first use.
pub struct SdFft {
    context: NonNull<c_void>,
    prime: u64,
}

impl SdFft {
    /// Sets the prime up.
    pub fn new(prime: u64) -> Self {
        // SAFETY: FLINT checks the prime itself.
        let context = unsafe { shim_sd_fft_new(prime) };
        Self { context, prime }
    }

    /// The cyclic transform in place, permuted, and signed rather than reduced.
    pub fn forward(&mut self, values: &mut [f64]) {
        let (log_len, len) = self.shape(values);
        // SAFETY: the context is alive, and `shape` checked the length and the alignment.
        unsafe { sd_fft_trunc(self.context, values.as_mut_ptr(), log_len, len, len) }
    }

    /// Its inverse, unscaled.
    pub fn inverse(&mut self, values: &mut [f64]) {
        let (log_len, len) = self.shape(values);
        // SAFETY: as in `forward`.
        unsafe { sd_ifft_trunc(self.context, values.as_mut_ptr(), log_len, len) }
    }

    /// The canonical residues of signed values.
    pub fn reduce(&self, values: &[f64]) -> Vec<u64> {
        let reduce = |&x: &f64| (x as i64).rem_euclid(self.prime as i64) as u64;
        values.iter().map(reduce).collect()
    }

    fn shape(&self, values: &[f64]) -> (u64, u64) {
        let len = values.len() as u64;
        assert!(len.is_power_of_two() && (self.prime - 1).is_multiple_of(len));
        assert!(values.as_ptr().addr().is_multiple_of(32));
        (len.ilog2().into(), len)
    }
}

impl Drop for SdFft {
    fn drop(&mut self) {
        // SAFETY: the context is alive, and not used again.
        unsafe { shim_sd_fft_free(self.context) }
    }
}

unsafe extern "C" {
    fn shim_sd_fft_new(prime: u64) -> NonNull<c_void>;
    fn shim_sd_fft_free(context: NonNull<c_void>);
    fn sd_fft_trunc(context: NonNull<c_void>, data: *mut f64, log_len: u64, from: u64, to: u64);
    fn sd_ifft_trunc(context: NonNull<c_void>, data: *mut f64, log_len: u64, len: u64);
}
