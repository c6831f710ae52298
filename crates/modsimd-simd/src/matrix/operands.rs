//! The matrices of one product, and the search for unreduced entries in them.

use crate::backend::float_state::FloatUse;
use crate::lane::IntLane;
use crate::simd::{Kernel, Simd};
use crate::vector::{Mask, Vector};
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
pub(super) struct OperandBlock<'a, W> {
    pub(super) entries: &'a [W],
    pub(super) stride: usize,
    pub(super) width: usize,
}

impl<'a, W> OperandBlock<'a, W> {
    #[inline(always)]
    pub(super) fn height(self) -> usize {
        self.entries.len().div_ceil(self.stride)
    }

    #[inline(always)]
    pub(super) fn rows(self) -> impl Iterator<Item = &'a [W]> {
        self.entries
            .chunks(self.stride)
            .map(move |row| &row[..self.width])
    }
}

/// Whether some entry of a block is above `max`.
pub(super) struct Exceeds<'a, W> {
    pub(super) block: OperandBlock<'a, W>,
    pub(super) max: W,
}

impl<W: IntLane> Kernel for Exceeds<'_, W> {
    type Output = bool;
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let mut search = Search::new(simd, self.max);
        if self.block.width == self.block.stride {
            search.scan(self.block.entries);
        } else {
            for row in self.block.rows() {
                search.scan(row);
            }
        }
        search.has_found()
    }
}

/// A search for an entry above `max`.
pub(super) struct Search<W: IntLane, S: Simd> {
    max: Vector<W, S>,
    found: Mask<W, S>,
}

impl<W: IntLane, S: Simd> Search<W, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, max: W) -> Self {
        let max = Vector::splat(simd, max);
        Self {
            max,
            found: max.less(max),
        }
    }

    #[inline(always)]
    pub(super) fn scan(&mut self, entries: &[W]) {
        let simd = self.max.simd();
        let vectors = entries.chunks_exact(Vector::<W, S>::LANES);
        if !vectors.remainder().is_empty() {
            self.found |= self
                .max
                .less(Vector::load_partial(simd, vectors.remainder()));
        }
        for entries in vectors {
            self.found |= self.max.less(Vector::load(simd, entries));
        }
    }

    #[inline(always)]
    pub(super) fn has_found(self) -> bool {
        self.found.any()
    }
}
