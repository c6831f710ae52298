//! Products of values and of matrices.

use super::BigInteger;
use super::parts::{each, magnitude, signed};
use crate::error::Error;
use crate::integers::Integers;
use crate::signed::Entry;
use modsimd_simd::internal::allocate::{collected, with_capacity};

/// Up to this many products of limbs, the copies would cost more than `num-bigint`'s own product.
const OWN_PRODUCTS: usize = 100;

/// The product `a · b`.
///
/// # Panics
/// If memory cannot be had for the work. If it cannot be had for the value that is returned,
/// `num-bigint` aborts.
#[track_caller]
pub fn mul<T: BigInteger>(a: &T, b: &T) -> T {
    let a_len = a.limb_iter().len();
    let b_len = b.limb_iter().len();
    if a_len.saturating_mul(b_len) <= OWN_PRODUCTS {
        return a.own_product(b);
    }
    match magnitude_of_product(a, b) {
        Ok(product) => signed(a.has_minus() != b.has_minus(), &product),
        Err(error) => panic!("cannot multiply {a_len} by {b_len} limbs: {error}"),
    }
}

/// The square `a²`.
///
/// # Panics
/// As [`mul`].
#[track_caller]
pub fn square<T: BigInteger>(a: &T) -> T {
    mul(a, a)
}

/// The operands' copies are freed on return, which leaves just the room for the result's copy.
fn magnitude_of_product<T: BigInteger>(a: &T, b: &T) -> Result<Vec<u64>, Error> {
    if std::ptr::eq(a, b) {
        return Integers::new().square(&magnitude(a)?);
    }
    Integers::new().mul(&magnitude(a)?, &magnitude(b)?)
}

/// The product of a `rows × inner` and an `inner × cols` matrix, all three stored row by row.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use modsimd_bigint::num_bigint::mul_matrices;
/// use num_bigint::BigInt;
///
/// let (a, b) = ([1, -2].map(BigInt::from), [3, 4].map(BigInt::from));
/// assert_eq!(mul_matrices([1, 2, 1], &a, &b)?, [BigInt::from(-5)]);
/// # }
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// As for [`Integers::mul_matrices`]. If memory cannot be had for an entry that is returned,
/// `num-bigint` aborts.
pub fn mul_matrices<T: BigInteger>(
    [rows, inner, cols]: [usize; 3],
    a: &[T],
    b: &[T],
) -> Result<Vec<T>, Error> {
    let product = {
        let a_limbs = each(a, |_, entry| magnitude(entry))?;
        let b_limbs = each(b, |_, entry| magnitude(entry))?;
        let mut entries = with_capacity(a.len() + b.len())?;
        let values = a.iter().zip(&a_limbs).chain(b.iter().zip(&b_limbs));
        entries.extend(values.map(|(value, limbs)| Entry::new(value.has_minus(), limbs)));
        let (a, b) = entries.split_at(a.len());
        Integers::new().mul_matrices([rows, inner, cols], a, b)?
    };
    Ok(collected(product.entries().map(T::from_entry))?)
}
