//! Powers by left-to-right binary exponentiation.

use crate::error::Error;
use crate::integers::Integers;
use crate::job::{EARLY_REFUSAL, Job};
use crate::limbs::MAX_LEN;
use crate::limbs::{
    bit_len, bits_from, fitted, shifted_left, shifted_right, trailing_zeros, trimmed,
};
use modsimd_simd::internal::allocate::copied;

/// `base` to the power `exponent`, with no zero limbs on top. `0^0` is 1.
///
/// ```
/// assert_eq!(modsimd_bigint::pow(&[10], 20)?, [0x6bc7_5e2d_6310_0000, 5]);
/// assert!(modsimd_bigint::pow(&[10], u64::MAX).is_err());
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// If the power has more than [`MAX_LEN`] limbs, or if memory cannot be had. Both are checked before
/// the first product.
#[doc(alias("mpz_pow_ui", "fmpz_pow_ui", "power"))]
pub fn pow(base: &[u64], exponent: u64) -> Result<Vec<u64>, Error> {
    Integers::new().pow(base, exponent)
}

impl Integers {
    /// `base` to the power `exponent`.
    ///
    /// # Errors
    /// As [`pow`].
    pub fn pow(&self, base: &[u64], exponent: u64) -> Result<Vec<u64>, Error> {
        Job::new(self).pow(base, exponent)
    }
}

impl Job {
    /// As [`pow`].
    pub(crate) fn pow(&mut self, base: &[u64], exponent: u64) -> Result<Vec<u64>, Error> {
        let base = trimmed(base);
        if exponent == 0 {
            return Ok(copied(&[1])?);
        }
        if base.is_empty() || base == [1] {
            return Ok(copied(base)?);
        }
        let len = power_len(base, exponent);
        Error::check_at_most(len, MAX_LEN)?;

        // The factors of two become one shift at the end.
        let twos = trailing_zeros(base);
        let odd = shifted_right(base, twos)?;
        if len >= EARLY_REFUSAL {
            // The last square holds its operand and its result, and so does the shift.
            let half = power_len(&odd, exponent / 2) - 1;
            self.check_memory(3 * half, [half; 2])?;
            self.check_memory(len - 1 + if twos > 0 { 2 * half } else { 0 }, [0; 2])?;
        }
        let mut power = copied(&odd)?;
        for bit in (0..exponent.ilog2()).rev() {
            power = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, &odd)?;
            }
        }
        if twos == 0 {
            return Ok(fitted(power)?);
        }
        Ok(fitted(shifted_left(&power, twos * exponent)?)?)
    }
}

/// The limbs of the power, give or take one, or `usize::MAX` if that overflows.
fn power_len(base: &[u64], exponent: u64) -> usize {
    let dropped = bit_len(base).saturating_sub(64);
    // In fixed point, since the conversion of a float that is too large may trap.
    let log = ((bits_from(base, dropped) as f64).log2() * (1_u64 << 56) as f64) as i64;
    let exponent = u128::from(exponent);
    let bits = dropped as u128 * exponent + ((log as u128 * exponent) >> 56);
    usize::try_from(bits / 64 + 1).unwrap_or(usize::MAX)
}
