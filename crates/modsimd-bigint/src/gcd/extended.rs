//! The extended GCD and the modular inverse: the entry points, and the signs of the Bézout cofactors.

use super::cofactors::gcd_with_cofactors;
use crate::division::nonzero;
use crate::error::Error;
use crate::integers::Integers;
use crate::job::Job;
use crate::limbs::{compare, fitted, increase, trimmed};
use crate::signed::Entry;
use modsimd_simd::internal::allocate::{copied, grow};

/// The result of [`extended_gcd`]: `g = s·a + t·b`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExtendedGcd {
    gcd: Vec<u64>,
    magnitudes: [Vec<u64>; 2],
    /// Whether `s` is positive and `t` is not. Otherwise `s` is not positive, and `t` not negative.
    s_is_positive: bool,
}

impl ExtendedGcd {
    /// The greatest common divisor `g`, with no zero limbs on top.
    pub fn gcd(&self) -> &[u64] {
        &self.gcd
    }

    /// The cofactors `[s, t]`.
    pub fn cofactors(&self) -> [Entry<'_>; 2] {
        [
            Entry::new(!self.s_is_positive, &self.magnitudes[0]),
            Entry::new(self.s_is_positive, &self.magnitudes[1]),
        ]
    }
}

/// The GCD `g` of `a` and `b`, with Bézout cofactors such that `g = s·a + t·b`.
///
/// `s` has the least magnitude that it can, and is positive if both signs reach that. A cofactor
/// of zero is zero. These are the cofactors that GMP gives.
///
/// ```
/// use modsimd_bigint::{Entry, extended_gcd};
///
/// // 2 = -9 · 240 + 47 · 46
/// let result = extended_gcd(&[240], &[46])?;
/// assert_eq!(result.gcd(), [2]);
/// assert_eq!(result.cofactors(), [Entry::new(true, &[9]), Entry::new(false, &[47])]);
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// If memory cannot be had.
#[doc(alias("mpz_gcdext", "fmpz_xgcd", "XGCD", "igcdex", "gcdex"))]
pub fn extended_gcd(a: &[u64], b: &[u64]) -> Result<ExtendedGcd, Error> {
    Integers::new().extended_gcd(a, b)
}

/// The number below `modulus` whose product with `a` is 1 modulo it. Modulo 1 that is zero.
///
/// ```
/// use modsimd_bigint::{Error, inv_mod};
///
/// assert_eq!(inv_mod(&[3], &[10])?, [7]);
/// assert!(matches!(inv_mod(&[4], &[10]), Err(Error::NotInvertible { .. })));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Error::NotInvertible`], [`Error::DivisionByZero`], or if memory cannot be had.
#[doc(alias("mpz_invert", "fmpz_invmod", "InvMod", "mod_inverse"))]
pub fn inv_mod(a: &[u64], modulus: &[u64]) -> Result<Vec<u64>, Error> {
    Integers::new().inv_mod(a, modulus)
}

impl Integers {
    /// The GCD `g` of `a` and `b`, with Bézout cofactors such that `g = s·a + t·b`.
    ///
    /// # Errors
    /// As [`extended_gcd`].
    pub fn extended_gcd(&self, a: &[u64], b: &[u64]) -> Result<ExtendedGcd, Error> {
        Job::new(self).extended_gcd(a, b)
    }

    /// The inverse of `a` modulo `modulus`.
    ///
    /// # Errors
    /// As [`inv_mod`].
    pub fn inv_mod(&self, a: &[u64], modulus: &[u64]) -> Result<Vec<u64>, Error> {
        Job::new(self).inv_mod(a, modulus)
    }
}

impl Job {
    /// As [`extended_gcd`].
    pub(crate) fn extended_gcd(&mut self, a: &[u64], b: &[u64]) -> Result<ExtendedGcd, Error> {
        let (a, b) = (trimmed(a), trimmed(b));
        if a.is_empty() || b.is_empty() {
            let cofactor = |x: &[u64]| copied(&[1][..x.len().min(1)]);
            return Ok(ExtendedGcd {
                gcd: copied(if a.is_empty() { b } else { a })?,
                magnitudes: [cofactor(a)?, cofactor(b)?],
                s_is_positive: !a.is_empty(),
            });
        }
        let (gcd, [negative, positive]) = gcd_with_cofactors(self, a, b)?;
        let s_is_positive = compare(&positive, &negative).is_le();
        let s = fitted(if s_is_positive { positive } else { negative })?;
        // `|t|·b` is `|s|·a ∓ g`, so `|t|` is `⌊|s|·a / b⌋`, or one more.
        let product = self.mul(&s, a)?;
        let (mut t, _) = self.div_rem(&product, b)?;
        if !s_is_positive && increase(&mut t, 1) == 1 {
            let len = t.len();
            grow(&mut t, len + 1)?;
            t[len] = 1;
        }
        Ok(ExtendedGcd {
            gcd,
            magnitudes: [s, fitted(t)?],
            s_is_positive,
        })
    }

    /// As [`inv_mod`].
    pub(crate) fn inv_mod(&mut self, a: &[u64], modulus: &[u64]) -> Result<Vec<u64>, Error> {
        let modulus = nonzero(modulus, "the modulus")?;
        if modulus == [1] {
            return Ok(Vec::new());
        }
        let a = trimmed(a);
        if a.is_empty() {
            return Err(Error::NotInvertible);
        }
        let (gcd, [_, positive]) = gcd_with_cofactors(self, a, modulus)?;
        if gcd != [1] {
            return Err(Error::NotInvertible);
        }
        Ok(fitted(positive)?)
    }
}
