//! The context of one call: its settings, thresholds and scratch, and the check whether to stop.

use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::{split_zeros, trim, trimmed};
use crate::mul::recipe::LimbRecipe;
use crate::tuning::{JobCrossovers, Tuning};
use modsimd_simd::Scratch;
use modsimd_simd::internal::CarryChains;
use modsimd_simd::internal::allocate::{with_capacity, zeroed};
use std::hint::black_box;

/// Short steps are polled for together, once they have handled this many limbs.
const POLL_PERIOD: usize = 1 << 10;

/// A call that holds fewer limbs than this is over too soon to gain from an early refusal.
pub(crate) const EARLY_REFUSAL: usize = 1 << 15;

/// The settings and the scratch of one call that takes many products.
#[derive(Debug)]
pub struct Job {
    pub(crate) integers: Integers,
    pub(crate) chains: CarryChains,
    /// The length from which each algorithm is taken.
    pub(crate) thresholds: &'static JobCrossovers,
    pub(crate) scratch: Scratch,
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
            thresholds: &Tuning::of(integers.isa.level()).jobs,
            scratch: Scratch::pooled(),
            unpolled: 0,
        }
    }

    /// The settings of the call.
    #[inline]
    pub fn integers(&self) -> &Integers {
        &self.integers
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

    /// Refuses a call before it starts, and not after most of its work, if it cannot have the memory
    /// for its last step: `held` limbs, beside the working memory of a product of `lens` limbs.
    /// Both must be lower bounds, so that no call is refused that could succeed.
    #[inline]
    pub fn check_memory(&self, held: usize, lens: [usize; 2]) -> Result<(), Error> {
        if held < EARLY_REFUSAL {
            return Ok(());
        }
        self.try_allocation(held, lens)
    }

    fn try_allocation(&self, held: usize, [a, b]: [usize; 2]) -> Result<(), Error> {
        let recipe = LimbRecipe::new(&self.integers, [a.max(b), a.min(b)], false, &self.scratch);
        let working = match recipe {
            // A square takes only about three quarters of what its recipe allows for.
            Ok(LimbRecipe::Transform { transform, .. }) => {
                transform.bytes() / size_of::<u64>() / 3 * 2
            }
            _ => 0,
        };
        let allocate = || with_capacity::<u64>(held.saturating_add(working)).map(black_box);
        // The caches may hold the very memory that the product would use.
        let memory = allocate().or_else(|_| {
            modsimd_fft::release_caches();
            allocate()
        });
        Ok(memory.map(drop)?)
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
