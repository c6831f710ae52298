//! Sums and differences.

use crate::coefficient::Coefficient;
use crate::context::Context;
use crate::error::Error;
use crate::ring::Ring;
use crate::trim::fitted;
use modsimd_simd::internal::allocate::{grow, with_capacity};

impl<W: Coefficient> Ring<W> {
    /// `a + b`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn add(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.termwise(a, b, |acc, b| self.base.add_assign(acc, b))
    }

    /// `a - b`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn sub(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.termwise(a, b, |acc, b| self.base.sub_assign(acc, b))
    }

    /// `-a`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn neg(&self, a: &[W]) -> Result<Vec<W>, Error> {
        self.sub(&[], a)
    }

    /// Runs an algorithm on two operands, reduced.
    pub(crate) fn binary<T>(
        &self,
        algorithm: impl FnOnce(&mut Context<W>, &[W], &[W]) -> Result<T, Error>,
        a: &[W],
        b: &[W],
    ) -> Result<T, Error> {
        let (a, b) = (self.reduced(a)?, self.reduced(b)?);
        self.run(|context| algorithm(context, &a, &b))
    }

    fn termwise(&self, a: &[W], b: &[W], assign: impl Fn(&mut [W], &[W])) -> Result<Vec<W>, Error> {
        let mut result = with_capacity(a.len().max(b.len()))?;
        result.extend_from_slice(&self.reduced(a)?);
        grow(&mut result, b.len())?;
        assign(&mut result, &self.reduced(b)?);
        fitted(result)
    }
}
