//! One tile of the quadratic product, with its sums held in registers.

use std::ops::Range;

use modsimd_simd::internal::FloatUse;
use modsimd_simd::{Kernel, Simd, Vector};

use crate::words::sums::narrow::{NarrowSums, WIDTH};
use crate::words::sums::wide::{Columns, HalfWordSums, IfmaSums, Reducer, SplitIfmaSums, WideSums};

/// How far past the last wanted coefficient a tile may read.
pub(super) const OVERREAD: usize = WIDTH;

/// Sets `sums` to the `len` coefficients of `short · padded` from `short.len() - 1` on, reduced.
pub(super) struct SchoolbookTile<'a, T> {
    /// Whole blocks.
    pub sums: &'a mut [T],
    pub len: usize,
    pub padded: &'a [T],
    /// Where `padded` is not zero.
    pub live: Range<usize>,
    pub short: &'a [T],
    pub reducer: &'a Reducer,
}

impl<T> SchoolbookTile<'_, T> {
    /// The terms, counted from the top of `short`, that reach `width` sums from `k`.
    #[inline(always)]
    fn terms(&self, k: usize, width: usize) -> Range<usize> {
        let end = self.live.end.saturating_sub(k).min(self.short.len());
        self.live.start.saturating_sub(k + width - 1).min(end)..end
    }

    #[inline(always)]
    fn factors(&self, terms: Range<usize>) -> &[T] {
        &self.short[self.short.len() - terms.end..self.short.len() - terms.start]
    }
}

impl Kernel for SchoolbookTile<'_, u32> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let folded = self.reducer.folded.as_ref().expect("the residues fit");
        let lanes = Vector::<u32, S>::LANES;
        for k in (0..self.len).step_by(WIDTH) {
            let terms = self.terms(k, WIDTH);
            let padded = &self.padded[k + terms.start..k + terms.end + WIDTH];
            let mut block = NarrowSums::new(simd, folded);
            block.add(self.factors(terms), padded);
            for i in 0..WIDTH / lanes {
                block.residues(i).store(&mut self.sums[k + i * lanes..]);
            }
        }
    }
}

impl Kernel for SchoolbookTile<'_, u64> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let reducer = self.reducer;
        if !S::HAS_IFMA {
            self.blocks::<S, 2>(simd, HalfWordSums(reducer));
        } else if reducer.bits <= IfmaSums::BITS {
            self.blocks::<S, 4>(simd, IfmaSums(reducer));
        } else {
            self.blocks::<S, 2>(simd, SplitIfmaSums(reducer));
        }
    }
}

impl SchoolbookTile<'_, u64> {
    /// `N` vectors at a time hide the latency of the sums; single ones waste less on the padding.
    #[inline(always)]
    fn blocks<S: Simd, const N: usize>(mut self, simd: S, sums: impl WideSums) {
        let lanes = Vector::<u64, S>::LANES;
        let mut k = 0;
        if self.short.len() > 2 * lanes {
            while k + (N - 1) * lanes < self.len {
                self.block::<S, N>(simd, sums, k);
                k += N * lanes;
            }
        }
        while k < self.len {
            self.block::<S, 1>(simd, sums, k);
            k += lanes;
        }
    }

    #[inline(always)]
    fn block<S: Simd, const N: usize>(&mut self, simd: S, sums: impl WideSums, k: usize) {
        let lanes = Vector::<u64, S>::LANES;
        let width = N * lanes;
        let mut columns = [[Vector::zero(simd); 3]; N];
        let Range { start: mut j, end } = self.terms(k, width);
        // Loads of two lanes seldom straddle a cache line.
        while N > 1 && lanes > 2 && j + 2 * lanes <= end {
            let factors = self.factors(j..j + 2 * lanes);
            add_pairs(simd, sums, &mut columns, &self.padded[k + j..], factors);
            j += 2 * lanes;
        }
        let windows = self.padded[k + j..].windows(width);
        for (&y, window) in self.factors(j..end).iter().rev().zip(windows) {
            let y = Vector::splat(simd, y);
            for (i, columns) in columns.iter_mut().enumerate() {
                *columns = sums.add(*columns, Vector::load(simd, &window[i * lanes..]), y);
            }
        }
        let out = &mut self.sums[k..k + width];
        for (i, columns) in columns.into_iter().enumerate() {
            sums.reduce_into(&mut out[i * lanes..][..lanes], columns);
        }
    }
}

/// Adds two vectors' worth of terms. The loads straddle cache lines and so set the pace; terms that
/// lie one vector apart share all but one of theirs.
#[inline(always)]
fn add_pairs<S: Simd, const N: usize>(
    simd: S,
    sums: impl WideSums,
    columns: &mut [Columns<S>; N],
    padded: &[u64],
    factors: &[u64],
) {
    let lanes = Vector::<u64, S>::LANES;
    let padded = &padded[..(N + 2) * lanes - 1];
    let factors = &factors[..2 * lanes];
    for j in 0..lanes {
        let y = Vector::splat(simd, factors[2 * lanes - 1 - j]);
        let next_y = Vector::splat(simd, factors[lanes - 1 - j]);
        let mut x = Vector::load(simd, &padded[j..]);
        for (i, columns) in columns.iter_mut().enumerate() {
            let next_x = Vector::load(simd, &padded[j + (i + 1) * lanes..]);
            *columns = sums.add(sums.add(*columns, x, y), next_x, next_y);
            x = next_x;
        }
    }
}
