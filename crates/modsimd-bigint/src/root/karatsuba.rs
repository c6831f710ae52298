//! Zimmermann's Karatsuba square root. The high half of the root comes by recursion, and the low half
//! is the quotient of its remainder by twice the high half.

use crate::correction::Correction;
use crate::division::divide;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, add_mul, decrease, increase, join, overflowing_sub, shift_right};

/// As [`extract`](super::extract), at the cost of the divisions.
pub(super) fn extract(
    job: &mut Job,
    root: &mut [u64],
    x: &mut [u64],
    buffer: &mut Buffer,
) -> Result<(), Error> {
    let n = root.len();
    if n == 1 {
        let square = join(x[1], x[0]);
        root[0] = sqrt_of_two_limbs(square);
        let remainder = square - u128::from(root[0]).pow(2);
        x.copy_from_slice(&[remainder as u64, (remainder >> 64) as u64]);
        return Ok(());
    }
    let half = n / 2;
    let (low, high) = root.split_at_mut(half);
    extract(job, high, &mut x[2 * half..], buffer)?;

    // The division is by `high`, whose top bit is set, and the quotient is then halved. It is at
    // most `2 · B^half + 1`, so subtractions find its top limb.
    let mut top = 0;
    while x[n + half] != 0 || x[2 * half..n + half].iter().rev().ge(high.iter().rev()) {
        overflowing_sub(job.chains, &mut x[2 * half..n + half + 1], high);
        top += 1;
    }
    divide(job, low, &mut x[half..n + half], high, buffer)?;
    let mut excess = low[0] & 1;
    shift_right(low, 1);
    low[half - 1] |= top << 63;
    if top == 2 {
        Correction::RootSaturated.note();
        low.fill(u64::MAX);
        excess += 2;
    }
    x[n] = job.chains.add_mul(&mut x[half..n], high, excess);

    let square = buffer.take(2 * half)?;
    job.mul_into(square, low, low)?;
    if overflowing_sub(job.chains, &mut x[..n + 1], square) {
        Correction::RootHigh.note();
        decrease(root, 1);
        add_mul(job.chains, &mut x[..n + 1], root, 2);
        increase(&mut x[..n + 1], 1);
    }
    Ok(())
}

/// The square root of `x`, which is at least `2^126`.
fn sqrt_of_two_limbs(x: u128) -> u64 {
    // The estimate is within `2^13` in any rounding mode, so one Newton step gives the root or one more.
    // It goes through `i64`, since the conversion of `2^63` or more raises "invalid" on x86.
    let quarter = (((x >> 66) as i64 as f64).sqrt() * (1_u64 << 31) as f64) as i64;
    let estimate = (quarter as u64).saturating_mul(4);
    let root = ((u128::from(estimate) + x / u128::from(estimate)) / 2).min(u64::MAX.into());
    root as u64 - u64::from(root * root > x)
}
