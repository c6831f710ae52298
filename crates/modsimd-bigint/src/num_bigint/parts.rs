//! Conversion between `num-bigint` values and sign-magnitude form.

use super::BigInteger;
use crate::error::Error;
use crate::signed::Entry;
use modsimd_simd::internal::allocate::{with_capacity, zeroed};

/// What this crate needs of a value. No other crate can name this trait.
pub trait Parts: Sized {
    /// Whether a value can be negative.
    const HAS_SIGN: bool;

    fn has_minus(&self) -> bool;
    fn limb_iter(&self) -> impl ExactSizeIterator<Item = u64>;
    fn from_entry(entry: Entry) -> Self;
    /// The product by `num-bigint`'s own operator.
    fn own_product(&self, other: &Self) -> Self;
}

/// A copy of the limbs of the magnitude.
pub(super) fn magnitude(value: &impl Parts) -> Result<Vec<u64>, Error> {
    // The iterator does not promise its length to `extend`, which would check for room at each limb.
    let mut limbs = zeroed(value.limb_iter().len())?;
    (limbs.iter_mut().zip(value.limb_iter())).for_each(|(to, limb)| *to = limb);
    Ok(limbs)
}

/// The same, or an error that calls the value `what` if it is negative.
pub(super) fn natural(value: &impl Parts, what: &'static str) -> Result<Vec<u64>, Error> {
    if value.has_minus() {
        return Err(Error::Negative {
            what,
            position: None,
        });
    }
    magnitude(value)
}

/// The value `±magnitude`.
pub(super) fn signed<T: Parts>(is_negative: bool, magnitude: &[u64]) -> T {
    T::from_entry(Entry::new(is_negative, magnitude))
}

/// The limbs that `convert` gives for each of `values`, up to the first error.
pub(super) fn each<T>(
    values: &[T],
    mut convert: impl FnMut(usize, &T) -> Result<Vec<u64>, Error>,
) -> Result<Vec<Vec<u64>>, Error> {
    let mut all = with_capacity(values.len())?;
    for (index, value) in values.iter().enumerate() {
        all.push(convert(index, value).map_err(|error| error.at(index))?);
    }
    Ok(all)
}

macro_rules! versions {
    ($($feature:literal: $version:ident),*) => {$(
        #[cfg(feature = $feature)]
        const _: () = {
            use ::$version::{BigInt, BigUint, Sign};

            impl BigInteger for BigUint {
                type Signed = BigInt;
            }

            impl BigInteger for BigInt {
                type Signed = BigInt;
            }

            impl Parts for BigUint {
                const HAS_SIGN: bool = false;

                fn has_minus(&self) -> bool {
                    false
                }

                fn limb_iter(&self) -> impl ExactSizeIterator<Item = u64> {
                    self.iter_u64_digits()
                }

                fn from_entry(entry: Entry) -> Self {
                    Self::from_slice(bytemuck::cast_slice(entry.magnitude()))
                }

                fn own_product(&self, other: &Self) -> Self {
                    self * other
                }
            }

            impl Parts for BigInt {
                const HAS_SIGN: bool = true;

                fn has_minus(&self) -> bool {
                    self.sign() == Sign::Minus
                }

                fn limb_iter(&self) -> impl ExactSizeIterator<Item = u64> {
                    self.iter_u64_digits()
                }

                fn from_entry(entry: Entry) -> Self {
                    let sign = if entry.is_negative() { Sign::Minus } else { Sign::Plus };
                    Self::from_biguint(sign, BigUint::from_entry(entry))
                }

                fn own_product(&self, other: &Self) -> Self {
                    self * other
                }
            }
        };
    )*};
}

versions!("num-bigint": num_bigint, "num-bigint-04": num_bigint_04);
