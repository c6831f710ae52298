//! The output of an FFT product: doubles rounded to integers, and recombined into residues or limbs.

use super::passes::RowKernel;
use modsimd_simd::{IntLane, Simd, Vector};

/// Adding this rounds a value below `2^51` to an integer, which then stands in the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// Rounds a value below `2^51` to the nearest integer, without a call.
#[inline(always)]
pub(crate) fn nearest(x: f64) -> f64 {
    (x + ROUNDER) - ROUNDER
}

/// One part, real or imaginary, of consecutive rows, each to be divided by `len`.
#[derive(Clone, Copy)]
pub(crate) struct RoundedParts<'a> {
    /// Starts at the first row.
    pub rows: &'a [f64],
    pub is_imaginary: bool,
    pub len: usize,
}

impl<'a> RoundedParts<'a> {
    /// `count` groups of `N` rows.
    #[inline(always)]
    fn groups<const L: usize, const N: usize>(self, count: usize) -> &'a [[[[f64; L]; 2]; N]] {
        &self.rows.as_chunks().0.as_chunks().0.as_chunks().0[..count]
    }

    /// `1 / len`, which is inexact, and so is computed within the kernel's rounding mode.
    #[inline(always)]
    fn scale(self) -> f64 {
        1.0 / self.len as i64 as f64
    }

    /// The integers of one row, plus `rounder`.
    #[inline(always)]
    fn round<S: Simd, const L: usize>(
        self,
        row: &[[f64; L]; 2],
        scale: f64,
        rounder: Vector<f64, S>,
    ) -> Vector<f64, S> {
        let simd = rounder.simd();
        Vector::load(simd, &row[usize::from(self.is_imaginary)])
            .mul_add(Vector::splat(simd, scale), rounder)
    }
}

/// Sets `out`, whole vectors, to `Σ planes[k]·2^(k·shift)` modulo `modulus`.
///
/// # Bounds
/// Needs integers below `2^47`, a modulus of at most `2^32`, and `shift <= 16`.
pub(crate) struct ToResidues<'a, const PLANES: usize> {
    pub out: &'a mut [u32],
    pub planes: [RoundedParts<'a>; PLANES],
    pub modulus: f64,
    pub shift: u32,
}

impl<const PLANES: usize> RowKernel for ToResidues<'_, PLANES> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, simd: S) {
        let rounder = Vector::splat(simd, ROUNDER);
        let scale = self.planes[0].scale();
        let base = Vector::splat(simd, f64::from(1_u32 << self.shift));
        let modulus = Vector::splat(simd, self.modulus);
        let inverse = Vector::splat(simd, 1.0 / self.modulus);
        let half = inverse * Vector::splat(simd, 0.5);
        let count = self.out.len() / (2 * L);
        let mut groups = [&[][..]; PLANES];
        for k in 0..PLANES {
            groups[k] = self.planes[k].groups::<L, 2>(count);
        }
        for (i, out) in (0..count).zip(self.out.chunks_exact_mut(2 * L)) {
            // Residues, plus `rounder`.
            let mut pair = [rounder; 2];
            for (j, residue) in pair.iter_mut().enumerate() {
                for k in (0..PLANES).rev() {
                    let mut x = self.planes[0].round(&groups[k][i][j], scale, rounder);
                    if k + 1 < PLANES {
                        x = (*residue - rounder).mul_add(base, x);
                    }
                    // `(x + 1/2) / modulus` is too far from an integer for its floor to be missed.
                    let quotient = (x - rounder).mul_add(inverse, half).floor();
                    *residue = (-quotient).mul_add(modulus, x);
                }
            }
            pair[0].cast::<u32>().unzip(pair[1].cast()).0.store(out);
        }
    }
}

/// The most integers that [`FromPairs`] takes.
pub(crate) const PAIRS_RUN: usize = 512;

/// Unpacks a product of packed pairs. Each integer has three signed fields of `shift` bits: a part of
/// an even coefficient, the next coefficient, and a part of the one after. Sets `out`, whole vectors,
/// to the coefficients modulo `modulus`.
///
/// # Bounds
/// Needs fields below `2^(shift - 1)` in absolute value, `shift <= 16`, and a modulus below `2^12`.
pub(crate) struct FromPairs<'a> {
    pub out: &'a mut [u32],
    pub parts: RoundedParts<'a>,
    /// The value before the first of `parts`.
    pub below: f64,
    pub buffer: &'a mut [u64; PAIRS_RUN + 8],
    pub modulus: u32,
    pub shift: u32,
}

impl RowKernel for FromPairs<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, simd: S) {
        let Self {
            modulus,
            shift,
            buffer,
            ..
        } = self;
        // Half of its range is added to each field, which makes it positive.
        let half = 1_u32 << (shift - 1);
        let rounder = ROUNDER + (u64::from(half) * (1 + (1 << shift) + (1 << (2 * shift)))) as f64;
        let count = self.out.len() / (2 * L);
        let scale = self.parts.scale();
        buffer[L - 1] = self.below.mul_add(scale, rounder).to_bits();
        let rounder = Vector::splat(simd, rounder);
        for ([row], to) in self
            .parts
            .groups::<L, 1>(count)
            .iter()
            .zip(buffer[L..].chunks_exact_mut(L))
        {
            self.parts.round(row, scale, rounder).cast().store(to);
        }

        let mask = Vector::splat(simd, (1_u64 << shift) - 1);
        // Adding these makes the bias a multiple of the modulus.
        let [even, odd] = [2 * half, half].map(|bias| u64::from(modulus - bias % modulus));
        let unbias = Vector::splat(simd, even | odd << 32).cast::<u32>();
        let inverse = Vector::splat(simd, (1_u32 << 31).div_ceil(modulus));
        let modulus = Vector::splat(simd, modulus);
        for (i, out) in self.out.chunks_exact_mut(2 * L).enumerate() {
            let window = &buffer[i * L + L - 1..][..L + 1];
            let below = Vector::load(simd, window);
            let fields = Vector::load(simd, &window[1..]);
            let even = (fields & mask) + (below >> (2 * shift) & mask);
            let x = even.join_low_halves(fields >> shift & mask) + unbias;
            (x - (x + x).mul_high(inverse) * modulus).store(out);
        }
    }
}

/// Copies residues to words of the caller's width.
pub(crate) struct Resize<'a, W> {
    pub out: &'a mut [W],
    pub residues: &'a [u32],
}

impl<W: IntLane> RowKernel for Resize<'_, W> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, _: S) {
        for (out, &residue) in self.out.iter_mut().zip(self.residues) {
            *out = W::from_u64(residue.into());
        }
    }
}

/// What [`ToLimbs`] adds to each integer to make it positive. As it is `2^31·(2^16 - 1)`, all of
/// them together only take [`BIAS_CARRY`] from the first limb and add it past the last.
const BIAS: u64 = BIAS_CARRY * 0xffff;
pub(crate) const BIAS_CARRY: u64 = 1 << 31;

/// Evaluates each four integers, plus [`BIAS`], at `2^16`, which gives a low and a high limb.
///
/// # Bounds
/// Needs integers of at most `2^47 - 2^32`, and whole vectors of limbs.
pub(crate) struct ToLimbs<'a> {
    pub low: &'a mut [u64],
    pub high: &'a mut [u64],
    pub parts: RoundedParts<'a>,
}

impl RowKernel for ToLimbs<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, simd: S) {
        let rounder = Vector::splat(simd, ROUNDER + BIAS as f64);
        // The bits of `ROUNDER` are all above the 48th, so a shift by 16 drops them.
        let exponent = Vector::splat(simd, ROUNDER.to_bits());
        let scale = self.parts.scale();
        let low = self.low.as_chunks_mut::<L>().0;
        let high = &mut self.high.as_chunks_mut::<L>().0[..low.len()];
        let groups = self.parts.groups::<L, 4>(low.len());
        for i in 0..low.len() {
            let mut pairs = [exponent; 2];
            for (j, pair) in pairs.iter_mut().enumerate() {
                let first = self
                    .parts
                    .round(&groups[i][2 * j], scale, rounder)
                    .cast::<u64>();
                let second = self
                    .parts
                    .round(&groups[i][2 * j + 1], scale, rounder)
                    .cast();
                let (even, odd) = first.unzip(second);
                *pair = even - exponent + (odd << 16);
            }
            let (even, odd) = pairs[0].unzip(pairs[1]);
            (even + (odd << 32)).store(&mut low[i]);
            ((odd + (even >> 32)) >> 32).store(&mut high[i]);
        }
    }
}
