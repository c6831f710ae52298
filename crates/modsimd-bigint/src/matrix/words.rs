//! Matrices of one-limb entries with a short inner dimension, summed in one to three limbs.
//!
//! Such a product takes less time than planning it, or than converting its entries to residues.

use super::operands::sum_bits;
use super::result::Matrix;
use crate::error::Error;
use crate::signed::Entry;
use modsimd_simd::internal::FloatUse;
use modsimd_simd::internal::allocate::grow;
use modsimd_simd::{Isa, Kernel, Scratch, Simd, Vector};

/// The loops below read and write whole vectors, and so up to this many words past their ends.
const SLACK: usize = 8;

/// Overwrites `out`, whose list of signs has room, unless an entry has more than one limb. Tells
/// whether it did. No dimension is 0.
#[inline]
pub(super) fn mul(
    isa: Isa,
    out: &mut Matrix,
    shape @ [rows, inner, cols]: [usize; 3],
    [a, b]: [&[Entry]; 2],
    scratch: &mut Scratch,
) -> Result<bool, Error> {
    let space = scratch.take(2 * inner + a.len() + b.len() + SLACK)?;
    let (pairs, space) = space.split_at_mut(2 * inner);
    let (x, y) = space.split_at_mut(a.len());
    let Some(a_bits) = read(x, a) else {
        return Ok(false);
    };
    let Some(b_bits) = read(y, b) else {
        return Ok(false);
    };
    let count = rows * cols;
    let width = match (a_bits.max(b_bits), sum_bits(a_bits + b_bits, inner)) {
        (_, ..64) => 1,
        (..64, ..128) => 2,
        _ => 3,
    };
    grow(
        &mut out.entries.limbs,
        count.saturating_mul(width).saturating_add(SLACK),
    )?;
    if width == 3 {
        let words = scratch.take(inner + b.len())?;
        out.shape = [rows, cols];
        out.entries.set_width(count, width);
        in_three_limbs(out, shape, [a, b], words);
        return Ok(true);
    }
    out.shape = [rows, cols];
    out.entries.set_width(count, width);
    let product = WordProduct { out, shape, x, y };
    if width == 1 {
        isa.run(product);
    } else {
        product.in_two_limbs(pairs.as_chunks_mut().0);
    }
    Ok(true)
}

/// Sets `words` to the entries modulo `2^64`. Returns the bits of the largest, unless it has more
/// than one limb.
#[inline(always)]
fn read(words: &mut [u64], entries: &[Entry]) -> Option<usize> {
    let mut all = 0;
    for (to, &entry) in words.iter_mut().zip(entries) {
        if entry.len() > 1 {
            return None;
        }
        let [magnitude, mask] = word(entry);
        all |= magnitude;
        *to = (magnitude ^ mask).wrapping_sub(mask);
    }
    Some((u64::BITS - all.leading_zeros()) as usize)
}

/// Matrices in two's complement. A sum past the end of a row is dropped, or overwritten by the next row.
struct WordProduct<'a> {
    out: &'a mut Matrix,
    shape: [usize; 3],
    x: &'a [u64],
    y: &'a [u64],
}

/// For sums that fit one limb.
impl Kernel for WordProduct<'_> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let [rows, inner, cols] = self.shape;
        let limbs = &mut self.out.entries.limbs[..];
        for i in 0..rows {
            let row = &self.x[i * inner..][..inner];
            for j in (0..cols).step_by(Vector::<u64, S>::LANES) {
                let mut sum = Vector::zero(simd);
                for (k, &x) in row.iter().enumerate() {
                    sum += Vector::splat(simd, x) * Vector::load(simd, &self.y[k * cols + j..]);
                }
                sum.store(&mut limbs[i * cols + j..]);
            }
        }
        for (limb, sign) in limbs.iter_mut().zip(&mut self.out.entries.signs) {
            (*sign, *limb) = ((*limb as i64) < 0, (*limb as i64).unsigned_abs());
        }
    }
}

impl WordProduct<'_> {
    /// For entries of at most 63 bits, and sums that fit two limbs. `pairs` is room for two columns.
    #[inline(never)]
    fn in_two_limbs(self, pairs: &mut [[u64; 2]]) {
        // With the number of terms known, their loop is unrolled.
        match pairs.len() {
            2 => self.two_columns_at_a_time(&mut pairs[..2]),
            3 => self.two_columns_at_a_time(&mut pairs[..3]),
            4 => self.two_columns_at_a_time(&mut pairs[..4]),
            _ => self.two_columns_at_a_time(pairs),
        }
    }

    #[inline(always)]
    fn two_columns_at_a_time(self, pairs: &mut [[u64; 2]]) {
        let [rows, _, cols] = self.shape;
        let wide = |x: u64| i128::from(x as i64);
        let slots = &mut self.out.entries.limbs.as_chunks_mut().0[..rows * cols];
        let signs = &mut self.out.entries.signs[..rows * cols];
        for j in (0..cols).step_by(2) {
            for (k, pair) in pairs.iter_mut().enumerate() {
                pair.copy_from_slice(&self.y[k * cols + j..][..2]);
            }
            for i in 0..rows {
                let mut sums = [0_i128; 2];
                for (&x, pair) in self.x[i * pairs.len()..][..pairs.len()].iter().zip(&*pairs) {
                    sums[0] += wide(x) * wide(pair[0]);
                    sums[1] = sums[1].wrapping_add(wide(x) * wide(pair[1]));
                }
                let mut write = |index: usize, sum: i128| {
                    let magnitude = sum.unsigned_abs();
                    signs[index] = sum < 0;
                    slots[index] = [magnitude as u64, (magnitude >> 64) as u64];
                };
                write(i * cols + j, sums[0]);
                if j + 1 < cols {
                    write(i * cols + j + 1, sums[1]);
                }
            }
        }
    }
}

/// For any entries of one limb. `words` is room for a row of `a` and all of `b`.
#[inline(never)]
fn in_three_limbs(
    out: &mut Matrix,
    [rows, inner, cols]: [usize; 3],
    [a, b]: [&[Entry]; 2],
    words: &mut [SignedWord],
) {
    let (row, columns) = words.split_at_mut(inner);
    for (k, entries) in b.chunks_exact(cols).enumerate() {
        for (j, &entry) in entries.iter().enumerate() {
            columns[j * inner + k] = word(entry);
        }
    }
    let slots = out.entries.limbs.as_chunks_mut().0;
    for i in 0..rows {
        for (to, &entry) in row.iter_mut().zip(&a[i * inner..]) {
            *to = word(entry);
        }
        for j in 0..cols {
            (out.entries.signs[i * cols + j], slots[i * cols + j]) =
                dot(row, &columns[j * inner..]);
        }
    }
}

/// The sign and the magnitude of a dot product. Signs are unpredictable, so none takes a branch.
type SignedSum = (bool, [u64; 3]);

/// A magnitude, and a mask of all ones if it is negative.
type SignedWord = [u64; 2];

#[inline]
fn word(entry: Entry) -> SignedWord {
    let magnitude = entry.magnitude().first().copied().unwrap_or(0);
    [magnitude, u64::from(entry.is_negative()).wrapping_neg()]
}

#[inline]
fn dot(a: &[SignedWord], b: &[SignedWord]) -> SignedSum {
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
