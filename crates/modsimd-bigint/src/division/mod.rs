//! Division with remainder: the choice between schoolbook, Burnikel-Ziegler and Barrett division.
//! Throughout, `B` is `2^64`.

mod barrett;
mod burnikel_ziegler;
mod divisor;
pub(crate) mod hensel;
mod moller_granlund;
mod normalised;
mod reciprocal;
mod schoolbook;

pub use divisor::Divisor;
pub(crate) use moller_granlund::OneLimb;
pub(crate) use normalised::NormalisedDivisor;
pub(crate) use reciprocal::Reciprocal;

use crate::error::Error;
use crate::integers::Integers;
use crate::job::Job;
use crate::limbs::{Buffer, trimmed};
use barrett::BarrettDivisor;

/// The quotient and remainder of `a` by `b`, with no zero limbs on top.
///
/// ```
/// // 2^64 + 5 = 2 · 2^63 + 5
/// assert_eq!(modsimd_bigint::div_rem(&[5, 1], &[1 << 63])?, (vec![2], vec![5]));
/// assert!(modsimd_bigint::div_rem(&[5], &[0]).is_err());
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// [`Error::DivisionByZero`], or if memory cannot be had.
#[doc(alias("mpn_tdiv_qr", "mpz_tdiv_qr", "fmpz_tdiv_qr", "DivRem", "divmod"))]
pub fn div_rem(a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
    Integers::new().div_rem(a, b)
}

impl Integers {
    /// The quotient and remainder of `a` by `b`. A [`Divisor`] is faster for many divisions by `b`.
    ///
    /// # Errors
    /// As [`div_rem`].
    pub fn div_rem(&self, a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        Job::new(self).div_rem(a, b)
    }
}

impl Job {
    /// As [`div_rem`].
    pub(crate) fn div_rem(&mut self, a: &[u64], b: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        NormalisedDivisor::once(nonzero(b, "the divisor")?, &mut Buffer::new())?.div_rem(self, a)
    }
}

/// `b` with no zero limbs on top, or an error that calls it `what`.
#[inline]
pub(crate) fn nonzero<'a>(b: &'a [u64], what: &'static str) -> Result<&'a [u64], Error> {
    match trimmed(b) {
        [] => Err(Error::DivisionByZero {
            what,
            position: None,
        }),
        b => Ok(b),
    }
}

/// Divides `x` by `d`, of `n` limbs, in place. The remainder is left in `x[..n]`, and the limbs
/// above it mean nothing.
///
/// The top bit of `d` is set. `x` has `n` limbs more than `quotient`, and its leading `n` are below `d`.
pub(crate) fn divide(
    job: &mut Job,
    quotient: &mut [u64],
    x: &mut [u64],
    d: &[u64],
    buffer: &mut Buffer,
) -> Result<(), Error> {
    if !BarrettDivisor::pays(job, d.len(), quotient.len(), 1) {
        burnikel_ziegler::divide(job, quotient, x, d, buffer)
    } else if 3 * quotient.len() <= d.len() {
        burnikel_ziegler::by_leading_limbs(job, quotient, x, d, buffer, divide)
    } else {
        BarrettDivisor::new(job, d, quotient.len(), 1)?.divide(job, quotient, x, d, buffer)
    }
}
