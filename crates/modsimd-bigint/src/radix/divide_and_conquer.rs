//! Divide-and-conquer radix conversion between limbs and chunks, in place.
//!
//! A number of `c` chunks fits `c` limbs, so the two halves of a node take the node's place. The work
//! goes level by level, and all the nodes of a level share the cached transforms of one power of the
//! base. In an even radix that power ends in many zero limbs, which are skipped.

use super::digits::Radix;
use super::schoolbook;
use crate::cached::Multiplicand;
use crate::division::NormalisedDivisor;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, add_assign, copy_padded, split_zeros, trim, trimmed};
use modsimd_simd::internal::allocate::{with_capacity, zeroed};

/// Replaces a number by its chunks, the lowest first. They must be no more than its limbs.
pub(super) fn split(job: &mut Job, radix: &Radix, limbs: &mut [u64]) -> Result<(), Error> {
    let (leaf_len, levels) = shape(limbs.len(), job.thresholds.to_digits);
    let mut powers = powers(job, radix, leaf_len, levels)?;
    let mut quotient = Vec::new();
    let mut remainder = Vec::new();
    let mut buffer = Buffer::new();
    while let Some(power) = powers.pop() {
        let half = leaf_len << powers.len();
        let nodes = limbs.len().div_ceil(2 * half);
        let divisor = NormalisedDivisor::cached(job, &power, power.len() + 1, nodes)?;
        drop(power);
        for node in limbs.chunks_mut(2 * half).filter(|node| node.len() > half) {
            divisor.div_rem_into(job, &mut quotient, &mut remainder, node, &mut buffer)?;
            copy_padded(&mut node[..half], &remainder);
            copy_padded(&mut node[half..], &quotient);
        }
    }
    for leaf in limbs.chunks_mut(leaf_len) {
        job.poll(leaf.len())?;
        schoolbook::split(radix, leaf);
    }
    Ok(())
}

/// Replaces chunks, the lowest first, by their number.
pub(super) fn merge(job: &mut Job, radix: &Radix, limbs: &mut [u64]) -> Result<(), Error> {
    let (leaf_len, levels) = shape(limbs.len(), job.thresholds.from_digits);
    for leaf in limbs.chunks_mut(leaf_len) {
        job.poll(leaf.len())?;
        schoolbook::merge(radix, leaf);
    }
    let mut buffer = Buffer::new();
    for (level, power) in powers(job, radix, leaf_len, levels)?
        .into_iter()
        .enumerate()
    {
        let half = leaf_len << level;
        let (zeros, factor) = split_zeros(&power);
        // The high half of a node is below the power. The top level has one product, so it caches nothing.
        let high_len = power.len().min(limbs.len() - half);
        let cached = (level + 1 < levels)
            .then(|| Multiplicand::whole(job, factor, high_len))
            .transpose()?;
        for node in limbs.chunks_mut(2 * half).filter(|node| node.len() > half) {
            let high = trimmed(&node[half..]);
            let product = match &cached {
                Some(cached) => cached.mul(job, high, &mut buffer)?,
                None => {
                    let product = buffer.take(high.len() + factor.len())?;
                    job.mul_into(product, high, factor)?;
                    product
                }
            };
            node[half..].fill(0);
            add_assign(job.chains, &mut node[zeros..], trimmed(product));
        }
    }
    Ok(())
}

/// The chunks in a leaf, fewer than `limit`, and the levels of a balanced tree over `len` chunks.
fn shape(len: usize, limit: usize) -> (usize, usize) {
    let leaves = len.div_ceil(limit - 1).next_power_of_two();
    (len.div_ceil(leaves), leaves.ilog2() as usize)
}

/// For each level from the lowest, the base to the power of the chunks in half a node.
fn powers(
    job: &mut Job,
    radix: &Radix,
    leaf_len: usize,
    levels: usize,
) -> Result<Vec<Vec<u64>>, Error> {
    let mut powers: Vec<Vec<u64>> = with_capacity(levels)?;
    for _ in 0..levels {
        let power = match powers.last() {
            Some(last) => job.mul(last, last)?,
            None => {
                let mut chunks = zeroed(leaf_len + 1)?;
                chunks[leaf_len] = 1;
                schoolbook::merge(radix, &mut chunks);
                trim(&mut chunks);
                chunks
            }
        };
        powers.push(power);
    }
    Ok(powers)
}
