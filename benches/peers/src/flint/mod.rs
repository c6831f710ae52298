//! FLINT 3.6. It ends the process on a division by zero or by a value with no inverse.

mod integer;
mod poly;
mod sd_fft;
mod words;

pub use integer::{IntMat, mul_into, square_into};
pub use poly::{Poly, PolyMat};
pub use sd_fft::SdFft;
pub use words::{Mat, Nmod, is_prime, primitive_root};

/// Sets how many threads FLINT's calls from this thread use.
pub fn set_threads(threads: usize) {
    // SAFETY: no FLINT call is running on this thread.
    unsafe { flint3_sys::flint_set_num_threads(threads as _) }
}
