//! FLINT 3.6. It ends the process on a division by zero or by a value with no inverse.

mod factor;
mod fmpz;
mod int_poly;
mod integer;
mod poly;
mod recurrence;
mod sd_fft;
mod words;

pub use factor::{Factors, Quotient};
pub use fmpz::Int;
pub use int_poly::IntPoly;
pub use integer::{IntMat, mul_into, square_into};
pub use poly::{Poly, PolyMat};
pub use recurrence::{BerlekampMassey, recurrence_term};
pub use sd_fft::SdFft;
pub use words::{Mat, Nmod, is_prime, primitive_root};

/// While it lives, FLINT's calls from this thread use several threads.
pub struct Threads(());

impl Threads {
    /// Runs one thread on each of `cores`, this one among them.
    ///
    /// # Panics
    /// If FLINT cannot pin its threads.
    pub fn on(cores: &[usize]) -> Self {
        set_threads(cores.len());
        let mut cores: Vec<_> = cores.iter().map(|&core| core as _).collect();
        // SAFETY: the list has one core for each of FLINT's threads.
        let status =
            unsafe { flint3_sys::flint_set_thread_affinity(cores.as_mut_ptr(), cores.len() as _) };
        assert_eq!(status, 0, "FLINT could not pin its threads");
        Self(())
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        // SAFETY: it undoes the call in `on`.
        unsafe { flint3_sys::flint_restore_thread_affinity() };
        set_threads(1);
    }
}

fn set_threads(count: usize) {
    // SAFETY: only the thread that times calls this, and between FLINT's calls.
    unsafe { flint3_sys::flint_set_num_threads(count as _) }
}
