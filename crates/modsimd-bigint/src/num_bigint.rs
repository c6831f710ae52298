//! Products of `num-bigint` values: of its version 0.5 under the feature `num-bigint`, and of 0.4
//! under `num-bigint-04`.
//!
//! That crate lends no slice of its limbs, so operands and results are copied once.
//!
//! ```
//! # #[cfg(feature = "num-bigint")] {
//! use num_bigint::BigInt;
//!
//! let (a, b) = (BigInt::from(-3).pow(10_001), BigInt::from(7).pow(10_000));
//! assert_eq!(modsimd_bigint::num_bigint::mul(&a, &b), a * b);
//! # }
//! ```

use crate::error::Error;
use crate::integers::Integers;
use crate::matrix::Entry;

/// `BigUint` or `BigInt`. The trait is sealed.
pub trait BigInteger: sealed::Parts {}

/// The product `a · b`.
///
/// # Panics
/// If memory runs out.
pub fn mul<T: BigInteger>(a: &T, b: &T) -> T {
    let ((a_is_negative, a), (b_is_negative, b)) = (a.to_parts(), b.to_parts());
    T::from_entry(Entry::new(
        a_is_negative != b_is_negative,
        &crate::mul(&a, &b),
    ))
}

/// The square `a²`.
///
/// # Panics
/// If memory runs out.
pub fn square<T: BigInteger>(a: &T) -> T {
    T::from_entry(Entry::new(false, &crate::square(&a.to_parts().1)))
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
/// As for [`Integers::mul_matrices`]. The copies into and out of `num-bigint` abort if memory runs
/// out, as all its operations do.
pub fn mul_matrices<T: BigInteger>(
    [rows, inner, cols]: [usize; 3],
    a: &[T],
    b: &[T],
) -> Result<Vec<T>, Error> {
    let parts: Vec<_> = a.iter().chain(b).map(T::to_parts).collect();
    let entries: Vec<_> = parts
        .iter()
        .map(|(sign, limbs)| Entry::new(*sign, limbs))
        .collect();
    let (a, b) = entries.split_at(a.len());
    let product = Integers::new().mul_matrices([rows, inner, cols], a, b)?;
    Ok(product.entries().map(T::from_entry).collect())
}

mod sealed {
    use super::Entry;

    pub trait Parts {
        fn to_parts(&self) -> (bool, Vec<u64>);
        fn from_entry(entry: Entry) -> Self;
    }
}

macro_rules! versions {
    ($($feature:literal: $version:ident),*) => {$(
        #[cfg(feature = $feature)]
        const _: () = {
            use ::$version::{BigInt, BigUint, Sign};

            impl BigInteger for BigUint {}
            impl BigInteger for BigInt {}

            impl sealed::Parts for BigUint {
                fn to_parts(&self) -> (bool, Vec<u64>) {
                    (false, self.to_u64_digits())
                }

                fn from_entry(entry: Entry) -> Self {
                    Self::from_slice(bytemuck::cast_slice(entry.magnitude()))
                }
            }

            impl sealed::Parts for BigInt {
                fn to_parts(&self) -> (bool, Vec<u64>) {
                    (self.sign() == Sign::Minus, self.magnitude().to_u64_digits())
                }

                fn from_entry(entry: Entry) -> Self {
                    let sign = if entry.is_negative() { Sign::Minus } else { Sign::Plus };
                    Self::from_biguint(sign, BigUint::from_entry(entry))
                }
            }
        };
    )*};
}

versions!("num-bigint": num_bigint, "num-bigint-04": num_bigint_04);
