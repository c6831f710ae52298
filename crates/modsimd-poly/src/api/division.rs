//! Division with remainder, gcds, resultants and subresultants.

use crate::api::compiled::Coefficient;
use crate::api::ring::Ring;
use crate::error::Error;

impl<W: Coefficient> Ring<W> {
    /// The quotient and the remainder of `a` by `b`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.div_rem(&[3, 2, 1], &[1, 1])?, (vec![1, 1], vec![2]));
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or [`Error::LeadingNotInvertible`]: without that inverse no
    /// remainder is unique, however short `a` is.
    #[doc(alias("nmod_poly_divrem", "DivRem", "gf_div", "divmod"))]
    pub fn div_rem(&self, a: &[W], b: &[W]) -> Result<(Vec<W>, Vec<W>), Error> {
        self.binary(W::compiled().div_rem, a, b).map(Into::into)
    }

    /// The monic greatest common divisor, by the half-GCD; zero if both operands are.
    ///
    /// It divides `a` and `b`, and is `s·a + t·b` for some `s` and `t`. Modulo a prime there is
    /// always such a polynomial, and modulo any number there is at most one.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.gcd(&[2, 3, 1], &[6, 8, 2])?, [1, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the modulus is composite and there is none: [`Error::LeadingNotInvertible`] if an operand
    /// is led by a zero divisor, and otherwise [`Error::NoMonicGcd`].
    #[doc(alias("nmod_poly_gcd", "GCD", "gf_gcd", "half_gcd"))]
    pub fn gcd(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.binary(W::compiled().gcd, a, b)
    }

    /// `(g, s, t)`, where `g = s·a + t·b` is the [`gcd`](Self::gcd). These Bézout cofactors have the least
    /// degrees, unless both operands are led by zero divisors. Modulo a prime power `p^k` they are lifted
    /// from `p` in `log k` rounds of products, and in that exceptional case one may be `k` times as long.
    ///
    /// # Errors
    /// As for [`gcd`](Self::gcd).
    #[allow(clippy::type_complexity)]
    #[doc(alias("nmod_poly_xgcd", "XGCD", "xgcd", "gcdex", "gf_gcdex", "bezout"))]
    pub fn extended_gcd(&self, a: &[W], b: &[W]) -> Result<(Vec<W>, Vec<W>, Vec<W>), Error> {
        self.binary(W::compiled().extended_gcd, a, b)
            .map(Into::into)
    }

    /// The resultant: the determinant of Sylvester's matrix, and 0 if an operand is zero.
    ///
    /// It exists for every modulus, and takes the time of a gcd if that is square-free. Where the square
    /// of a prime divides it, expect quadratic time: seconds at degree 20,000 modulo `2^63`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(10_u32)?;
    /// assert_eq!(ring.resultant(&[0, 1], &[2, 1])?, 2);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the operands are too large.
    #[doc(alias("nmod_poly_resultant"))]
    pub fn resultant(&self, a: &[W], b: &[W]) -> Result<W, Error> {
        self.binary(W::compiled().resultant, a, b)
    }

    /// The subresultants of `a` and `b`, one for each index below both degrees. It takes quadratic
    /// time and memory, as large as its result.
    ///
    /// For degrees `m` and `n` and an index `k`, take a matrix whose rows are the coefficients of
    /// `x^(n-k-1)·a, …, a` and then of `x^(m-k-1)·b, …, b`, the highest power first. Coefficient `i`
    /// of subresultant `k` is the determinant of its columns for the powers above `x^k` and, last,
    /// for `x^i`. So subresultant 0 is the resultant, and the first that is not zero is a gcd.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.subresultants(&[2, 3, 1], &[3, 4, 1])?, [vec![], vec![1, 1]]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`] if Euclid's algorithm meets a zero divisor.
    pub fn subresultants(&self, a: &[W], b: &[W]) -> Result<Vec<Vec<W>>, Error> {
        self.binary(W::compiled().subresultants, a, b)
            .map_err(|error| self.blame_modulus(error))
    }

    /// Coefficient `k` of each [subresultant](Self::subresultants) `k`, in the time of a gcd. It is
    /// not zero if and only if a remainder of Euclid's algorithm has degree `k`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.principal_subresultants(&[2, 3, 1], &[3, 4, 1])?, [0, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`subresultants`](Self::subresultants).
    pub fn principal_subresultants(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.binary(W::compiled().principal_subresultants, a, b)
            .map_err(|error| self.blame_modulus(error))
    }

    /// A zero divisor in a remainder is none of the caller's coefficients, so the error names the modulus.
    fn blame_modulus(&self, error: Error) -> Error {
        match error {
            Error::LeadingNotInvertible { .. } => self.base().check_prime().err().unwrap_or(error),
            _ => error,
        }
    }
}
