//! What the steps of one long computation share.

use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::{split_zeros, trim, trimmed};
use crate::tuning::{Crossovers, Tuning};
use modsimd_simd::Scratch;
use modsimd_simd::internal::CarryChains;
use modsimd_simd::internal::allocate::zeroed;

/// Short steps are polled for together, once they have handled this many limbs.
const POLL_PERIOD: usize = 1 << 10;

/// The settings and the scratch of one call that takes many products.
#[derive(Debug)]
pub struct Job {
    pub(crate) integers: Integers,
    pub(crate) chains: CarryChains,
    /// The length from which each algorithm is taken.
    pub(crate) from: &'static Crossovers,
    pub(crate) scratch: Scratch,
    /// Whether a [`Factor`](crate::factor::Factor) may be transformed, which takes memory.
    pub(crate) keeps_spectra: bool,
    /// The limbs handled since the last poll.
    pub(crate) unpolled: usize,
}

#[allow(clippy::missing_errors_doc, reason = "they are those of `Integers`")]
impl Job {
    /// The state at the start of a call.
    #[inline]
    pub fn new(integers: &Integers) -> Self {
        Self {
            integers: *integers,
            chains: integers.chains,
            from: &Tuning::of(integers.isa.level()).jobs,
            scratch: Scratch::pooled(),
            keeps_spectra: true,
            unpolled: 0,
        }
    }

    /// Comes before each step on so many `limbs`, and fails if the caller wants the call stopped.
    #[inline]
    pub fn poll(&mut self, limbs: usize) -> Result<(), Error> {
        self.unpolled += limbs;
        if self.unpolled < POLL_PERIOD {
            return Ok(());
        }
        std::hint::cold_path();
        let limbs = std::mem::take(&mut self.unpolled);
        self.integers.stop.check(limbs).map_err(|_| Error::Stopped)
    }

    /// Sets `out`, of `a.len() + b.len()` limbs, to `a · b`. The same slice twice is squared.
    #[inline]
    pub fn mul_into(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        self.poll(out.len())?;
        self.integers.mul_into(out, a, b, &mut self.scratch)
    }

    /// The product `a · b`, with no zero limbs on top. Zero limbs at either end cost nothing.
    pub fn mul(&mut self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        let (a_zeros, a) = split_zeros(trimmed(a));
        let (b_zeros, b) = split_zeros(trimmed(b));
        let zeros = a_zeros + b_zeros;
        let mut product = zeroed(zeros + a.len() + b.len())?;
        self.mul_into(&mut product[zeros..], a, b)?;
        trim(&mut product);
        Ok(product)
    }
}
