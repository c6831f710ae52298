//! Cache-blocked matrix transposition, with each tile transposed in registers.

use crate::backend::float_state::FloatUse;
use crate::error::Error;
use crate::isa::Isa;
use crate::lane::Lane;
use crate::simd::{Kernel, Simd};
use crate::vector::Vector;
use bytemuck::{cast_slice, cast_slice_mut};

/// The side of a block, in entries. A block and its image take 256 KiB at most, on few enough pages
/// for the TLB.
const BLOCK: usize = 128;
/// The most lanes of 16 bits in a vector.
const MOST_LANES: usize = 32;

/// The transposition of row-major matrices of one shape. Entries of 16 bits and more move in vectors.
///
/// ```
/// let mut out = [0_u32; 6];
/// modsimd_simd::Transpose::new(2, 3).apply_into(&mut out, &[1, 2, 3, 4, 5, 6])?;
/// assert_eq!(out, [1, 4, 2, 5, 3, 6]);
/// # Ok::<(), modsimd_simd::Error>(())
/// ```
#[doc(alias("nmod_mat_transpose"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transpose {
    rows: usize,
    cols: usize,
    isa: Isa,
}

impl Transpose {
    /// For inputs of `rows` rows and `cols` columns, on the best instruction set.
    pub fn new(rows: usize, cols: usize) -> Self {
        Self {
            rows,
            cols,
            isa: Isa::best(),
        }
    }

    /// The same transposition on another instruction set.
    #[must_use]
    pub fn with_isa(self, isa: Isa) -> Self {
        Self { isa, ..self }
    }

    /// Writes the transpose of `input` to `out`. Entries of 8 bits are moved one by one.
    ///
    /// # Errors
    /// If a slice does not have `rows · cols` entries. Nothing is written then.
    pub fn apply_into<T: Lane>(&self, out: &mut [T], input: &[T]) -> Result<(), Error> {
        Error::check_shape("the input", input.len(), [self.rows, self.cols])?;
        Error::check_shape("the output", out.len(), [self.cols, self.rows])?;
        match size_of::<T>() {
            2 => self.apply_16(cast_slice_mut(out), cast_slice(input)),
            4 => self.apply_32(cast_slice_mut(out), cast_slice(input)),
            8 => self.apply_64(cast_slice_mut(out), cast_slice(input)),
            _ => self.on(out, input).one_by_one(),
        }
        Ok(())
    }

    #[inline(never)]
    fn apply_16(&self, out: &mut [u16], input: &[u16]) {
        self.isa.run(self.on(out, input));
    }

    #[inline(never)]
    fn apply_32(&self, out: &mut [u32], input: &[u32]) {
        self.isa.run(self.on(out, input));
    }

    #[inline(never)]
    fn apply_64(&self, out: &mut [u64], input: &[u64]) {
        self.isa.run(self.on(out, input));
    }

    fn on<'a, T>(&self, out: &'a mut [T], input: &'a [T]) -> TransposeKernel<'a, T> {
        TransposeKernel {
            out,
            input,
            rows: self.rows,
            cols: self.cols,
        }
    }
}

struct TransposeKernel<'a, T> {
    out: &'a mut [T],
    input: &'a [T],
    rows: usize,
    cols: usize,
}

impl<T: Lane> Kernel for TransposeKernel<'_, T> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) {
        let (lanes, rows, cols) = (Vector::<T, S>::LANES, self.rows, self.cols);
        if rows.max(cols) < lanes {
            return self.one_by_one();
        }
        if rows.min(cols) < lanes {
            return match rows.min(cols) {
                2 => self.thin::<S, 2>(simd),
                4 => self.thin::<S, 4>(simd),
                8 => self.thin::<S, 8>(simd),
                16 => self.thin::<S, 16>(simd),
                _ => self.one_by_one(),
            };
        }
        for left in (0..cols).step_by(BLOCK) {
            for top in (0..rows).step_by(BLOCK) {
                for col in (left..cols.min(left + BLOCK)).step_by(lanes) {
                    for row in (top..rows.min(top + BLOCK)).step_by(lanes) {
                        // A tile at the edge steps back, and overlaps its neighbour.
                        self.tile(simd, row.min(rows - lanes), col.min(cols - lanes));
                    }
                }
            }
        }
    }
}

impl<T: Lane> TransposeKernel<'_, T> {
    #[inline(always)]
    fn tile<S: Simd>(&mut self, simd: S, row: usize, col: usize) {
        let lanes = Vector::<T, S>::LANES;
        let mut tile = [Vector::zero(simd); MOST_LANES];
        for (i, vector) in tile[..lanes].iter_mut().enumerate() {
            *vector = Vector::load(simd, &self.input[(row + i) * self.cols + col..]);
        }
        interleave(&mut tile, lanes);
        for (i, vector) in tile[..lanes].iter().enumerate() {
            vector.store(&mut self.out[(col + i) * self.rows + row..]);
        }
    }

    /// For `SIDE` rows or columns, a power of two below the lanes. The other side fills a vector.
    #[inline(always)]
    fn thin<S: Simd, const SIDE: usize>(self, simd: S) {
        if const { SIDE >= Vector::<T, S>::LANES } {
            unreachable!("the matrix is thinner than a vector");
        }
        let lanes = Vector::<T, S>::LANES;
        let long = self.rows.max(self.cols);
        let mut tile = [Vector::zero(simd); SIDE];
        for start in (0..long).step_by(lanes) {
            let start = start.min(long - lanes);
            if self.rows == SIDE {
                for (i, vector) in tile.iter_mut().enumerate() {
                    *vector = Vector::load(simd, &self.input[i * long + start..]);
                }
                interleave(&mut tile, SIDE);
                let out = &mut self.out[start * SIDE..][..SIDE * lanes];
                for (i, vector) in tile.iter().enumerate() {
                    vector.store(&mut out[i * lanes..]);
                }
            } else {
                let input = &self.input[start * SIDE..][..SIDE * lanes];
                for (i, vector) in tile.iter_mut().enumerate() {
                    *vector = Vector::load(simd, &input[i * lanes..]);
                }
                deinterleave(&mut tile);
                for (i, vector) in tile.iter().enumerate() {
                    vector.store(&mut self.out[i * long + start..]);
                }
            }
        }
    }

    /// For the other matrices that are thinner than a vector.
    #[inline(never)]
    fn one_by_one(self) {
        let (rows, cols) = (self.rows, self.cols);
        if self.input.is_empty() {
            return;
        }
        for left in (0..cols).step_by(BLOCK) {
            let right = cols.min(left + BLOCK);
            for (row, entries) in self.input.chunks_exact(cols).enumerate() {
                let images = self.out[left * rows + row..].iter_mut().step_by(rows);
                for (image, &entry) in images.zip(&entries[left..right]) {
                    *image = entry;
                }
            }
        }
    }
}

/// Reorders the first `count` vectors, a power of two, to hold lane 0 of each, then lane 1 of each,
/// and so on. Zipping their two halves rotates the bits of each entry's index by one place.
#[inline(always)]
fn interleave<T: Lane, S: Simd, const N: usize>(tile: &mut [Vector<T, S>; N], count: usize) {
    for _ in 0..count.ilog2() {
        let before = *tile;
        for i in 0..count / 2 {
            (tile[2 * i], tile[2 * i + 1]) = before[i].zip(before[i + count / 2]);
        }
    }
}

/// Undoes [`interleave`] of all `N` vectors.
#[inline(always)]
fn deinterleave<T: Lane, S: Simd, const N: usize>(tile: &mut [Vector<T, S>; N]) {
    for _ in 0..N.ilog2() {
        let before = *tile;
        for i in 0..N / 2 {
            (tile[i], tile[i + N / 2]) = before[2 * i].unzip(before[2 * i + 1]);
        }
    }
}
