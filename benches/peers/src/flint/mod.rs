//! FLINT 3.6. It ends the process on a division by zero or by a value with no inverse.

mod integer;
mod poly;
mod sd_fft;
mod words;

pub use integer::{IntMat, mul_into, square_into};
pub use poly::{Poly, PolyMat};
pub use sd_fft::SdFft;
pub use words::{Mat, Nmod, is_prime, primitive_root};

/// While it lives, FLINT's calls from this thread use several threads.
pub struct Threads(());

impl Threads {
    /// Starts `count - 1` workers.
    pub fn new(count: usize) -> Self {
        set_threads(count);
        Self(())
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        set_threads(1);
    }
}

fn set_threads(count: usize) {
    // SAFETY: only the thread that times calls this, and between FLINT's calls.
    unsafe { flint3_sys::flint_set_num_threads(count as _) }
}
