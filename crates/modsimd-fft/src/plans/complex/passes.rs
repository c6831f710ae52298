//! The kernel of `ComplexFft`: a first pass from the caller's slice into scratch, passes in place,
//! and a last pass back that also restores the natural order.

use super::tables::FftTables;
use crate::kernels::complex::butterfly::transform;
use crate::kernels::complex::passes::in_place;
use crate::kernels::complex::row::{Row, Slot, transpose};
use crate::kernels::complex::tables::{Pass, Shape};
use bytemuck::cast_slice;
use modsimd_simd::{Kernel, Simd, Vector};
use num_complex::Complex64;

/// The points that go through all remaining passes together: 16 KiB, to stay in L1.
const TILE: usize = 1024;

/// Radix 8 needs 16 registers for its rows alone.
const fn radix<S: Simd>() -> usize {
    if S::REGISTERS >= 32 { 8 } else { 4 }
}

/// Asks an instruction set for its [`Shape`].
pub(super) struct QueryShape;

impl Kernel for QueryShape {
    type Output = Shape;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Shape {
        Shape {
            lanes: Row::<S>::LANES,
            radix: radix::<S>(),
        }
    }
}

/// One transform of `data`. `work` is as long.
pub(super) struct FftKernel<'a> {
    pub tables: &'a FftTables,
    pub data: &'a mut [Complex64],
    pub work: &'a mut [Complex64],
    /// -1 conjugates the input and the output, which makes the transform the inverse one.
    pub sign: f64,
    pub scale: f64,
}

impl Kernel for FftKernel<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        if const { Row::<S>::LANES == 8 } {
            self.passes::<S, 8>(simd);
        } else if const { Row::<S>::LANES == 4 } {
            self.passes::<S, 4>(simd);
        } else {
            self.passes::<S, 2>(simd);
        }
    }
}

impl FftKernel<'_> {
    #[inline(always)]
    fn passes<S: Simd, const L: usize>(self, simd: S) {
        let data = self.data.as_chunks_mut::<L>().0;
        let work = self.work.as_chunks_mut().0;
        if const { radix::<S>() == 8 } {
            first_pass::<S, L, 8>(simd, work, data, self.sign);
        } else {
            first_pass::<S, L, 4>(simd, work, data, self.sign);
        }
        middle_passes(simd, &self.tables.passes, work);
        let scale = Row::splat(simd, self.scale, self.scale * self.sign);
        last_pass(simd, self.tables, data, work, scale);
    }
}

#[inline(always)]
fn first_pass<S: Simd, const L: usize, const R: usize>(
    simd: S,
    work: &mut [Slot<L>],
    data: &[Slot<L>],
    sign: f64,
) {
    let sign = Vector::splat(simd, sign);
    let count = data.len() / R;
    let work = &mut work[..data.len()];
    for i in 0..count {
        let mut rows = [Row::splat(simd, 0.0, 0.0); R];
        for j in 0..R {
            let pairs = Row::load(simd, &data[j * count + i]);
            let (re, im) = pairs.re.unzip(pairs.im);
            rows[j] = Row { re, im: im * sign };
        }
        transform(&mut rows);
        for j in 0..R {
            rows[j].store(&mut work[j * count + i]);
        }
    }
}

/// Depth first: each tile is finished once the larger blocks that start with it are split.
#[inline(always)]
fn middle_passes<S: Simd, const L: usize>(simd: S, passes: &[Pass], work: &mut [Slot<L>]) {
    let (tile, mut start) = (work.len().min(TILE / L), 0);
    while start < work.len() {
        for pass in passes {
            if start & (pass.block_rows - 1) != 0 {
                continue;
            }
            let blocks = &mut work[start..][..tile.max(pass.block_rows)];
            let first = start >> pass.block_rows.trailing_zeros();
            match pass.radix {
                2 => in_place::<S, L, true, 2>(simd, pass, first, blocks),
                8 if const { radix::<S>() == 8 } => {
                    in_place::<S, L, true, 8>(simd, pass, first, blocks)
                }
                _ => in_place::<S, L, true, 4>(simd, pass, first, blocks),
            }
        }
        start += tile;
    }
}

/// Gathers the rows of `L` consecutive frequencies and splits them into single values, which come
/// out in natural order.
#[inline(always)]
fn last_pass<S: Simd, const L: usize>(
    simd: S,
    tables: &FftTables,
    data: &mut [Slot<L>],
    work: &[Slot<L>],
    scale: Row<S>,
) {
    let positions = tables.positions.as_chunks::<L>().0;
    let roots: &[Slot<L>] = cast_slice(&tables.last_roots);
    for (i, roots) in (0..positions.len()).zip(roots.chunks_exact(L - 1)) {
        let mut rows = [scale; L];
        for j in 0..L {
            rows[j] = Row::load(simd, &work[positions[i][j] as usize]);
        }
        transpose(&mut rows);
        for j in 1..L {
            rows[j] = rows[j] * Row::load(simd, &roots[j - 1]);
        }
        transform(&mut rows);
        for j in 0..L {
            let (re, im) = (rows[j].re * scale.re).zip(rows[j].im * scale.im);
            Row { re, im }.store(&mut data[j * positions.len() + i]);
        }
    }
}
