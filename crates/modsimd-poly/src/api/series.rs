//! Power series. Each result has exactly the number of coefficients that was asked for.

use crate::api::compiled::Coefficient;
use crate::api::ring::Ring;
use crate::error::Error;
use crate::trim::low;

/// Power series. An operand is zero past its end, and is read only as far as it affects the result,
/// which has exactly `len` coefficients.
/// No operand is refused if `len` is 0. Each method can also fail as the products do.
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
    #[doc(alias("nmod_poly_inv_series", "InvTrunc", "rs_series_inversion"))]
    pub fn inv_series(&self, a: &[W], len: usize) -> Result<Vec<W>, Error> {
        self.unary(
            |context, a| (W::compiled().inv_series)(context, a, len),
            low(a, len),
        )
    }

    /// The series `a / b`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.div_series(&[2, 100], &[1, 100, 100], 6)?, [2, 1, 3, 4, 7, 11]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ConstantNotInvertible`] for `b`.
    #[doc(alias("nmod_poly_div_series"))]
    pub fn div_series(&self, a: &[W], b: &[W], len: usize) -> Result<Vec<W>, Error> {
        let div = W::compiled().div_series;
        self.binary(
            |context, a, b| div(context, a, b, len),
            low(a, len),
            low(b, len),
        )
    }

    /// The logarithm of a series with constant term 1. `len` may be as large as a prime modulus.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(7_u32)?;
    /// assert_eq!(ring.log_series(&[1, 1], 4)?, [0, 1, 3, 5]); // x - x^2/2 + x^3/3
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongConstant`], or [`Error::IntegerNotInvertible`] if a prime below `len` divides
    /// the modulus.
    #[doc(alias("nmod_poly_log_series", "rs_log"))]
    pub fn log_series(&self, a: &[W], len: usize) -> Result<Vec<W>, Error> {
        self.unary(
            |context, a| (W::compiled().log_series)(context, a, len),
            low(a, len),
        )
    }

    /// The exponential of a series with constant term 0. `len` may be as large as a prime modulus.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(7_u32)?;
    /// assert_eq!(ring.exp_series(&[0, 1], 4)?, [1, 1, 4, 6]); // 1 + x + x^2/2 + x^3/6
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`log_series`](Self::log_series).
    #[doc(alias("nmod_poly_exp_series", "rs_exp"))]
    pub fn exp_series(&self, a: &[W], len: usize) -> Result<Vec<W>, Error> {
        self.unary(
            |context, a| (W::compiled().exp_series)(context, a, len),
            low(a, len),
        )
    }

    /// The square root of a series. Of the two roots, it is the one whose lowest term has the
    /// smaller coefficient.
    ///
    /// Any odd modulus serves if the lowest term of `a` has the coefficient 1; other series need a
    /// prime. Modulo 2, coefficient `i` of the root is coefficient `2i` of `a`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.sqrt_series(&[0, 0, 4, 4, 1], 4)?, [0, 2, 1, 0]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotASquare`], [`Error::NotPrime`], or [`Error::IntegerNotInvertible`] for an even
    /// modulus above 2.
    #[doc(alias("nmod_poly_sqrt_series"))]
    pub fn sqrt_series(&self, a: &[W], len: usize) -> Result<Vec<W>, Error> {
        let zeros = a
            .iter()
            .take_while(|&&x| self.modulus().reduce(x) == W::ZERO)
            .count();
        self.unary(
            |context, a| (W::compiled().sqrt_series)(context, a, len),
            low(a, len.saturating_mul(2).saturating_add(zeros)),
        )
    }

    /// The series `a^exponent`, for any modulus and any constant term. `0^0` is 1.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(1000_u32)?;
    /// assert_eq!(ring.pow_series(&[1, 1], 10, 4)?, [1, 10, 45, 120]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `len` is too large.
    #[doc(alias("nmod_poly_pow_trunc", "rs_pow"))]
    pub fn pow_series(&self, a: &[W], exponent: u128, len: usize) -> Result<Vec<W>, Error> {
        self.unary(
            |context, a| (W::compiled().pow_series)(context, a, exponent, len),
            low(a, len),
        )
    }

    /// The series `f(g)`, where `g` has constant term 0, by Kinoshita and Li's algorithm. Any modulus serves.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.compose_series(&[1; 6], &[0, 1, 1], 6)?, [1, 1, 2, 3, 5, 8]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongConstant`] for `g`.
    #[doc(alias("nmod_poly_compose_series", "kinoshita_li"))]
    pub fn compose_series(&self, f: &[W], g: &[W], len: usize) -> Result<Vec<W>, Error> {
        let compose = W::compiled().compose_series;
        self.binary(
            |context, f, g| compose(context, f, g, len),
            low(f, len),
            low(g, len),
        )
    }
}
