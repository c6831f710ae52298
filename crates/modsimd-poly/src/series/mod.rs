//! Power series. Each result has exactly the number of coefficients that was asked for.

mod blocks;
pub(crate) mod quotient;

use crate::coefficient::Coefficient;
use crate::error::Error;
use crate::ring::Ring;

pub(crate) use quotient::inv;

impl<W: Coefficient> Ring<W> {
    /// The lowest `len` coefficients of the power series `1 / a`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.inv_series(&[1, 100, 100], 7)?, [1, 1, 2, 3, 5, 8, 13]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ConstantNotInvertible`], unless `len` is 0.
    pub fn inv_series(&self, a: &[W], len: usize) -> Result<Vec<W>, Error> {
        let a = self.reduced(low(a, len))?;
        self.run(|context| (W::compiled().inv_series)(context, &a, len))
    }
}

/// `a` modulo `x^len`.
#[inline]
pub(crate) fn low<W>(a: &[W], len: usize) -> &[W] {
    &a[..a.len().min(len)]
}
