//! Powers, plain and modular.

mod plain;
mod products;
mod window;

pub use plain::pow;

use crate::division::nonzero;
use crate::error::Error;
use crate::integers::Integers;
use crate::job::Job;
use crate::limbs::{fitted, trimmed};
use modsimd_fft::internal::Primes;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::copied;
use products::{Divided, Montgomery, Word};
use window::{power, table_len};

/// A modulus of fewer limbs has no bound on memory.
const LEAST_BOUNDED: usize = 1 << 16;

/// `base` to the power `exponent`, modulo `modulus`, with no zero limbs on top.
///
/// The modulus may be even, or 1, and `0^0` is 1 before it is reduced. The time depends on the
/// operands' values, so do not give it secrets.
///
/// ```
/// // Fermat's test of the prime 2^127 - 1
/// let prime = [u64::MAX, u64::MAX >> 1];
/// assert_eq!(modsimd_bigint::pow_mod(&[3], &[prime[0] - 1, prime[1]], &prime)?, [1]);
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// [`Error::DivisionByZero`], or if memory cannot be had.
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
        self.bound_memory(trimmed(base), exponent, modulus.len());
        let (_, base) = self.div_rem(base, modulus)?;
        if base.is_empty() || base == [1] || exponent == [1] {
            return Ok(base);
        }
        let result = if let [modulus] = *modulus {
            power(self, Word::new(modulus), base, exponent)
        } else if modulus[0] % 2 == 1 && modulus.len() < self.from.divided_modulus {
            power(self, Montgomery::new(modulus)?, base, exponent)
        } else {
            let products = Divided::new(self, modulus, exponent)?;
            power(self, products, base, exponent)
        };
        Ok(fitted(result?)?)
    }

    /// Keeps a power modulo `n` limbs within 8 times its data: the base, the exponent,
    /// the modulus, and a result as long. What the numbers leave goes to plain products.
    fn bound_memory(&mut self, base: &[u64], exponent: &[u64], n: usize) {
        if n < LEAST_BOUNDED {
            return;
        }
        // The modulus and its reciprocal, and two products of twice their length, with some slack.
        let numbers = 7 * n + table_len(base, exponent, n);
        let data = base.len() + exponent.len() + 2 * n;
        let room = data.saturating_mul(8).saturating_sub(numbers);
        self.scratch = Scratch::pooled_within(room.saturating_mul(size_of::<u64>()));
        self.keeps_spectra = false;
        // Products of every length then share their tables. Those of several engines would add up.
        self.integers.primes = Primes::Bits50;
    }
}
