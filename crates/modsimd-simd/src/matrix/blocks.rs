//! Cuts the operands into blocks that fit the caches, and packs them for the tiles.

use super::schemes::{DEPTH, Scheme};
use super::tile::{self, HEIGHT, Strip};
use crate::isa::Isa;
use crate::lane::IntLane;
use crate::memory::allocate::OutOfMemory;
use crate::memory::scratch::Scratch;
use std::ops::Range;

/// The limbs in one term of a block of `b`. The block takes 256 KiB, to stay in the second cache.
const BLOCK_WIDTH: usize = 128;
/// The panels of `a` that are packed at a time: 2 MiB.
const BLOCK_PANELS: usize = 176;

/// Row-major matrices of the shape `[rows, inner, cols]`.
pub(super) struct Operands<'a, W> {
    pub(super) out: &'a mut [W],
    pub(super) a: &'a [W],
    pub(super) b: &'a [W],
    pub(super) shape: [usize; 3],
    pub(super) scratch: &'a mut Scratch,
}

/// `out = a · b`, where no dimension is 0.
pub(super) fn multiply<M: Scheme, W: IntLane>(
    isa: Isa,
    scheme: &M,
    operands: Operands<W>,
) -> Result<(), OutOfMemory> {
    let Operands {
        out,
        a,
        b,
        shape: [rows, inner, cols],
        scratch,
    } = operands;
    let (height, width) = (HEIGHT / M::A_LIMBS, tile::width::<M>(isa));
    let depth = inner.div_ceil(inner.div_ceil(DEPTH));
    let block_rows = rows.next_multiple_of(height).min(BLOCK_PANELS * height);
    let block_cols = cols.next_multiple_of(width).min(BLOCK_WIDTH / M::B_LIMBS);
    let (b_len, strip_len) = (block_cols * M::B_LIMBS * depth, height * block_cols);
    let memory = scratch.take(b_len + strip_len + block_rows / height * depth * HEIGHT)?;
    let (packed_b, rest) = memory.split_at_mut(b_len);
    let (strip, packed_a) = rest.split_at_mut(strip_len);
    let packed_a = packed_a.as_chunks_mut::<HEIGHT>().0;

    for row_block in ranges(0..rows, block_rows) {
        for terms in ranges(0..inner, depth) {
            let panels = || ranges(row_block.clone(), height);
            for (panel, packed) in panels().zip(packed_a.chunks_mut(terms.len())) {
                pack_a::<M, W>(
                    packed,
                    &a[panel.start * inner..panel.end * inner],
                    inner,
                    terms.start,
                );
            }
            for columns in ranges(0..cols, block_cols) {
                let stride = columns.len().next_multiple_of(width);
                let packed_b = &mut packed_b[..stride * M::B_LIMBS * terms.len()];
                pack_b::<M, W>(
                    packed_b,
                    &b[terms.start * cols..terms.end * cols],
                    cols,
                    &columns,
                    width,
                );
                let strip = &mut strip[..height * stride];
                for (panel, a) in panels().zip(packed_a.chunks(terms.len())) {
                    let out = &mut out[panel.start * cols..panel.end * cols];
                    strip.fill(0);
                    if terms.start > 0 {
                        for (wide, row) in strip.chunks_mut(stride).zip(out.chunks(cols)) {
                            convert(wide, &row[columns.clone()], W::to_u64);
                        }
                    }
                    isa.run(Strip {
                        scheme,
                        a,
                        b: packed_b,
                        out: strip,
                    });
                    for (row, wide) in out.chunks_mut(cols).zip(strip.chunks(stride)) {
                        convert(&mut row[columns.clone()], wide, W::from_u64);
                    }
                }
            }
        }
    }
    Ok(())
}

/// Packs the terms from `start` on of up to a tile's rows. Past the last row, stale limbs feed sums
/// that are never read.
fn pack_a<M: Scheme, W: IntLane>(
    packed: &mut [[u64; HEIGHT]],
    rows: &[W],
    inner: usize,
    start: usize,
) {
    for (i, row) in rows.chunks(inner).enumerate().take(HEIGHT / M::A_LIMBS) {
        for (limbs, entry) in packed.iter_mut().zip(&row[start..]) {
            for limb in 0..M::A_LIMBS {
                limbs[i * M::A_LIMBS + limb] = M::a_limb(entry.to_u64(), limb);
            }
        }
    }
}

/// Packs some `columns` of `rows`, tile by tile. Past the last column, as in [`pack_a`].
fn pack_b<M: Scheme, W: IntLane>(
    packed: &mut [u64],
    rows: &[W],
    cols: usize,
    columns: &Range<usize>,
    width: usize,
) {
    let depth = rows.len() / cols;
    for (term, row) in rows.chunks(cols).enumerate() {
        for (tile, entries) in row[columns.clone()].chunks(width).enumerate() {
            for limb in 0..M::B_LIMBS {
                let at = ((tile * depth + term) * M::B_LIMBS + limb) * width;
                convert(&mut packed[at..], entries, |entry| {
                    M::b_limb(entry.to_u64(), limb)
                });
            }
        }
    }
}

#[inline(always)]
fn convert<T: Copy, U>(out: &mut [U], values: &[T], f: impl Fn(T) -> U) {
    for (slot, &value) in out.iter_mut().zip(values) {
        *slot = f(value);
    }
}

fn ranges(whole: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    let end = whole.end;
    whole
        .step_by(len)
        .map(move |start| start..end.min(start + len))
}
