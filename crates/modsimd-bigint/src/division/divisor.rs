//! A divisor with its precomputed reciprocal, for users.

use super::{NormalisedDivisor, nonzero};
use crate::error::Error;
use crate::integers::Integers;
use crate::job::Job;
use std::fmt;

/// A number prepared for many divisions, or as the modulus of many products. A long one caches its
/// reciprocal and the transforms of both, in about 12 times its own memory. A Barrett division of
/// twice its length then costs about one product.
///
/// ```
/// use modsimd_bigint::{Divisor, Integers};
///
/// let thousand = Divisor::new(&Integers::new(), &[1000])?;
/// assert_eq!(thousand.div_rem(&[12_345])?, (vec![12], vec![345]));
/// assert_eq!(thousand.mul_mod(&[999], &[998])?, [2]);
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("fmpz_preinvn_t", "Barrett"))]
pub struct Divisor {
    integers: Integers,
    normalised: NormalisedDivisor,
}

impl Divisor {
    /// Prepares `divisor`, for the instruction set and algorithm of `integers`.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or if memory cannot be had.
    pub fn new(integers: &Integers, divisor: &[u64]) -> Result<Self, Error> {
        let divisor = nonzero(divisor, "the divisor")?;
        let normalised = NormalisedDivisor::cached(
            &mut Job::new(integers),
            divisor,
            divisor.len() + 1,
            usize::MAX,
        )?;
        Ok(Self {
            integers: *integers,
            normalised,
        })
    }

    /// The quotient and remainder of `a`, which may have any length.
    ///
    /// # Errors
    /// If memory cannot be had.
    pub fn div_rem(&self, a: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        self.normalised.div_rem(&mut Job::new(&self.integers), a)
    }

    /// The remainder of `a`.
    ///
    /// # Errors
    /// If memory cannot be had.
    pub fn rem(&self, a: &[u64]) -> Result<Vec<u64>, Error> {
        Ok(self.div_rem(a)?.1)
    }

    /// The remainder of `a · b`. The operands need not be reduced, and the same slice twice is squared.
    ///
    /// # Errors
    /// As [`Integers::mul`].
    #[doc(alias("MulMod", "fmpz_mod_mul"))]
    pub fn mul_mod(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        let mut job = Job::new(&self.integers);
        let product = job.mul(a, b)?;
        Ok(self.normalised.div_rem(&mut job, &product)?.1)
    }
}

impl fmt::Debug for Divisor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Divisor")
            .field("len", &self.normalised.len())
            .finish_non_exhaustive()
    }
}
