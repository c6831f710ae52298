//! Quotient rings and finite fields: residues modulo a fixed polynomial.

use crate::algorithms::quotient::divisor::PolyDivisor;
use crate::api::compiled::Coefficient;
use crate::api::ring::Ring;
use crate::error::Error;
use crate::trim::trimmed;
use crate::words::context::Context;

/// Polynomials modulo a fixed one, which is prepared once. If that is irreducible and the modulus
/// of the coefficients is prime, this is a finite field.
///
/// Operands may have any length and may be unreduced. A result is the remainder by the fixed
/// polynomial, with no leading zero. Each method can fail as the products of a [`Ring`] do.
///
/// A quotient ring is immutable and can be shared between threads.
///
/// ```
/// use modsimd_poly::{QuotientRing, Ring};
///
/// // The field of AES: bits modulo x^8 + x^4 + x^3 + x + 1.
/// let field = QuotientRing::new(&Ring::new(2_u8)?, &[1, 1, 0, 1, 1, 0, 0, 0, 1])?;
/// let a = [1, 1, 0, 0, 1, 0, 1];
/// let inverse = field.inv(&a)?;
/// assert_eq!(field.mul(&a, &inverse)?, [1]);
/// assert_eq!(field.pow(&a, &[254])?, inverse);
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("zz_pXModulus", "zz_pE", "fq_nmod_ctx_t", "finite_field"))]
pub struct QuotientRing<W: Coefficient> {
    ring: Ring<W>,
    divisor: PolyDivisor<W>,
}

impl<W: Coefficient> QuotientRing<W> {
    /// The polynomials of `ring` modulo `f`. The modulus of `ring` need not be prime.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] or [`Error::LeadingNotInvertible`].
    pub fn new(ring: &Ring<W>, f: &[W]) -> Result<Self, Error> {
        let f = ring.reduced(f)?;
        Ok(Self {
            divisor: ring.run(|context| (W::compiled().divisor)(context, trimmed(&f)))?,
            ring: ring.clone(),
        })
    }

    /// The ring of which this is a quotient. Its sums and differences of residues are residues.
    pub fn ring(&self) -> &Ring<W> {
        &self.ring
    }

    /// The fixed polynomial, made monic.
    pub fn polynomial(&self) -> &[W] {
        self.divisor.polynomial()
    }

    /// The remainder of `a`.
    ///
    /// # Errors
    /// If the operand is too large.
    pub fn reduce(&self, a: &[W]) -> Result<Vec<W>, Error> {
        self.with(a, W::compiled().residue)
    }

    /// `a · b`. The same slice twice is squared, which is faster.
    ///
    /// # Errors
    /// If the operands are too large.
    #[doc(alias("nmod_poly_mulmod", "MulMod"))]
    pub fn mul(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let b = self.ring.reduced(b)?;
        self.with(a, |context, divisor, a| {
            (W::compiled().mul_mod)(context, divisor, a, trimmed(&b))
        })
    }

    /// `a` to the power of `exponent`, a natural number whose limbs go from the least significant.
    /// Anything to the power of zero is one.
    ///
    /// ```
    /// use modsimd_poly::{QuotientRing, Ring};
    ///
    /// // Modulo x^2 - x - 1, x^n is F(n - 1) + F(n)·x, with Fibonacci's numbers.
    /// let golden = QuotientRing::new(&Ring::new(1000_u32)?, &[999, 999, 1])?;
    /// assert_eq!(golden.pow(&[0, 1], &[10])?, [34, 55]);
    /// assert_eq!(golden.pow(&[0, 1], &[0, 1500])?, [1]); // n = 1500 · 2^64
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the operands are too large.
    #[doc(alias("PowerMod", "powmod"))]
    pub fn pow(&self, a: &[W], exponent: &[u64]) -> Result<Vec<W>, Error> {
        self.with(a, |context, divisor, a| {
            (W::compiled().pow_mod)(context, divisor, a, exponent)
        })
    }

    /// `1 / a`.
    ///
    /// # Errors
    /// [`Error::ResidueNotInvertible`], and for a composite modulus as for [`Ring::extended_gcd`].
    #[doc(alias("nmod_poly_invmod", "InvMod"))]
    pub fn inv(&self, a: &[W]) -> Result<Vec<W>, Error> {
        self.with(a, W::compiled().inv_mod)
    }

    /// The modular composition `f(g)`, by Brent and Kung's algorithm. Only `g` is taken as a residue:
    /// `f` is a polynomial, of any degree.
    ///
    /// ```
    /// use modsimd_poly::{QuotientRing, Ring};
    ///
    /// let gaussian = QuotientRing::new(&Ring::new(7_u32)?, &[1, 0, 1])?;
    /// assert_eq!(gaussian.compose(&[3, 0, 1], &[1, 1])?, [3, 2]); // 3 + (1 + i)^2
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the operands are too large.
    #[doc(alias(
        "nmod_poly_compose_mod",
        "CompMod",
        "gf_compose_mod",
        "modular_composition"
    ))]
    pub fn compose(&self, f: &[W], g: &[W]) -> Result<Vec<W>, Error> {
        let g = self.ring.reduced(g)?;
        self.with(f, |context, divisor, f| {
            (W::compiled().compose_mod)(context, divisor, f, trimmed(&g))
        })
    }

    fn with(
        &self,
        a: &[W],

        algorithm: impl FnOnce(&mut Context<W>, &PolyDivisor<W>, &[W]) -> Result<Vec<W>, Error>,
    ) -> Result<Vec<W>, Error> {
        let a = self.ring.reduced(a)?;
        self.ring
            .run(|context| algorithm(context, &self.divisor, trimmed(&a)))
    }
}
