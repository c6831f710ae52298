//! Matrices of one-limb entries with a short inner dimension, summed in one to three limbs.
//!
//! Such a product takes less time than planning it, or than converting its entries to residues.

use super::entry::{Entry, Matrix};
use super::sum_bits;
use crate::error::Error;
use bytemuck::Pod;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::grow;

/// The bits of the largest entry, unless it has more than one limb.
#[inline]
pub(super) fn bits(entries: &[Entry]) -> Option<usize> {
    let mut all = 0;
    for &entry in entries {
        all |= (entry.len() <= 1).then_some(word(entry)[0])?;
    }
    Some((u64::BITS - all.leading_zeros()) as usize)
}

/// Overwrites `out`, whose lists have room. No dimension is 0, and `bits` are those of each matrix.
pub(super) fn mul(
    out: &mut Matrix,
    shape: [usize; 3],
    entries: [&[Entry]; 2],
    bits: [usize; 2],
    scratch: &mut Scratch,
) -> Result<(), Error> {
    match (bits[0].max(bits[1]), sum_bits(bits[0] + bits[1], shape[1])) {
        (_, ..64) => mul_with(out, shape, entries, signed, dot_in_one_limb, scratch),
        (..64, ..128) => mul_with(out, shape, entries, signed, dot_in_two_limbs, scratch),
        _ => mul_with(out, shape, entries, word, dot_in_three_limbs, scratch),
    }
}

fn mul_with<T: Pod>(
    out: &mut Matrix,
    [rows, inner, cols]: [usize; 3],
    [a, b]: [&[Entry]; 2],
    read: impl Fn(Entry) -> T,
    dot: impl Fn(&[T], &[T]) -> Sum,
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let (row, columns) = scratch.take::<T>(inner + b.len())?.split_at_mut(inner);
    grow(&mut out.limbs, (rows * cols).saturating_mul(3))?;
    for (k, entries) in b.chunks_exact(cols).enumerate() {
        for (j, &entry) in entries.iter().enumerate() {
            columns[j * inner + k] = read(entry);
        }
    }
    out.shape = [rows, cols];
    out.bounds.clear();
    out.bounds
        .extend((0..rows * cols + 1).map(|index| 3 * index));
    out.signs.resize(rows * cols, false);

    let slots = out.limbs.as_chunks_mut().0;
    for i in 0..rows {
        for (word, &entry) in row.iter_mut().zip(&a[i * inner..]) {
            *word = read(entry);
        }
        for j in 0..cols {
            (out.signs[i * cols + j], slots[i * cols + j]) = dot(row, &columns[j * inner..]);
        }
    }
    Ok(())
}

/// The sign and the magnitude of a dot product. Signs are unpredictable, so none takes a branch.
type Sum = (bool, [u64; 3]);

/// A magnitude, and a mask of all ones if it is negative.
type Word = [u64; 2];

#[inline]
fn word(entry: Entry) -> Word {
    let magnitude = entry.magnitude().first().copied().unwrap_or(0);
    [magnitude, u64::from(entry.is_negative()).wrapping_neg()]
}

/// An entry of at most 63 bits.
#[inline]
fn signed(entry: Entry) -> i64 {
    let [magnitude, mask] = word(entry);
    (magnitude ^ mask).wrapping_sub(mask) as i64
}

#[inline]
fn dot_in_one_limb(a: &[i64], b: &[i64]) -> Sum {
    let sum: i64 = a.iter().zip(b).map(|(x, y)| x * y).sum();
    (sum < 0, [sum.unsigned_abs(), 0, 0])
}

#[inline]
fn dot_in_two_limbs(a: &[i64], b: &[i64]) -> Sum {
    let terms = a.iter().zip(b);
    let sum: i128 = terms.map(|(&x, &y)| i128::from(x) * i128::from(y)).sum();
    let magnitude = sum.unsigned_abs();
    (sum < 0, [magnitude as u64, (magnitude >> 64) as u64, 0])
}

#[inline]
fn dot_in_three_limbs(a: &[Word], b: &[Word]) -> Sum {
    let mut low = 0_u128;
    let mut high = 0_u64;
    let mut excess = 0_u128;
    for (&[x, x_mask], &[y, y_mask]) in a.iter().zip(b) {
        // A negative term is added as `x · (2^64 - 1 - y)`, which is `x · (2^64 - 1)` too much.
        let mask = x_mask ^ y_mask;
        let carry;
        (low, carry) = low.overflowing_add(u128::from(x) * u128::from(y ^ mask));
        high += u64::from(carry);
        excess += u128::from(x & mask);
    }
    let (low, carry) = low.overflowing_add(excess);
    let (low, borrow) = low.overflowing_sub(excess << 64);
    let high = (high + u64::from(carry)).wrapping_sub((excess >> 64) as u64 + u64::from(borrow));

    let sign = high >> 63;
    let (low, carry) = (low ^ u128::from(sign).wrapping_neg()).overflowing_add(sign.into());
    let high = (high ^ sign.wrapping_neg()) + u64::from(carry);
    (sign == 1, [low as u64, (low >> 64) as u64, high])
}
