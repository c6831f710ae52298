//! Square root by Newton's iteration, in four blocks. The first is a shorter root. Each of the others is
//! one Newton step, all with the same reciprocal, and the remainder after it comes from a wrapped square.

use crate::cached::minus_square;
use crate::correction::Correction;
use crate::division::Reciprocal;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, decrease, increase, join, shift_right, sub_assign};
use modsimd_simd::internal::allocate::zeroed;

/// More blocks would need a shorter reciprocal, but more squares.
const BLOCKS: usize = 4;

/// As [`extract`](super::extract), at the cost of a few products.
pub(super) fn extract(
    job: &mut Job,
    root: &mut [u64],
    x: &mut [u64],
    buffer: &mut Buffer,
) -> Result<(), Error> {
    let n = root.len();
    let block_len = (n - 2).div_ceil(BLOCKS);
    // The limbs of the root from `start` up are known, and `remainder` is their remainder.
    let mut start = n - (block_len + 2);
    let leading = &x[2 * start..];
    let mut remainder = zeroed(leading.len().max(n + 1))?;
    remainder[..leading.len()].copy_from_slice(leading);
    super::extract(
        job,
        &mut root[start..],
        &mut remainder[..leading.len()],
        buffer,
    )?;
    let reciprocal = Reciprocal::new(job, &root[start..], block_len)?;

    while start > 0 {
        // The block is the remainder over the sum of the known root and the true one. Half of that
        // sum starts with the same limbs as both, so the reciprocal serves for it.
        let known = n - start;
        let len = block_len.min(start);
        start -= len;
        let leading = &mut remainder[known - 1 - len..=known];
        shift_right(leading, 1);
        reciprocal.estimate(job, &mut root[start..][..len], &leading[..=len], buffer)?;

        let root = &mut root[start..];
        let remainder = &mut remainder[..=root.len()];
        minus_square(job, remainder, &x[2 * start..], root, buffer)?;
        if exceeds_twice(remainder, root) {
            Correction::RootLow.note();
            sub_assign(job.chains, remainder, root);
            sub_assign(job.chains, remainder, root);
            decrease(remainder, 1);
            increase(root, 1);
        }
    }
    x[..=n].copy_from_slice(&remainder[..=n]);
    Ok(())
}

/// Whether `remainder`, which has one limb more than `root`, is above twice `root`.
fn exceeds_twice(remainder: &[u64], root: &[u64]) -> bool {
    let limb = |i: usize| root.get(i).copied().unwrap_or(0);
    let doubled = |i: usize| (join(limb(i), limb(i.wrapping_sub(1))) >> 63) as u64;
    let twice = (0..remainder.len()).rev().map(doubled);
    remainder.iter().rev().copied().gt(twice)
}
