//! Matrices of one-limb entries with a short inner dimension, summed in three limbs.
//!
//! Such a product takes less time than planning it, or than converting its entries to residues.

use super::entry::{Entry, Matrix};
use crate::error::Error;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::grow;

/// Whether every entry has at most one limb.
#[inline]
pub(super) fn are_words(a: &[Entry], b: &[Entry]) -> bool {
    a.iter().all(|entry| entry.len() <= 1) && b.iter().all(|entry| entry.len() <= 1)
}

/// Overwrites `out`, whose lists have room. No dimension is 0.
pub(super) fn mul(
    out: &mut Matrix,
    [rows, inner, cols]: [usize; 3],
    a: &[Entry],
    b: &[Entry],
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let (row, columns) = scratch.take::<Word>(inner + b.len())?.split_at_mut(inner);
    grow(&mut out.limbs, (rows * cols).saturating_mul(3))?;
    for (k, entries) in b.chunks_exact(cols).enumerate() {
        for (j, &entry) in entries.iter().enumerate() {
            columns[j * inner + k] = word(entry);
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
            *word = self::word(entry);
        }
        for j in 0..cols {
            (out.signs[i * cols + j], slots[i * cols + j]) = dot(row, &columns[j * inner..]);
        }
    }
    Ok(())
}

/// A magnitude, and a mask of all ones if it is negative.
type Word = [u64; 2];

#[inline]
fn word(entry: Entry) -> Word {
    let magnitude = entry.magnitude().first().copied().unwrap_or(0);
    [magnitude, u64::from(entry.is_negative()).wrapping_neg()]
}

/// The sign and the magnitude of a dot product. Signs are unpredictable, so none takes a branch.
#[inline]
fn dot(a: &[Word], b: &[Word]) -> (bool, [u64; 3]) {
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
