//! The input of an FFT product: words split into small balanced digits, and the norm of those.

use super::passes::{RowKernel, doubles};
use bytemuck::cast_slice;
use modsimd_simd::{Simd, Vector};

/// Splits limbs into balanced digits of 16 bits, from `-2^15` to `2^15`.
///
/// A chunk whose top bit is set is read as negative, and the next digit is one larger, so no carry
/// propagates. `below` is the limb before the first.
pub(crate) struct CutLimbs<'a> {
    /// Four for each limb, of which there is at least one.
    pub digits: &'a mut [i32],
    pub limbs: &'a [u64],
    pub below: u64,
}

impl RowKernel for CutLimbs<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, _: S) {
        let chunks: &[i16] = cast_slice(self.limbs);
        let digits = &mut self.digits[..chunks.len()];
        digits[0] = i32::from(chunks[0]) + (self.below >> 63) as i32;
        // The ranges overlap, so that each fills whole vectors and the long one is aligned.
        let len = chunks.len();
        let ranges = [
            1..len.min(65),
            64..len / 64 * 64,
            len.saturating_sub(64).max(1)..len,
        ];
        for range in ranges {
            if range.is_empty() {
                continue;
            }
            let pairs = chunks[range.clone()].iter().zip(&chunks[range.start - 1..]);
            for (digit, (&chunk, &below)) in digits[range].iter_mut().zip(pairs) {
                *digit = i32::from(chunk) - i32::from(below >> 15);
            }
        }
    }
}

/// The balanced representative of `residue` modulo `largest + 1`.
#[inline(always)]
fn centred(residue: u32, largest: u32) -> i32 {
    let modulus = largest.wrapping_add(1);
    residue.wrapping_sub(if residue > largest / 2 { modulus } else { 0 }) as i32
}

/// Balances residues, and packs each pair as `first + second·2^shift`. Returns the same as
/// [`CutResidues`].
pub(crate) struct JoinPairs<'a> {
    pub digits: &'a mut [i32],
    pub residues: &'a [u32],
    pub largest: u32,
    pub shift: u32,
}

impl RowKernel for JoinPairs<'_> {
    type Output = u32;

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, _: S) -> u32 {
        let (pairs, rest) = self.residues.as_chunks();
        let mut largest = 0;
        for (digit, &[x, y]) in self.digits.iter_mut().zip(pairs) {
            largest = largest.max(x.max(y));
            *digit = centred(x, self.largest).wrapping_add(centred(y, self.largest) << self.shift);
        }
        if let &[x] = rest {
            largest = largest.max(x);
            self.digits[pairs.len()] = centred(x, self.largest);
        }
        largest
    }
}

/// Balances residues, and splits them at bit `shift` unless `high` is empty. Returns the largest
/// word: if that is not reduced, the digits are invalid.
pub(crate) struct CutResidues<'a> {
    pub low: &'a mut [i32],
    pub high: &'a mut [i32],
    pub residues: &'a [u32],
    /// One less than the modulus.
    pub largest: u32,
    pub shift: u32,
}

impl RowKernel for CutResidues<'_> {
    type Output = u32;

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, _: S) -> u32 {
        let shift = self.shift;
        let mut largest = 0;
        if self.high.is_empty() {
            for (low, &x) in self.low.iter_mut().zip(self.residues) {
                largest = largest.max(x);
                *low = centred(x, self.largest);
            }
        }
        for ((low, high), &x) in self.low.iter_mut().zip(self.high).zip(self.residues) {
            largest = largest.max(x);
            *low = centred(x, self.largest) << (32 - shift) >> (32 - shift);
            *high = (centred(x, self.largest) >> shift) - (*low >> 31);
        }
        largest
    }
}

/// The sum of the squares of digits, whose number is a multiple of four vectors. It is exact
/// while it is below `2^53`.
pub(crate) struct SumOfSquares<'a>(pub &'a [i32]);

impl RowKernel for SumOfSquares<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, simd: S) -> f64 {
        let mut sums = [Vector::zero(simd); 4];
        let (groups, rest) = self.0.as_chunks::<L>().0.as_chunks::<4>();
        assert!(rest.is_empty());
        for group in groups {
            for i in 0..4 {
                let x = doubles(simd, &group[i]);
                sums[i] = x.mul_add(x, sums[i]);
            }
        }
        (sums[0] + sums[1] + sums[2] + sums[3]).lanes().iter().sum()
    }
}

/// Truncates `words` to 32 bits. Returns whether they all fitted.
pub(crate) struct Narrow<'a> {
    pub out: &'a mut [u32],
    pub words: &'a [u64],
}

impl RowKernel for Narrow<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, _: S) -> bool {
        let mut all = 0;
        for (out, &word) in self.out.iter_mut().zip(self.words) {
            all |= word;
            *out = word as u32;
        }
        all >> 32 == 0
    }
}
