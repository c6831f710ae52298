//! An owned polynomial.

use std::fmt;
use std::hash::{Hash, Hasher};

use modsimd_simd::internal::allocate::{collected, grow};

use crate::algorithms::factor::square_free::Factors;
use crate::api::compiled::Coefficient;
use crate::api::quotient::QuotientRing;
use crate::api::ring::Ring;
use crate::error::Error;
use crate::trim::fit;
use crate::words::base::BaseRing;

/// A polynomial that knows its ring, and so has operators. Its coefficients are reduced and the
/// leading one is not zero.
///
/// An operator uses the ring of its left operand.
///
/// ```
/// use modsimd_poly::{Poly, Ring};
///
/// let ring = Ring::new(7_u32)?;
/// let (a, b) = (Poly::new(&ring, [1, 1]), Poly::new(&ring, [3, 0, 1]));
/// let c = &a * &b + &a;
/// assert_eq!(c.to_string(), "x^3 + x^2 + 4*x + 4");
/// assert_eq!(c % b, a);
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
///
/// # Panics
/// An operator panics if the moduli differ, and where the ring's method would return an error.
#[derive(Clone)]
#[doc(alias("nmod_poly_t", "zz_pX"))]
pub struct Poly<W: Coefficient> {
    ring: Ring<W>,
    coefficients: Vec<W>,
}

impl<W: Coefficient> Poly<W> {
    /// The polynomial with these coefficients, lowest degree first. They may be unreduced.
    pub fn new(ring: &Ring<W>, coefficients: impl Into<Vec<W>>) -> Self {
        let (mut coefficients, modulus) = (coefficients.into(), ring.modulus());
        for coefficient in &mut coefficients {
            *coefficient = modulus.reduce(*coefficient);
        }
        Self::from_reduced(ring, coefficients)
    }

    fn from_reduced(ring: &Ring<W>, mut coefficients: Vec<W>) -> Self {
        fit(&mut coefficients).ok(); // If a shorter copy is refused, the longer one will do.
        Self {
            ring: ring.clone(),
            coefficients,
        }
    }

    /// The ring.
    pub fn ring(&self) -> &Ring<W> {
        &self.ring
    }

    /// The coefficients, lowest degree first; none for zero.
    pub fn coefficients(&self) -> &[W] {
        &self.coefficients
    }

    /// The coefficients, by value.
    pub fn into_coefficients(self) -> Vec<W> {
        self.coefficients
    }

    /// The degree; `None` for zero.
    #[doc(alias("nmod_poly_degree", "deg"))]
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The value at `point`.
    pub fn evaluate(&self, point: W) -> W {
        self.ring.evaluate(&self.coefficients, point)
    }

    /// The quotient and the remainder.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`Ring::div_rem`].
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), Error> {
        let (quotient, remainder) = self.with(divisor, Ring::div_rem)?;
        Ok((self.sibling(quotient), self.sibling(remainder)))
    }

    /// The monic greatest common divisor.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`Ring::gcd`].
    pub fn gcd(&self, other: &Self) -> Result<Self, Error> {
        Ok(self.sibling(self.with(other, Ring::gcd)?))
    }

    /// `(g, s, t)`, where `g = s·self + t·other` is the [`gcd`](Self::gcd).
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`Ring::extended_gcd`].
    pub fn extended_gcd(&self, other: &Self) -> Result<(Self, Self, Self), Error> {
        let (g, s, t) = self.with(other, Ring::extended_gcd)?;
        Ok((self.sibling(g), self.sibling(s), self.sibling(t)))
    }

    /// The resultant.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`Ring::resultant`].
    pub fn resultant(&self, other: &Self) -> Result<W, Error> {
        self.with(other, Ring::resultant)
    }

    /// The formal derivative.
    ///
    /// ```
    /// use modsimd_poly::{Poly, Ring};
    ///
    /// let f = Poly::new(&Ring::new(3_u32)?, [1, 1, 1, 1]);
    /// assert_eq!(f.derivative()?.to_string(), "2*x + 1");
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Ring::derivative`].
    pub fn derivative(&self) -> Result<Self, Error> {
        Ok(self.sibling(self.ring.derivative(&self.coefficients)?))
    }

    /// The integral with constant term 0.
    ///
    /// # Errors
    /// As for [`Ring::integral`].
    pub fn integral(&self) -> Result<Self, Error> {
        Ok(self.sibling(self.ring.integral(&self.coefficients)?))
    }

    /// `self(x + shift)`.
    ///
    /// # Errors
    /// As for [`Ring::taylor_shift`].
    pub fn taylor_shift(&self, shift: W) -> Result<Self, Error> {
        Ok(self.sibling(self.ring.taylor_shift(&self.coefficients, shift)?))
    }

    /// `self(inner)`.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`Ring::compose`].
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        Ok(self.sibling(self.with(inner, Ring::compose)?))
    }

    /// Each root with its multiplicity, in ascending order.
    ///
    /// # Errors
    /// As for [`Ring::roots`].
    pub fn roots(&self) -> Result<Vec<(W, usize)>, Error> {
        self.ring().roots(self.coefficients())
    }

    /// The leading coefficient, and the monic irreducible factors with their multiplicities.
    ///
    /// ```
    /// use modsimd_poly::{Poly, Ring};
    ///
    /// let (_, factors) = Poly::new(&Ring::new(2_u8)?, [1, 0, 0, 1]).factor()?;
    /// assert_eq!(factors[1].0.to_string(), "x^2 + x + 1");
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Ring::factor`].
    #[allow(clippy::type_complexity)]
    pub fn factor(&self) -> Result<(W, Vec<(Self, usize)>), Error> {
        self.owned_factors(self.ring().factor(self.coefficients())?)
    }

    /// The leading coefficient, and the product of the monic factors of each multiplicity.
    ///
    /// # Errors
    /// As for [`Ring::factor_square_free`].
    #[allow(clippy::type_complexity)]
    pub fn factor_square_free(&self) -> Result<(W, Vec<(Self, usize)>), Error> {
        self.owned_factors(self.ring().factor_square_free(self.coefficients())?)
    }

    /// Whether this is irreducible. A constant is not.
    ///
    /// # Errors
    /// As for [`Ring::is_irreducible`].
    pub fn is_irreducible(&self) -> Result<bool, Error> {
        self.ring().is_irreducible(self.coefficients())
    }

    /// `self` to the power of `exponent`, modulo `f`. The limbs go from the least significant.
    ///
    /// ```
    /// use modsimd_poly::{Poly, Ring};
    ///
    /// let ring = Ring::new(7_u32)?;
    /// let (x, f) = (Poly::new(&ring, [0, 1]), Poly::new(&ring, [1, 0, 1]));
    /// assert_eq!(x.pow_mod(&[3], &f)?.to_string(), "6*x");
    /// assert_eq!(x.pow_mod(&[1, 1], &f)?, x); // The exponent is 2^64 + 1.
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`QuotientRing::new`].
    #[doc(alias("nmod_poly_powmod_ui_binexp", "PowerMod", "gf_pow_mod"))]
    pub fn pow_mod(&self, exponent: &[u64], f: &Self) -> Result<Self, Error> {
        let power = self.modulo(f)?.pow(self.coefficients(), exponent)?;
        Ok(self.sibling(power))
    }

    /// `1 / self` modulo `f`.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`QuotientRing::new`] and [`QuotientRing::inv`].
    #[doc(alias("nmod_poly_invmod", "InvMod", "invert"))]
    pub fn inv_mod(&self, f: &Self) -> Result<Self, Error> {
        let inverse = self.modulo(f)?.inv(self.coefficients())?;
        Ok(self.sibling(inverse))
    }

    #[allow(clippy::type_complexity)]
    fn owned_factors(
        &self,
        (lead, factors): (W, Factors<W>),
    ) -> Result<(W, Vec<(Self, usize)>), Error> {
        let owned = |(factor, multiplicity)| (self.sibling(factor), multiplicity);
        Ok((lead, collected(factors.into_iter().map(owned))?))
    }

    fn modulo(&self, f: &Self) -> Result<QuotientRing<W>, Error> {
        self.check_modulus(f)?;
        QuotientRing::new(self.ring(), f.coefficients())
    }

    pub(super) fn with<T>(
        &self,
        other: &Self,
        operation: impl FnOnce(&Ring<W>, &[W], &[W]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.check_modulus(other)?;
        operation(&self.ring, &self.coefficients, &other.coefficients)
    }

    fn check_modulus(&self, other: &Self) -> Result<(), Error> {
        if self.ring.modulus() != other.ring.modulus() {
            return Err(Error::ModulusMismatch);
        }
        Ok(())
    }

    /// Adds or subtracts in place, in a time that depends on the length of `other` alone.
    pub(super) fn update(
        &mut self,
        other: &Self,
        assign: fn(&BaseRing<W>, &mut [W], &[W]),
    ) -> Result<(), Error> {
        self.check_modulus(other)?;
        grow(&mut self.coefficients, other.coefficients.len())?;
        assign(
            self.ring.base(),
            &mut self.coefficients,
            &other.coefficients,
        );
        fit(&mut self.coefficients).ok(); // As in `from_reduced`.
        Ok(())
    }

    pub(super) fn sibling(&self, coefficients: Vec<W>) -> Self {
        Self::from_reduced(&self.ring, coefficients)
    }
}

impl<W: Coefficient> AsRef<[W]> for Poly<W> {
    fn as_ref(&self) -> &[W] {
        &self.coefficients
    }
}

/// Compares the modulus and the coefficients.
impl<W: Coefficient> PartialEq for Poly<W> {
    fn eq(&self, other: &Self) -> bool {
        self.ring.modulus() == other.ring.modulus() && self.coefficients == other.coefficients
    }
}

impl<W: Coefficient> Eq for Poly<W> {}

impl<W: Coefficient> Hash for Poly<W> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.ring.modulus(), &self.coefficients).hash(state);
    }
}

/// Writes the highest degree first, as in `3*x^2 + x + 5`.
impl<W: Coefficient> fmt::Display for Poly<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        let mut separator = "";
        for (degree, &coefficient) in self.coefficients.iter().enumerate().rev() {
            match degree {
                _ if coefficient == W::ZERO => continue,
                0 => write!(f, "{separator}{coefficient}")?,
                _ if coefficient == W::ONE => write!(f, "{separator}x")?,
                _ => write!(f, "{separator}{coefficient}*x")?,
            }
            if degree > 1 {
                write!(f, "^{degree}")?;
            }
            separator = " + ";
        }
        Ok(())
    }
}

impl<W: Coefficient> fmt::Debug for Poly<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Poly({self} mod {})", self.ring.modulus())
    }
}
