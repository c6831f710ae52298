//! Sums and differences.

use modsimd_simd::internal::allocate::{grow, with_capacity};

use crate::api::compiled::Coefficient;
use crate::api::ring::Ring;
use crate::error::Error;
use crate::trim::fitted;

impl<W: Coefficient> Ring<W> {
    /// `a + b`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    #[doc(alias("nmod_poly_add", "gf_add"))]
    pub fn add(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.termwise(a, b, |acc, b| self.base().add_assign(acc, b))
    }

    /// `a - b`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    #[doc(alias("nmod_poly_sub", "gf_sub"))]
    pub fn sub(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.termwise(a, b, |acc, b| self.base().sub_assign(acc, b))
    }

    /// `-a`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    #[doc(alias("nmod_poly_neg", "negate", "gf_neg"))]
    pub fn neg(&self, a: &[W]) -> Result<Vec<W>, Error> {
        self.sub(&[], a)
    }

    fn termwise(&self, a: &[W], b: &[W], assign: impl Fn(&mut [W], &[W])) -> Result<Vec<W>, Error> {
        let mut result = with_capacity(a.len().max(b.len()))?;
        result.extend_from_slice(&self.reduced(a)?);
        grow(&mut result, b.len())?;
        assign(&mut result, &self.reduced(b)?);
        fitted(result)
    }
}
