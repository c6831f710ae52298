//! Radix conversion, with signs and separators.

use super::BigInteger;
use super::parts::{magnitude, signed};
use crate::error::Error;
use modsimd_simd::internal::allocate::with_capacity;

/// The digits of `a` in a radix from 2 to 36, in lower case, after a `-` if it is negative.
///
/// # Errors
/// As [`crate::to_str_radix`].
pub fn to_str_radix<T: BigInteger>(a: &T, radix: u32) -> Result<String, Error> {
    let digits = crate::to_str_radix(&magnitude(a)?, radix)?;
    if !a.has_minus() {
        return Ok(digits);
    }
    let mut text = empty_text(1 + digits.len())?;
    text.extend(["-", &digits]);
    Ok(text)
}

/// Parses `text` in a radix from 2 to 36. It may start with `+`, or for a `BigInt`
/// with `-`, and `_` may stand anywhere after the first digit.
///
/// ```
/// # #[cfg(feature = "num-bigint")] {
/// use modsimd_bigint::num_bigint::from_str_radix;
/// use num_bigint::{BigInt, BigUint};
///
/// assert_eq!(from_str_radix("-1_000", 10), Ok(BigInt::from(-1000)));
/// assert!(from_str_radix::<BigUint>("-1", 10).is_err());
/// # }
/// ```
///
/// # Errors
/// As [`crate::from_str_radix`]. A position counts every byte of `text`.
pub fn from_str_radix<T: BigInteger>(text: &str, radix: u32) -> Result<T, Error> {
    let is_negative = T::HAS_SIGN && text.starts_with('-');
    let sign_len = usize::from(is_negative || text.starts_with('+'));
    let body = &text[sign_len..];
    // A separator at the start is left in, to be refused as any other bad digit.
    let has_separators = body.contains('_') && !body.starts_with('_');
    let limbs = if has_separators {
        let mut digits = empty_text(body.len())?;
        digits.extend(body.split('_'));
        crate::from_str_radix(&digits, radix)
    } else {
        crate::from_str_radix(body, radix)
    };
    let limbs = limbs.map_err(|mut error| {
        if let Error::ExpectedDigit { position, .. } = &mut error {
            let is_read = |&i: &usize| !has_separators || text.as_bytes()[i] != b'_';
            let place = (sign_len..text.len()).filter(is_read).nth(*position);
            *position = place.unwrap_or(text.len());
        }
        error
    })?;
    Ok(signed(is_negative, &limbs))
}

fn empty_text(capacity: usize) -> Result<String, Error> {
    Ok(String::from_utf8(with_capacity(capacity)?).expect("no bytes are valid text"))
}
