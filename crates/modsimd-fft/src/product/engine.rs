//! The interface of an engine: one algorithm for exact convolutions.

use super::coefficients::Coefficients;
use super::load::{Load, Second};
use crate::error::Error;
use modsimd_simd::Scratch;

/// The operations of an engine. A spectrum is [`spectrum_len`](Self::spectrum_len) aligned words.
///
/// The caller checks lengths and bounds. A coefficient outside the request's range is reduced if the
/// request has a modulus, and is an error otherwise. So is a failed allocation.
pub(super) trait Engine: Sync {
    /// One product, with its forward and inverse transforms fused.
    fn product<'s>(
        &'s self,
        a: &dyn Load,
        b: Second<'_, [u64]>,
        scratch: &'s mut Scratch,
    ) -> Result<Coefficients<'s>, Error>;

    fn spectrum_len(&self) -> usize;

    /// The words of a sum of products of spectra.
    fn sum_len(&self) -> usize {
        self.spectrum_len()
    }

    fn forward(
        &self,
        spectrum: &mut [u64],
        a: &dyn Load,
        scratch: &mut Scratch,
    ) -> Result<(), Error>;

    /// Accumulates the pointwise product of two spectra into `sum`.
    fn mul_add(&self, sum: &mut [u64], accumulation: Accumulation, a: &[u64], b: &[u64]);

    fn inverse<'s>(&'s self, sum: &'s mut [u64]) -> Coefficients<'s>;

    fn mul_matrices(
        &self,
        operands: &MatrixOperands<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), Error>;
}

/// How a product enters a sum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Accumulation {
    /// It replaces whatever is there.
    First,
    Add,
    Subtract,
}

pub(super) type Visitor<'a> = dyn FnMut(&dyn Load) -> Result<(), Error> + 'a;

/// The operands and the output of a matrix product.
pub(super) struct MatrixOperands<'a> {
    pub shape: [usize; 3],
    /// Calls a visitor on an entry, by its side (0 for the left matrix, 1 for the right) and index.
    pub visit: &'a (dyn Fn(usize, usize, &mut Visitor) -> Result<(), Error> + Sync),
    pub write: &'a (dyn Fn(usize, Coefficients<'_>) + Sync),
}
