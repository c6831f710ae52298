//! What the steps of one long computation share.

use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::{split_zeros, trim, trimmed};
use crate::tuning::{Crossovers, Tuning};
use modsimd_simd::Scratch;
use modsimd_simd::internal::CarryChains;
use modsimd_simd::internal::allocate::zeroed;

/// The settings and the scratch of one call that takes many products.
pub(crate) struct Job {
    pub integers: Integers,
    pub chains: CarryChains,
    /// The length from which each algorithm is taken.
    pub from: &'static Crossovers,
    pub scratch: Scratch,
    /// Whether a [`Factor`](crate::factor::Factor) may be transformed, which takes memory.
    pub keeps_spectra: bool,
}

impl Job {
    #[inline]
    pub fn new(integers: &Integers) -> Self {
        Self {
            integers: *integers,
            chains: integers.chains,
            from: &Tuning::of(integers.isa.level()).jobs,
            scratch: Scratch::pooled(),
            keeps_spectra: true,
        }
    }

    /// Sets `out`, of `a.len() + b.len()` limbs, to `a · b`. The same slice twice is squared.
    #[inline]
    pub fn mul_into(&mut self, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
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
