//! The derivative, the integral and composition.

use crate::api::compiled::Coefficient;
use crate::api::ring::Ring;
use crate::error::Error;

impl<W: Coefficient> Ring<W> {
    /// The formal derivative of `f`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(3_u32)?;
    /// assert_eq!(ring.derivative(&[1, 1, 1, 1])?, [1, 2]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    #[doc(alias("nmod_poly_derivative", "diff", "gf_diff"))]
    pub fn derivative(&self, f: &[W]) -> Result<Vec<W>, Error> {
        self.unary(W::compiled().derivative, f)
    }

    /// The integral of `f` with constant term 0.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(7_u32)?;
    /// assert_eq!(ring.integral(&[1, 1, 6])?, [0, 1, 4, 2]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::IntegerNotInvertible`] if a prime up to the degree of the integral divides the modulus.
    #[doc(alias("nmod_poly_integral", "integrate"))]
    pub fn integral(&self, f: &[W]) -> Result<Vec<W>, Error> {
        self.unary(W::compiled().integral, f)
    }

    /// The composition `f(g)`.
    ///
    /// # Errors
    /// If the result is too large.
    #[doc(alias("nmod_poly_compose", "gf_compose"))]
    pub fn compose(&self, f: &[W], g: &[W]) -> Result<Vec<W>, Error> {
        self.binary(W::compiled().compose, f, g)
    }

    /// The Taylor shift `f(x + shift)`, for any modulus.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.taylor_shift(&[0, 0, 0, 1], 2)?, [8, 12, 6, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `f` is too large.
    #[doc(alias("nmod_poly_taylor_shift", "shift"))]
    pub fn taylor_shift(&self, f: &[W], shift: W) -> Result<Vec<W>, Error> {
        self.compose(f, &[shift, W::ONE])
    }
}
