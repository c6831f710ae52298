//! Polynomials whose coefficients are `num-bigint` values: of its version 0.5 under the feature
//! `num-bigint`, and of 0.4 under `num-bigint-04`.

use std::ptr;

use modsimd_bigint::Entry;
pub use modsimd_bigint::num_bigint::BigInteger;
use modsimd_simd::internal::allocate::{collected, with_capacity};

use crate::error::Error;
use crate::integers::IntegerRing;

/// `a · b`, in `a.len() + b.len() - 1` coefficients, lowest degree first, or none if an operand is
/// empty. The same slice twice is squared, which is faster.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use num_bigint::BigInt;
///
/// let a = [BigInt::from(10).pow(30), BigInt::from(-1)];
/// let square = modsimd_poly::num_bigint::mul(&a, &a)?;
/// assert_eq!(square, [&a[0] * &a[0], &a[0] * -2, BigInt::from(1)]);
/// # }
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
///
/// # Errors
/// As for [`IntegerRing::mul`]. The copies into and out of `num-bigint` abort if memory runs out, as
/// all its operations do.
pub fn mul<T: BigInteger>(a: &[T], b: &[T]) -> Result<Vec<T>, Error> {
    let ring = IntegerRing::new();
    let a_parts = parts(a)?;
    let a_entries = entries(&a_parts)?;
    let product = if ptr::eq(a, b) {
        ring.mul(&a_entries, &a_entries)?
    } else {
        let b_parts = parts(b)?;
        ring.mul(&a_entries, &entries(&b_parts)?)?
    };
    Ok(collected(product.coefficients().map(T::from_entry))?)
}

/// Each value's sign, and a copy of its limbs.
fn parts<T: BigInteger>(values: &[T]) -> Result<Vec<(bool, Vec<u64>)>, Error> {
    let mut parts = with_capacity(values.len())?;
    for value in values {
        parts.push((value.has_minus(), collected(value.limb_iter())?));
    }
    Ok(parts)
}

fn entries(parts: &[(bool, Vec<u64>)]) -> Result<Vec<Entry<'_>>, Error> {
    let entries = parts.iter().map(|(sign, limbs)| Entry::new(*sign, limbs));
    Ok(collected(entries)?)
}
