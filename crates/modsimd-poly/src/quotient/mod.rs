//! The ring of residues modulo a fixed polynomial.

pub(crate) mod divisor;
pub(crate) mod power;
mod sparse;
pub(crate) mod substitution;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::copied;

use crate::coefficient::Coefficient;
use crate::error::Error;
use crate::gcd::extended_gcd;
use crate::poly::Poly;
use crate::quotient::divisor::Divisor;
use crate::quotient::substitution::Substitution;
use crate::ring::Ring;
use crate::task::{NEVER, Stop, Task};
use crate::trim::{fitted, trimmed};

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
pub struct QuotientRing<W: Coefficient> {
    ring: Ring<W>,
    divisor: Divisor<W>,
}

impl<W: Coefficient> QuotientRing<W> {
    /// The polynomials of `ring` modulo `f`. The modulus of `ring` need not be prime.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] or [`Error::LeadingNotInvertible`].
    pub fn new(ring: &Ring<W>, f: &[W]) -> Result<Self, Error> {
        let f = ring.reduced(f)?;
        Ok(Self {
            divisor: ring.run_until(NEVER, |task| (W::compiled().divisor)(task, trimmed(&f)))?,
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
        self.with(a, NEVER, W::compiled().residue)
    }

    /// `a · b`. The same slice twice is squared, which is faster.
    ///
    /// # Errors
    /// If the operands are too large.
    pub fn mul(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let b = self.ring.reduced(b)?;
        self.with(a, NEVER, |task, divisor, a| {
            (W::compiled().mul_mod)(task, divisor, a, trimmed(&b))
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
    pub fn pow(&self, a: &[W], exponent: &[u64]) -> Result<Vec<W>, Error> {
        self.pow_until(a, exponent, NEVER)
    }

    /// [`pow`](Self::pow), which can be stopped as [`Ring::factor_until`] can.
    ///
    /// # Errors
    /// Also [`Error::Stopped`].
    #[doc(hidden)]
    pub fn pow_until(&self, a: &[W], exponent: &[u64], should_stop: Stop) -> Result<Vec<W>, Error> {
        self.with(a, should_stop, |task, divisor, a| {
            (W::compiled().pow_mod)(task, divisor, a, exponent)
        })
    }

    /// `1 / a`.
    ///
    /// # Errors
    /// [`Error::ResidueNotInvertible`], and for a composite modulus as for [`Ring::extended_gcd`].
    pub fn inv(&self, a: &[W]) -> Result<Vec<W>, Error> {
        self.with(a, NEVER, W::compiled().inv_mod)
    }

    /// `f(g)`. Only `g` is taken as a residue: `f` is a polynomial, of any degree.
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
    pub fn compose(&self, f: &[W], g: &[W]) -> Result<Vec<W>, Error> {
        let g = self.ring.reduced(g)?;
        self.with(f, NEVER, |task, divisor, f| {
            (W::compiled().compose_mod)(task, divisor, f, trimmed(&g))
        })
    }

    fn with(
        &self,
        a: &[W],
        should_stop: Stop,
        algorithm: impl FnOnce(&mut Task<W>, &Divisor<W>, &[W]) -> Result<Vec<W>, Error>,
    ) -> Result<Vec<W>, Error> {
        let a = self.ring.reduced(a)?;
        (self.ring).run_until(should_stop, |task| {
            algorithm(task, &self.divisor, trimmed(&a))
        })
    }
}

impl<W: Coefficient> Poly<W> {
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
    pub fn pow_mod(&self, exponent: &[u64], f: &Self) -> Result<Self, Error> {
        let power = self.modulo(f)?.pow(self.coefficients(), exponent)?;
        Ok(Self::new(self.ring(), power))
    }

    /// `1 / self` modulo `f`.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`QuotientRing::new`] and [`QuotientRing::inv`].
    pub fn inv_mod(&self, f: &Self) -> Result<Self, Error> {
        let inverse = self.modulo(f)?.inv(self.coefficients())?;
        Ok(Self::new(self.ring(), inverse))
    }

    fn modulo(&self, f: &Self) -> Result<QuotientRing<W>, Error> {
        if self.ring().modulus() != f.ring().modulus() {
            return Err(Error::ModulusMismatch);
        }
        QuotientRing::new(self.ring(), f.coefficients())
    }
}

pub(crate) fn residue<W: IntLane>(
    task: &mut Task<W>,
    divisor: &Divisor<W>,
    a: &[W],
) -> Result<Vec<W>, Error> {
    let mut residue = copied(a)?;
    divisor.reduce(task, &mut residue)?;
    fitted(residue)
}

pub(crate) fn mul<W: IntLane>(
    task: &mut Task<W>,
    divisor: &Divisor<W>,
    a: &[W],
    b: &[W],
) -> Result<Vec<W>, Error> {
    let mut product = Vec::new();
    if a.len().max(b.len()) <= divisor.degree() {
        divisor.mul(task, &mut product, a, b)?;
    } else {
        let [a, b] = [residue(task, divisor, a)?, residue(task, divisor, b)?];
        divisor.mul(task, &mut product, &a, &b)?;
    }
    fitted(product)
}

pub(crate) fn pow<W: IntLane>(
    task: &mut Task<W>,
    divisor: &Divisor<W>,
    a: &[W],
    exponent: &[u64],
) -> Result<Vec<W>, Error> {
    let a = residue(task, divisor, a)?;
    power::pow(task, divisor, &a, exponent)
}

pub(crate) fn inv<W: IntLane>(
    task: &mut Task<W>,
    divisor: &Divisor<W>,
    a: &[W],
) -> Result<Vec<W>, Error> {
    let a = residue(task, divisor, a)?;
    let [gcd, _, inverse] = extended_gcd(task.context, divisor.polynomial(), &a)?;
    match gcd.len() - 1 {
        0 => Ok(inverse),
        degree => Err(Error::ResidueNotInvertible { degree }),
    }
}

pub(crate) fn compose<W: IntLane>(
    task: &mut Task<W>,
    divisor: &Divisor<W>,
    f: &[W],
    g: &[W],
) -> Result<Vec<W>, Error> {
    let g = residue(task, divisor, g)?;
    if f.len() > 1 && g.len() > 1 {
        return Substitution::new(task, divisor, &g, f.len(), 1)?.apply(task, divisor, f);
    }
    // One of the two is constant, and so is the result.
    let modulus = task.context.modulus();
    let point = g.first().copied().unwrap_or(W::ZERO);
    let horner = |value, &coefficient| modulus.add(modulus.mul(value, point), coefficient);
    residue(task, divisor, &[f.iter().rev().fold(W::ZERO, horner)])
}
