//! Precomputed divisors and product trees.

use super::BigInteger;
use super::arithmetic::negated_if;
use super::parts::{each, magnitude, natural, signed};
use crate::error::Error;
use crate::integers::Integers;
use modsimd_simd::internal::allocate::{collected, copied};
use std::marker::PhantomData;

/// A [`crate::Divisor`] for values of the type `T`, with the signs of `/` and `%`.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use modsimd_bigint::num_bigint::Divisor;
/// use num_bigint::BigInt;
///
/// let seven = Divisor::new(&BigInt::from(7))?;
/// assert_eq!(seven.div_rem(&BigInt::from(-23))?, ((-3).into(), (-2).into()));
/// # }
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Divisor<T> {
    magnitude: crate::Divisor,
    is_negative: bool,
    values: PhantomData<T>,
}

impl<T: BigInteger> Divisor<T> {
    /// Prepares `divisor`.
    ///
    /// # Errors
    /// As [`crate::Divisor::new`].
    pub fn new(divisor: &T) -> Result<Self, Error> {
        Ok(Self {
            magnitude: crate::Divisor::new(&Integers::new(), &magnitude(divisor)?)?,
            is_negative: divisor.has_minus(),
            values: PhantomData,
        })
    }

    /// `(a / divisor, a % divisor)`.
    ///
    /// # Errors
    /// As [`crate::Divisor::div_rem`].
    pub fn div_rem(&self, a: &T) -> Result<(T, T), Error> {
        let (quotient, remainder) = self.magnitude.div_rem(&magnitude(a)?)?;
        Ok((
            signed(a.has_minus() != self.is_negative, &quotient),
            signed(a.has_minus(), &remainder),
        ))
    }

    /// `a % divisor`.
    ///
    /// # Errors
    /// As [`crate::Divisor::rem`].
    pub fn rem(&self, a: &T) -> Result<T, Error> {
        let remainder = self.magnitude.rem(&magnitude(a)?)?;
        Ok(signed(a.has_minus(), &remainder))
    }

    /// `a * b % divisor`.
    ///
    /// # Errors
    /// As [`crate::Divisor::mul_mod`].
    pub fn mul_mod(&self, a: &T, b: &T) -> Result<T, Error> {
        let limbs = magnitude(a)?;
        let remainder = if std::ptr::eq(a, b) {
            self.magnitude.mul_mod(&limbs, &limbs)?
        } else {
            self.magnitude.mul_mod(&limbs, &magnitude(b)?)?
        };
        Ok(signed(a.has_minus() != b.has_minus(), &remainder))
    }
}

/// A [`crate::ProductTree`] of positive values of the type `T`.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use modsimd_bigint::num_bigint::ProductTree;
/// use num_bigint::BigInt;
///
/// let tree = ProductTree::from_moduli(&[3, 5, 7].map(BigInt::from))?;
/// assert_eq!(tree.chinese_remainder(&[-1, 3, 2].map(BigInt::from))?, BigInt::from(23));
/// # }
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ProductTree<T> {
    tree: crate::ProductTree,
    values: PhantomData<T>,
}

impl<T: BigInteger> ProductTree<T> {
    /// The tree of `moduli`.
    ///
    /// # Errors
    /// [`Error::Negative`], and as [`crate::ProductTree::from_moduli`].
    pub fn from_moduli(moduli: &[T]) -> Result<Self, Error> {
        let moduli = each(moduli, |_, modulus| natural(modulus, "a modulus"))?;
        Ok(Self {
            tree: crate::ProductTree::from_moduli(&Integers::new(), &moduli)?,
            values: PhantomData,
        })
    }

    /// The product of all the moduli.
    pub fn product(&self) -> T {
        signed(false, self.tree.product())
    }

    /// `a % modulus` for each modulus, which has the sign of `a`.
    ///
    /// # Errors
    /// As [`crate::ProductTree::remainders`].
    pub fn remainders(&self, a: &T) -> Result<Vec<T>, Error> {
        let remainders = self.tree.remainders(&magnitude(a)?)?.into_iter();
        Ok(collected(
            remainders.map(|limbs| signed(a.has_minus(), &limbs)),
        )?)
    }

    /// The least value that is not negative, and is congruent to each of `remainders`.
    ///
    /// # Errors
    /// As [`crate::ProductTree::chinese_remainder`].
    pub fn chinese_remainder(&self, remainders: &[T]) -> Result<T, Error> {
        let remainders = each(remainders, |index, remainder| {
            let limbs = magnitude(remainder)?;
            match self.tree.moduli().get(index) {
                Some(modulus) if remainder.has_minus() => {
                    let (_, reduced) = crate::div_rem(&limbs, modulus)?;
                    Ok(negated_if(true, reduced, copied(modulus)?))
                }
                _ => Ok(limbs),
            }
        })?;
        Ok(signed(false, &self.tree.chinese_remainder(&remainders)?))
    }
}
