//! One tile of the quadratic product, with its sums held in registers.

use std::ops::Range;

use modsimd_simd::{Kernel, Simd, Vector};

use crate::schoolbook::sums::{Halves, Ifma, IfmaSplit, Narrow, Reducer, Sums};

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
        if reducer.bits <= Narrow::BITS {
            self.blocks::<S, 4>(simd, Narrow(reducer));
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
        while j < end {
            let stop = end.min(j + sums.terms_between_folds());
            let windows = self.padded[k + j..].windows(width);
            for (&y, window) in self.reversed[j..stop].iter().zip(windows) {
                let y = Vector::splat(simd, y);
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
