//! One tile of the quadratic product, with its sums held in registers.

use std::ops::Range;

use modsimd_simd::{Kernel, Simd, Vector};

use crate::mul::schoolbook::sums::{Columns, Halves, Ifma, IfmaSplit, Narrow, Reducer, Sums};

/// How far past the last wanted coefficient a tile may read: one vector.
pub(super) const OVERREAD: usize = 8;

/// Sets `sums[k]` to the sum of `reversed[j] · padded[k + j]`, reduced, for `k < len`.
pub(super) struct Tile<'a> {
    /// Whole vectors.
    pub sums: &'a mut [u64],
    pub len: usize,
    pub padded: &'a [u64],
    /// Where `padded` is not zero.
    pub live: Range<usize>,
    pub reversed: &'a [u64],
    pub reducer: &'a Reducer,
}

impl Kernel for Tile<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let reducer = self.reducer;
        if let Some(folded) = &reducer.folded {
            self.blocks::<S, 4>(simd, Narrow(folded));
        } else if !S::HAS_IFMA {
            self.blocks::<S, 2>(simd, Halves(reducer));
        } else if reducer.bits <= Ifma::BITS {
            self.blocks::<S, 4>(simd, Ifma(reducer));
        } else {
            self.blocks::<S, 2>(simd, IfmaSplit(reducer));
        }
    }
}

impl Tile<'_> {
    /// `N` vectors at a time hide the latency of the sums; single ones waste less on the padding.
    #[inline(always)]
    fn blocks<S: Simd, const N: usize>(mut self, simd: S, sums: impl Sums) {
        let lanes = Vector::<u64, S>::LANES;
        let mut k = 0;
        if self.reversed.len() > 2 * lanes {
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
    fn block<S: Simd, const N: usize>(&mut self, simd: S, sums: impl Sums, k: usize) {
        let lanes = Vector::<u64, S>::LANES;
        let width = N * lanes;
        let mut columns = [[Vector::zero(simd); 3]; N];
        let end = self.live.end.saturating_sub(k).min(self.reversed.len());
        let mut j = self.live.start.saturating_sub(k + width - 1);
        // Loads of two lanes seldom straddle a cache line.
        let pairs = N > 1 && lanes > 2;
        let mut run = sums.terms_between_folds();
        if pairs && run > 2 * lanes {
            run -= run % (2 * lanes);
        }
        while j < end {
            let stop = end.min(j + run);
            while pairs && j + 2 * lanes <= stop {
                add_pairs(
                    simd,
                    sums,
                    &mut columns,
                    &self.padded[k + j..],
                    &self.reversed[j..],
                );
                j += 2 * lanes;
            }
            let windows = self.padded[k + j..].windows(width);
            for (&y, window) in self.reversed[j..stop].iter().zip(windows) {
                let y = sums.splat(simd, y);
                for (i, columns) in columns.iter_mut().enumerate() {
                    *columns = sums.add(*columns, Vector::load(simd, &window[i * lanes..]), y);
                }
            }
            j = stop;
            if j < end {
                for columns in &mut columns {
                    *columns = sums.fold(*columns);
                }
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
    sums: impl Sums,
    columns: &mut [Columns<S>; N],
    padded: &[u64],
    reversed: &[u64],
) {
    let lanes = Vector::<u64, S>::LANES;
    let (padded, reversed) = (&padded[..(N + 2) * lanes - 1], &reversed[..2 * lanes]);
    for j in 0..lanes {
        let (y, next_y) = (
            sums.splat(simd, reversed[j]),
            sums.splat(simd, reversed[j + lanes]),
        );
        let mut x = Vector::load(simd, &padded[j..]);
        for (i, columns) in columns.iter_mut().enumerate() {
            let next_x = Vector::load(simd, &padded[j + (i + 1) * lanes..]);
            *columns = sums.add(sums.add(*columns, x, y), next_x, next_y);
            x = next_x;
        }
    }
}
