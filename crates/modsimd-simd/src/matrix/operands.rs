//! The matrices of one product, and the search for unreduced entries in them.

use crate::lane::IntLane;
use crate::simd::{Kernel, Simd};
use crate::vector::Vector;
use modsimd_core::Modulus;

/// Row-major matrices of the shape `[rows, inner, cols]`. Entries may be any words.
pub(super) struct Operands<'a, W> {
    pub(super) out: &'a mut [W],
    pub(super) a: &'a [W],
    pub(super) b: &'a [W],
    pub(super) shape: [usize; 3],
    pub(super) modulus: &'a Modulus<W>,
}

/// Some rows and columns of a matrix: `width` entries every `stride`, up to the end of `entries`.
#[derive(Clone, Copy)]
pub(super) struct Block<'a, W> {
    pub(super) entries: &'a [W],
    pub(super) stride: usize,
    pub(super) width: usize,
}

impl<'a, W> Block<'a, W> {
    #[inline(always)]
    pub(super) fn rows(self) -> impl Iterator<Item = &'a [W]> {
        self.entries
            .chunks(self.stride)
            .map(move |row| &row[..self.width])
    }
}

/// Whether some entry of a block is above `max`.
pub(super) struct Exceeds<'a, W> {
    pub(super) block: Block<'a, W>,
    pub(super) max: W,
}

impl<W: IntLane> Kernel for Exceeds<'_, W> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        if self.block.width == self.block.stride {
            return exceeds(simd, [self.block.entries], self.max);
        }
        exceeds(simd, self.block.rows(), self.max)
    }
}

/// Whether some entry of `runs` is above `max`.
#[inline(always)]
pub(super) fn exceeds<'a, W: IntLane, S: Simd>(
    simd: S,
    runs: impl IntoIterator<Item = &'a [W]>,
    max: W,
) -> bool {
    let max = Vector::splat(simd, max);
    let mut found = max.less(max);
    for run in runs {
        let vectors = run.chunks_exact(Vector::<W, S>::LANES);
        if !vectors.remainder().is_empty() {
            found |= max.less(Vector::load_partial(simd, vectors.remainder()));
        }
        for entries in vectors {
            found |= max.less(Vector::load(simd, entries));
        }
    }
    found.any()
}
