//! Burnikel-Ziegler recursive division: each half of the quotient comes from the leading half of the
//! divisor, and one product accounts for the rest of the divisor.

use super::schoolbook;
use crate::correction::Correction;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, decrease};

/// As [`divide`](super::divide), with no reciprocal.
pub(super) fn divide(
    job: &mut Job,
    quotient: &mut [u64],
    x: &mut [u64],
    d: &[u64],
    buffer: &mut Buffer,
) -> Result<(), Error> {
    let n = d.len();
    if quotient.len().min(n) < job.thresholds.burnikel_ziegler {
        job.poll(x.len())?;
        schoolbook::divide(job.chains, quotient, x, d);
        return Ok(());
    }
    let block_len = quotient
        .len()
        .div_ceil(quotient.len().div_ceil(n / 2 + n / 8 + n % 2));
    for (i, block) in quotient.chunks_mut(block_len).enumerate().rev() {
        let x = &mut x[i * block_len..][..block.len() + n];
        by_leading_limbs(job, block, x, d, buffer, divide)?;
    }
    Ok(())
}

/// The signature of [`divide`](super::divide).
type Divide = fn(&mut Job, &mut [u64], &mut [u64], &[u64], &mut Buffer) -> Result<(), Error>;

/// Divides for a quotient of `k` limbs, fewer than the divisor has. `inner` divides the leading
/// `2k` limbs by the leading `k`, and that quotient is at most 2 too large.
#[inline]
pub(super) fn by_leading_limbs(
    job: &mut Job,
    quotient: &mut [u64],
    x: &mut [u64],
    d: &[u64],
    buffer: &mut Buffer,
    inner: Divide,
) -> Result<(), Error> {
    let n = d.len();
    let k = quotient.len();
    let (d_low, d_high) = d.split_at(n - k);
    let mut top = 0;
    if x[n..].iter().rev().eq(d_high.iter().rev()) {
        // The estimate B^k does not fit. With B^k - 1 instead, the remainder is larger by `d_high`.
        Correction::BurnikelZieglerSaturated.note();
        quotient.fill(u64::MAX);
        top += i32::from(job.chains.add_assign(&mut x[n - k..n], d_high));
    } else {
        inner(job, quotient, &mut x[n - k..], d_high, buffer)?;
    }
    let product = buffer.take(n)?;
    job.mul_into(product, quotient, d_low)?;
    top -= i32::from(job.chains.sub_assign(&mut x[..n], product));
    for correction in [
        Correction::BurnikelZieglerHigh,
        Correction::BurnikelZieglerHighTwice,
    ] {
        if top < 0 {
            correction.note();
            decrease(quotient, 1);
            top += i32::from(job.chains.add_assign(&mut x[..n], d));
        }
    }
    Ok(())
}
