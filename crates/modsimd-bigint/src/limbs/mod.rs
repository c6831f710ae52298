//! Linear-time arithmetic on natural numbers of unequal length, as slices of limbs.

mod buffer;
mod shift;
mod wrap;

pub(crate) use buffer::{Buffer, fitted, resize};
pub(crate) use shift::{
    shift_left_into, shift_right, shifted_left, shifted_right, trailing_zeros, truncate_bits,
};
pub(crate) use wrap::LimbWrap;

use modsimd_simd::internal::CarryChains;
use modsimd_simd::internal::allocate::{OutOfMemory, zeroed};
use std::cmp::Ordering;

/// The most limbs in a product: `2^35`, which is 256 GiB, or `2^23` on a 32-bit target.
pub const MAX_LEN: usize = 1 << if usize::BITS >= 64 { 35 } else { 23 };

/// `limbs` without its leading zeros.
#[inline]
pub(crate) fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs
        .iter()
        .rposition(|&limb| limb != 0)
        .map_or(0, |top| top + 1)]
}

/// Drops the leading zeros of `limbs`.
#[inline]
pub(crate) fn trim(limbs: &mut Vec<u64>) {
    limbs.truncate(trimmed(limbs).len());
}

/// The number of zero limbs at the low end, and the limbs above them.
#[inline]
pub(crate) fn split_zeros(limbs: &[u64]) -> (usize, &[u64]) {
    let zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
    (zeros, &limbs[zeros..])
}

/// The lowest `len` limbs, or all if they are fewer.
#[inline]
pub(crate) fn low(limbs: &[u64], len: usize) -> &[u64] {
    &limbs[..len.min(limbs.len())]
}

/// Sets `out` to `a`, which is no longer.
#[inline]
pub(crate) fn copy_padded(out: &mut [u64], a: &[u64]) {
    let (low, high) = out.split_at_mut(a.len());
    low.copy_from_slice(a);
    high.fill(0);
}

/// The number of bits up to the highest one that is set.
#[inline]
pub fn bit_len(limbs: &[u64]) -> u64 {
    let limbs = trimmed(limbs);
    let spare = limbs.last().map_or(0, |top| top.leading_zeros());
    64 * limbs.len() as u64 - u64::from(spare)
}

/// The 64 bits from bit `start` up. Those past the end are zeros.
#[inline]
pub(crate) fn bits_from(limbs: &[u64], start: u64) -> u64 {
    let index = (start / 64) as usize;
    let limb = |index: usize| limbs.get(index).copied().unwrap_or(0);
    (join(limb(index + 1), limb(index)) >> (start % 64)) as u64
}

/// The two-limb number `high · 2^64 + low`.
#[inline(always)]
pub(crate) fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// Compares two numbers of any lengths.
#[inline]
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    let by_limbs = || a.iter().rev().cmp(b.iter().rev());
    a.len().cmp(&b.len()).then_with(by_limbs)
}

/// Adds `amount` to `acc` and returns what leaves the top.
#[inline]
pub fn increase(acc: &mut [u64], mut amount: u64) -> u64 {
    for limb in acc {
        let carry;
        (*limb, carry) = limb.overflowing_add(amount);
        if !carry {
            return 0;
        }
        amount = 1;
    }
    amount
}

/// Subtracts `amount` from `acc`, wrapping below zero, and returns what is borrowed at the top.
#[inline]
pub(crate) fn decrease(acc: &mut [u64], mut amount: u64) -> u64 {
    for limb in acc {
        let borrow;
        (*limb, borrow) = limb.overflowing_sub(amount);
        if !borrow {
            return 0;
        }
        amount = 1;
    }
    amount
}

/// Adds `b` to `acc`, which is at least as long, dropping what leaves the top.
#[inline]
pub(crate) fn add_assign(chains: CarryChains, acc: &mut [u64], b: &[u64]) {
    overflowing_add(chains, acc, b);
}

/// Subtracts `b` from `acc`, which is at least as long, wrapping below zero.
#[inline]
pub(crate) fn sub_assign(chains: CarryChains, acc: &mut [u64], b: &[u64]) {
    overflowing_sub(chains, acc, b);
}

/// Adds `±magnitude` to `acc`, which is in two's complement and at least as long.
#[inline]
pub(crate) fn add_signed(
    chains: CarryChains,
    acc: &mut [u64],
    is_negative: bool,
    magnitude: &[u64],
) {
    if is_negative {
        sub_assign(chains, acc, magnitude);
    } else {
        add_assign(chains, acc, magnitude);
    }
}

/// `a + b`, with no zero limbs on top.
pub(crate) fn sum(chains: CarryChains, a: &[u64], b: &[u64]) -> Result<Vec<u64>, OutOfMemory> {
    let mut sum = zeroed(a.len().max(b.len()) + 1)?;
    sum[..a.len()].copy_from_slice(a);
    add_assign(chains, &mut sum, b);
    trim(&mut sum);
    Ok(sum)
}

/// As [`add_assign`], and tells whether a carry left the top.
#[inline]
pub(crate) fn overflowing_add(chains: CarryChains, acc: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = acc.split_at_mut(b.len());
    increase(high, chains.add_assign(low, b).into()) != 0
}

/// As [`sub_assign`], and tells whether the difference is below zero.
#[inline]
pub(crate) fn overflowing_sub(chains: CarryChains, acc: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = acc.split_at_mut(b.len());
    decrease(high, chains.sub_assign(low, b).into()) != 0
}

/// Adds `a · factor` to `acc`, which is at least as long as `a`, dropping what leaves the top.
#[inline]
pub(crate) fn add_mul(chains: CarryChains, acc: &mut [u64], a: &[u64], factor: u64) {
    let (low, high) = acc.split_at_mut(a.len());
    increase(high, chains.add_mul(low, a, factor));
}

/// Sets `out` to `|a - b|` and tells whether `a < b`. `a` is as long as `out`, and `b` no longer.
#[inline]
pub(crate) fn distance_into(chains: CarryChains, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (a_low, a_high) = a.split_at(b.len());
    let (low, high) = out.split_at_mut(b.len());
    let less = trimmed(a_high).is_empty() && a_low.iter().rev().lt(b.iter().rev());
    let (larger, smaller) = if less { (b, a_low) } else { (a_low, b) };
    let borrow = chains.sub_into(low, larger, smaller);
    if !high.is_empty() {
        high.copy_from_slice(a_high);
        decrease(high, borrow.into());
    }
    less
}

/// Replaces `limbs` by their negative in two's complement.
pub(crate) fn negate(limbs: &mut [u64]) {
    limbs.iter_mut().for_each(|limb| *limb = !*limb);
    increase(limbs, 1);
}

/// Sets `out` to `long` times an operand as long as `overlap`, at a cost linear in `long`.
/// `mul(out, piece)` multiplies that operand by at most `piece_len` limbs.
#[inline]
pub(crate) fn overlap_add<E>(
    chains: CarryChains,
    out: &mut [u64],
    long: &[u64],
    piece_len: usize,
    overlap: &mut [u64],
    mut mul: impl FnMut(&mut [u64], &[u64]) -> Result<(), E>,
) -> Result<(), E> {
    let (first, rest) = long.split_at(piece_len.min(long.len()));
    mul(&mut out[..first.len() + overlap.len()], first)?;
    for (i, piece) in rest.chunks(piece_len).enumerate() {
        let out = &mut out[(i + 1) * piece_len..][..piece.len() + overlap.len()];
        overlap.copy_from_slice(&out[..overlap.len()]);
        mul(out, piece)?;
        add_assign(chains, out, overlap);
    }
    Ok(())
}

/// `Σ a_i b_i`, which must fit.
#[inline]
pub(crate) fn dot(a: &[u64], b: &[u64]) -> u128 {
    a.iter()
        .zip(b)
        .map(|(&a, &b)| u128::from(a) * u128::from(b))
        .sum()
}
