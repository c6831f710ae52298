//! Hensel's division: quotients modulo a power of two, by an odd divisor.

use crate::error::Error;
use crate::job::Job;
use crate::limbs::{copy_padded, increase, low, truncate_bits};
use modsimd_simd::internal::allocate::{copied, grow};

/// `-x / d` modulo `2^bits`, with no zero limbs on top. It is the multiplier `q` for which `2^bits`
/// divides `x + q·d`.
pub(crate) fn negated_quotient(
    job: &mut Job,
    x: &[u64],
    d: &[u64],
    bits: u64,
) -> Result<Vec<u64>, Error> {
    let len = bits.div_ceil(64) as usize;
    let inverse = negated_inverse(job, d, len)?;
    let mut quotient = job.mul(low(x, len), &inverse)?;
    truncate_bits(&mut quotient, bits);
    Ok(quotient)
}

/// `-1 / d` modulo `B`.
pub(crate) fn negated_limb_inverse(d: u64) -> u64 {
    // An odd number is its own inverse modulo 8, and each Newton step doubles the correct bits.
    let refine = |x: u64, _| x.wrapping_mul(2_u64.wrapping_sub(x.wrapping_mul(d)));
    (0..5).fold(d, refine).wrapping_neg()
}

/// `-1 / d` modulo `B^len`, in `len` limbs, by Newton's iteration: if `d·v = e·B^h - 1` for the low
/// half `v` of `h` limbs, the high half is `e·v`.
fn negated_inverse(job: &mut Job, d: &[u64], len: usize) -> Result<Vec<u64>, Error> {
    if len <= 1 {
        return Ok(copied(&[negated_limb_inverse(d[0])])?);
    }
    let half = len.div_ceil(2);
    let mut v = negated_inverse(job, d, half)?;
    let mut product = job.mul(low(d, len), &v)?;
    grow(&mut product, len)?;
    let error = &mut product[half..len];
    increase(error, 1);
    let step = job.mul(error, &v)?;
    grow(&mut v, len)?;
    copy_padded(&mut v[half..], low(&step, len - half));
    Ok(v)
}
