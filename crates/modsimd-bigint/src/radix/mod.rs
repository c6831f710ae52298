//! Radix conversion: between limbs and strings of digits.
//!
//! It goes by way of *chunks*: digits in the largest power of the radix that fits a limb, the *base*.

mod digits;
mod divide_and_conquer;
mod power_of_two;
mod schoolbook;

use crate::error::Error;
use crate::integers::Integers;
use crate::job::Job;
use crate::limbs::MAX_LEN;
use crate::limbs::{Buffer, bit_len, copy_padded, fitted, trimmed};
use digits::Radix;
use modsimd_simd::internal::allocate::{collected, copied, zeroed};

/// The digits of `a` in a radix from 2 to 36, in lower case and with no leading zeros. Zero is `"0"`.
///
/// ```
/// assert_eq!(modsimd_bigint::to_str_radix(&[0, 1], 10)?, "18446744073709551616");
/// assert_eq!(modsimd_bigint::to_str_radix(&[255], 16)?, "ff");
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadRadix`], or if memory cannot be had.
#[doc(alias("mpn_get_str", "mpz_get_str", "fmpz_get_str"))]
pub fn to_str_radix(a: &[u64], radix: u32) -> Result<String, Error> {
    Integers::new().to_str_radix(a, radix)
}

/// Parses `text` in a radix from 2 to 36. The result has no zero limbs on top.
///
/// The string is digits alone, in either case: no sign, prefix, separator or space.
///
/// ```
/// use modsimd_bigint::from_str_radix;
///
/// assert_eq!(from_str_radix("18446744073709551616", 10)?, [0, 1]);
/// let error = from_str_radix("12x4", 10).unwrap_err();
/// assert_eq!(error.to_string(), "'x' at byte 2 is not a digit in radix 10");
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadRadix`] or [`Error::ExpectedDigit`]; if the number has more than [`MAX_LEN`] limbs; or
/// if memory cannot be had.
#[doc(alias("mpn_set_str", "mpz_set_str", "fmpz_set_str"))]
pub fn from_str_radix(text: &str, radix: u32) -> Result<Vec<u64>, Error> {
    Integers::new().from_str_radix(text, radix)
}

impl Integers {
    /// The digits of `a` in a radix from 2 to 36.
    ///
    /// # Errors
    /// As [`to_str_radix`].
    pub fn to_str_radix(&self, a: &[u64], radix: u32) -> Result<String, Error> {
        Job::new(self).write_digits(a, radix)
    }

    /// Parses `text` in a radix from 2 to 36.
    ///
    /// # Errors
    /// As [`from_str_radix`].
    pub fn from_str_radix(&self, text: &str, radix: u32) -> Result<Vec<u64>, Error> {
        Job::new(self).parse_digits(text, radix)
    }
}

impl Job {
    /// As [`to_str_radix`].
    pub(crate) fn write_digits(&mut self, a: &[u64], radix: u32) -> Result<String, Error> {
        let radix = Radix::new(radix)?;
        let a = trimmed(a);
        let text = if a.is_empty() {
            copied(b"0")?
        } else if radix.radix.is_power_of_two() {
            power_of_two::write(radix, a)?
        } else {
            let mut buffer = Buffer::new();
            let len = radix.chunks_for(bit_len(a));
            // The chunks and their digits are held together.
            self.check_memory(
                (len - len / 64).saturating_mul(1 + radix.chunk_digits / 8),
                [0; 2],
            )?;
            let chunks = buffer.take(len)?;
            copy_padded(chunks, a);
            divide_and_conquer::split(self, radix, chunks)?;
            write_chunks(radix, trimmed(chunks))?
        };
        Ok(String::from_utf8(text).expect("digits are ASCII"))
    }

    /// As [`from_str_radix`].
    pub(crate) fn parse_digits(&mut self, text: &str, radix: u32) -> Result<Vec<u64>, Error> {
        let radix = Radix::new(radix)?;
        radix.check(text)?;
        let digits = text.trim_start_matches('0').as_bytes();
        if digits.is_empty() {
            return Ok(Vec::new());
        }
        let len = radix.limbs_for(digits.len());
        Error::check_at_most(len, MAX_LEN)?;
        if !radix.radix.is_power_of_two() {
            // The last product is of half the limbs by the odd part of a power as long, which is at
            // least a third of it.
            self.check_memory(len + len / 2, [len / 2, len / 8])?;
        }
        let chunks = digits.rchunks(radix.chunk_digits);
        let mut limbs = collected(chunks.map(|chunk| radix.read_chunk(chunk)))?;
        if radix.radix.is_power_of_two() {
            power_of_two::merge(radix, &mut limbs);
        } else {
            divide_and_conquer::merge(self, radix, &mut limbs)?;
        }
        Ok(fitted(limbs)?)
    }
}

/// The digits of `chunks`, of which the last is not zero.
fn write_chunks(radix: &Radix, chunks: &[u64]) -> Result<Vec<u8>, Error> {
    let (&top, rest) = chunks.split_last().expect("the number is not zero");
    let mut padded = [0; 64];
    let padded = &mut padded[..radix.chunk_digits];
    radix.write_chunk(padded, top);
    let leading = &padded[padded.iter().take_while(|&&byte| byte == b'0').count()..];

    let rest_len = rest.len().saturating_mul(radix.chunk_digits);
    let mut text = zeroed(rest_len.saturating_add(leading.len()))?;
    text[..leading.len()].copy_from_slice(leading);
    for (characters, &chunk) in text.rchunks_exact_mut(radix.chunk_digits).zip(rest) {
        radix.write_chunk(characters, chunk);
    }
    Ok(text)
}
