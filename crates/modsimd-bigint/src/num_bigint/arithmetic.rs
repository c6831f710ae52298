//! Division, roots, gcds and powers.

use super::BigInteger;
use super::parts::{magnitude, natural, signed};
use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::sub_assign;

/// The quotient `a / b`, rounded towards zero, and the remainder `a % b`, which has the sign of `a`.
///
/// # Errors
/// As [`crate::div_rem`].
pub fn div_rem<T: BigInteger>(a: &T, b: &T) -> Result<(T, T), Error> {
    let (quotient, remainder) = crate::div_rem(&magnitude(a)?, &magnitude(b)?)?;
    Ok((
        signed(a.has_minus() != b.has_minus(), &quotient),
        signed(a.has_minus(), &remainder),
    ))
}

/// The square root `s` of `a`, rounded down, and the remainder `a - s²`.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use modsimd_bigint::num_bigint::sqrt_rem;
/// use num_bigint::BigInt;
///
/// let int = |x: i32| BigInt::from(x);
/// assert_eq!(sqrt_rem(&int(27))?, (int(5), int(2)));
/// assert!(sqrt_rem(&int(-1)).is_err());
/// # }
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// [`Error::Negative`], and as [`crate::sqrt_rem`].
pub fn sqrt_rem<T: BigInteger>(a: &T) -> Result<(T, T), Error> {
    let (root, remainder) = crate::sqrt_rem(&natural(a, "the number under the root")?)?;
    Ok((signed(false, &root), signed(false, &remainder)))
}

/// The greatest common divisor of `a` and `b`, which is never negative.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use modsimd_bigint::num_bigint::gcd;
/// use num_bigint::BigInt;
///
/// let int = |x: i32| BigInt::from(x);
/// assert_eq!(gcd(&int(-12), &int(-18))?, int(6));
/// assert_eq!(gcd(&int(-12), &int(0))?, int(12));
/// # }
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// As [`crate::gcd`].
pub fn gcd<T: BigInteger>(a: &T, b: &T) -> Result<T, Error> {
    let gcd = crate::gcd(&magnitude(a)?, &magnitude(b)?)?;
    Ok(signed(false, &gcd))
}

/// `(g, s, t)`, where `g = s·a + t·b` is the gcd. The cofactors are those of
/// [`crate::extended_gcd`] for the magnitudes, each times the sign of its operand.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use modsimd_bigint::num_bigint::extended_gcd;
/// use num_bigint::BigInt;
///
/// let int = |x: i32| BigInt::from(x);
/// assert_eq!(extended_gcd(&int(240), &int(46))?, (int(2), int(-9), int(47)));
/// assert_eq!(extended_gcd(&int(-240), &int(46))?, (int(2), int(9), int(47)));
/// # }
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// As [`crate::extended_gcd`].
pub fn extended_gcd<T: BigInteger>(a: &T, b: &T) -> Result<(T, T::Signed, T::Signed), Error> {
    let result = crate::extended_gcd(&magnitude(a)?, &magnitude(b)?)?;
    let [s, t] = result.cofactors();
    Ok((
        signed(false, result.gcd()),
        signed(s.is_negative() != a.has_minus(), s.magnitude()),
        signed(t.is_negative() != b.has_minus(), t.magnitude()),
    ))
}

/// `base` to the power `exponent`.
///
/// # Errors
/// As [`crate::pow`].
pub fn pow<T: BigInteger>(base: &T, exponent: u64) -> Result<T, Error> {
    let power = crate::pow(&magnitude(base)?, exponent)?;
    Ok(signed(base.has_minus() && exponent % 2 == 1, &power))
}

/// `base` to the power `exponent`, modulo `modulus`. As from `modpow`, the result is zero or has the
/// sign of the modulus.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use modsimd_bigint::num_bigint::pow_mod;
/// use num_bigint::BigInt;
///
/// let int = |x: i32| BigInt::from(x);
/// assert_eq!(pow_mod(&int(-2), &int(3), &int(5))?, int(2));
/// assert_eq!(pow_mod(&int(2), &int(3), &int(-5))?, int(-2));
/// assert!(pow_mod(&int(2), &int(-1), &int(5)).is_err());
/// # }
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// [`Error::Negative`] for the exponent, and as [`crate::pow_mod`].
pub fn pow_mod<T: BigInteger>(base: &T, exponent: &T, modulus: &T) -> Result<T, Error> {
    let exponent = natural(exponent, "the exponent")?;
    let limbs = magnitude(modulus)?;
    let power = crate::pow_mod(&magnitude(base)?, &exponent, &limbs)?;
    let is_negative = base.has_minus() && exponent.first().is_some_and(|low| low % 2 == 1);
    let residue = negated_if(is_negative != modulus.has_minus(), power, limbs);
    Ok(signed(modulus.has_minus(), &residue))
}

/// The inverse of `a` modulo `modulus`. As from `modinv`, it has the sign of the modulus.
/// Modulo 1 or -1 it is always zero.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use modsimd_bigint::num_bigint::inv_mod;
/// use num_bigint::BigInt;
///
/// let int = |x: i32| BigInt::from(x);
/// assert_eq!(inv_mod(&int(-3), &int(10))?, int(3));
/// assert_eq!(inv_mod(&int(3), &int(-10))?, int(-3));
/// assert!(inv_mod(&int(4), &int(10)).is_err());
/// # }
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// As [`crate::inv_mod`].
pub fn inv_mod<T: BigInteger>(a: &T, modulus: &T) -> Result<T, Error> {
    let limbs = magnitude(modulus)?;
    let inverse = crate::inv_mod(&magnitude(a)?, &limbs)?;
    let residue = negated_if(a.has_minus() != modulus.has_minus(), inverse, limbs);
    Ok(signed(modulus.has_minus(), &residue))
}

/// `residue`, which is reduced, or its negative modulo `modulus`.
pub(super) fn negated_if(negates: bool, residue: Vec<u64>, mut modulus: Vec<u64>) -> Vec<u64> {
    if !negates || residue.is_empty() {
        return residue;
    }
    sub_assign(Integers::new().chains, &mut modulus, &residue);
    modulus
}
