//! Tiles: the submatrices of a block's output that are computed at a time, to bound the memory.

use super::blocks::Lines;
use super::request::MatrixRequest;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::OutOfMemory;
use std::mem;

/// The tiles of one block, with the whole output.
#[derive(Debug)]
pub struct Tiles<'a, 'o, T> {
    /// The shape of the first tile. No other is larger.
    pub shape: [usize; 3],
    /// The largest entry of each matrix that takes part.
    pub sizes: [usize; 2],
    pub(super) request: &'a MatrixRequest<'a>,
    pub(super) lines: Lines<'a>,
    pub(super) out: &'a mut [&'o mut [T]],
}

/// Some rows and columns of a block, as two matrices of their own.
#[derive(Clone, Copy, Debug)]
pub struct Tile<'a> {
    lines: Lines<'a>,
    request: &'a MatrixRequest<'a>,
    sizes: [usize; 2],
}

impl<T> Tiles<'_, '_, T> {
    /// Calls `mul` on each tile, with its entries of the output row by row.
    ///
    /// # Errors
    /// What `mul` returns, or if an allocation fails before its first call.
    #[allow(clippy::type_complexity, reason = "it is the one callback")]
    pub fn each<E: From<OutOfMemory>>(
        self,
        scratch: &mut Scratch,
        mul: &mut dyn FnMut(Tile<'_>, &mut [&mut [T]], &mut Scratch) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self {
            request,
            sizes,
            out,
            ..
        } = self;
        let width = request.shape[2];
        let mut lease =
            scratch.list((0..self.shape[0] * self.shape[2]).map(|_| Default::default()))?;
        let (gathered, scratch) = lease.split();
        for rows in self.lines.rows.chunks(self.shape[0]) {
            for cols in self.lines.cols.chunks(self.shape[2]) {
                let gathered = &mut gathered[..rows.len() * cols.len()];
                let mut exchange = |gathered: &mut [_]| {
                    for (gathered, i) in gathered.chunks_mut(cols.len()).zip(rows) {
                        for (entry, j) in gathered.iter_mut().zip(cols) {
                            mem::swap(entry, &mut out[i * width + j]);
                        }
                    }
                };
                exchange(gathered);
                let lines = Lines {
                    rows,
                    cols,
                    ..self.lines
                };
                let result = mul(
                    Tile {
                        lines,
                        request,
                        sizes,
                    },
                    gathered,
                    scratch,
                );
                exchange(gathered);
                result?;
            }
        }
        Ok(())
    }
}

impl Tile<'_> {
    /// Rows, inner dimension and columns.
    #[inline]
    pub fn shape(&self) -> [usize; 3] {
        self.lines.shape()
    }

    /// Where entry `index` of the tile's left matrix, 0, or right one, 1, stands in the whole.
    /// `None` counts as zero: the entry's terms go one by one.
    #[inline]
    pub fn entry(&self, side: usize, index: usize) -> Option<usize> {
        let [down, across] = self.lines_of(side);
        self.locate(
            side,
            down[index / across.len()],
            across[index % across.len()],
        )
    }

    /// [`entry`](Self::entry) for each index in turn.
    #[inline]
    pub fn entries(&self, side: usize) -> impl Iterator<Item = Option<usize>> {
        let [down, across] = self.lines_of(side);
        down.iter()
            .flat_map(move |&row| across.iter().map(move |&col| self.locate(side, row, col)))
    }

    #[inline]
    fn lines_of(&self, side: usize) -> [&[usize]; 2] {
        let Lines { rows, inner, cols } = self.lines;
        if side == 0 {
            [rows, inner]
        } else {
            [inner, cols]
        }
    }

    #[inline]
    fn locate(&self, side: usize, row: usize, col: usize) -> Option<usize> {
        let index = row * self.request.shape[side + 1] + col;
        (self.request.sizes[side][index] <= self.sizes[side]).then_some(index)
    }
}
