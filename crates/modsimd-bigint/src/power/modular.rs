//! Modular powers: the choice of a reduction, and the split of an even modulus by the CRT.

use super::residues::{DividedModulus, MontgomeryModulus, PowerOfLimb, WordModulus};
use super::sliding_window::power;
use crate::division::{hensel, nonzero};
use crate::error::Error;
use crate::integers::Integers;
use crate::job::Job;
use crate::limbs::{
    bit_len, fitted, low, shifted_right, sub_assign, sum, trailing_zeros, trimmed, truncate_bits,
};
use modsimd_simd::internal::allocate::{copied, grow};

/// With a shorter exponent, splitting an even modulus costs more than it saves.
const SPLIT_EXPONENT_BITS: u64 = 64;

/// `base` to the power `exponent`, modulo `modulus`. The result has no leading zero limbs.
///
/// The modulus may be even, or 1, and `0^0` is 1 before it is reduced. The time depends on the
/// operands' values, so do not give it secrets.
///
/// With a long modulus, the working memory is about 30 times the modulus, and at most 48 times. The
/// table of the sliding window adds up to 8 MiB or 16 times the modulus, whichever is more.
///
/// ```
/// // Fermat's test of the prime 2^127 - 1
/// let prime = [u64::MAX, u64::MAX >> 1];
/// assert_eq!(modsimd_bigint::pow_mod(&[3], &[prime[0] - 1, prime[1]], &prime)?, [1]);
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// [`Error::DivisionByZero`] if `modulus` is zero, or [`Error::OutOfMemory`].
#[doc(alias("mpz_powm", "fmpz_powm", "PowerMod", "modpow"))]
pub fn pow_mod(base: &[u64], exponent: &[u64], modulus: &[u64]) -> Result<Vec<u64>, Error> {
    Integers::new().pow_mod(base, exponent, modulus)
}

impl Integers {
    /// `base` to the power `exponent`, modulo `modulus`.
    ///
    /// # Errors
    /// As [`pow_mod`].
    pub fn pow_mod(
        &self,
        base: &[u64],
        exponent: &[u64],
        modulus: &[u64],
    ) -> Result<Vec<u64>, Error> {
        Job::new(self).pow_mod(base, exponent, modulus)
    }
}

impl Job {
    /// As [`pow_mod`].
    pub(crate) fn pow_mod(
        &mut self,
        base: &[u64],
        exponent: &[u64],
        modulus: &[u64],
    ) -> Result<Vec<u64>, Error> {
        let modulus = nonzero(modulus, "the modulus")?;
        let exponent = trimmed(exponent);
        if modulus == [1] {
            return Ok(Vec::new());
        }
        if exponent.is_empty() {
            return Ok(copied(&[1])?);
        }
        let (_, base) = self.div_rem(base, modulus)?;
        if base.is_empty() || base == [1] || exponent == [1] {
            return Ok(base);
        }
        let n = modulus.len();
        // Split `2^k·m` if `k ≥ 64`, or if `m` is so short that Montgomery's reduction is clearly faster
        // than a division.
        let split_pays = modulus[0] == 0 || n < self.thresholds.montgomery_limit / 2;
        let result = if let [modulus] = *modulus {
            power(self, WordModulus::new(modulus), base, exponent)
        } else if modulus[0] % 2 == 1 && n < self.thresholds.montgomery_limit {
            power(self, MontgomeryModulus::new(modulus)?, base, exponent)
        } else if modulus[0] % 2 == 0 && split_pays && bit_len(exponent) >= SPLIT_EXPONENT_BITS {
            self.pow_mod_even(&base, exponent, modulus)
        } else {
            let modulus = DividedModulus::new(self, modulus, exponent)?;
            power(self, modulus, base, exponent)
        };
        Ok(fitted(result?)?)
    }

    /// The powers `x` modulo the odd part `m` and `y` modulo `2^twos` are joined by Garner's formula:
    /// the result is `x + q·m`, where `2^twos` divides `x - y + q·m`.
    fn pow_mod_even(
        &mut self,
        base: &[u64],
        exponent: &[u64],
        modulus: &[u64],
    ) -> Result<Vec<u64>, Error> {
        let twos = trailing_zeros(modulus);
        let y = self.pow_mod_power_of_two(base, exponent, twos)?;
        let m = shifted_right(modulus, twos)?;
        if m == [1] {
            return Ok(y);
        }
        let x = self.pow_mod(base, exponent, &m)?;
        let len = twos.div_ceil(64) as usize;
        let mut difference = copied(low(&x, len))?;
        grow(&mut difference, len)?;
        sub_assign(self.chains, &mut difference, &y);
        let q = hensel::negated_quotient(self, &difference, &m, twos)?;
        Ok(sum(self.chains, &self.mul(&q, &m)?, &x)?)
    }

    /// The power modulo `2^bits`, for an exponent of at least `2^63`.
    fn pow_mod_power_of_two(
        &mut self,
        base: &[u64],
        exponent: &[u64],
        bits: u64,
    ) -> Result<Vec<u64>, Error> {
        // An even base gives 0, since the exponent exceeds `bits`: see `SPLIT_EXPONENT_BITS`.
        if base[0].is_multiple_of(2) {
            return Ok(Vec::new());
        }
        // The odd residues form a group of order `2^(bits - 1)`.
        let len = bits.div_ceil(64) as usize;
        let mut exponent = copied(low(exponent, len))?;
        truncate_bits(&mut exponent, bits - 1);
        if exponent.is_empty() {
            return Ok(copied(&[1])?);
        }
        let base = copied(trimmed(low(base, len)))?;
        let mut result = power(self, PowerOfLimb::new(len)?, base, &exponent)?;
        truncate_bits(&mut result, bits);
        Ok(result)
    }
}
