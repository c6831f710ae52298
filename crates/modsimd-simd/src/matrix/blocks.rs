//! Cuts the operands into blocks that fit the caches, and packs them for the tiles.

use super::operands::{Exceeds, OperandBlock, Operands, Search};
use super::schemes::{DEPTH, TermScheme};
use super::tile::{self, HEIGHT, Strip};
use crate::backend::float_state::FloatUse;
use crate::isa::Isa;
use crate::lane::IntLane;
use crate::memory::allocate::OutOfMemory;
use crate::memory::scratch::Scratch;
use crate::simd::{Kernel, Simd};
use std::marker::PhantomData;
use std::ops::Range;

/// The limbs in one term of a block of `b`. The block takes 256 KiB, to stay in the second cache.
const BLOCK_WIDTH: usize = 128;
/// The panels of `a` that are packed at a time: 2 MiB.
const BLOCK_PANELS: usize = 176;

/// `out = a · b`, where no dimension is 0.
pub(super) fn multiply<M: TermScheme, W: IntLane>(
    isa: Isa,
    scheme: &M,
    operands: Operands<W>,
    scratch: &mut Scratch,
) -> Result<(), OutOfMemory> {
    let Operands {
        out,
        a,
        b,
        shape: [rows, inner, cols],
        modulus,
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
    // Entries are reduced only in the blocks that turn out to need it.
    let max = modulus.max_residue();
    let reduce = |entry| modulus.reduce(entry).to_u64();

    for row_block in ranges(0..rows, block_rows) {
        for terms in ranges(0..inner, depth) {
            let panels = || ranges(row_block.clone(), height);
            for (panel, packed) in panels().zip(packed_a.chunks_mut(terms.len())) {
                let block = OperandBlock {
                    entries: &a[panel.start * inner + terms.start..panel.end * inner],
                    stride: inner,
                    width: terms.len(),
                };
                if isa.run(Exceeds { block, max }) {
                    pack_a::<M, W>(packed, block, reduce);
                } else {
                    pack_a::<M, W>(packed, block, W::to_u64);
                }
            }
            for columns in ranges(0..cols, block_cols) {
                let stride = columns.len().next_multiple_of(width);
                let packed_b = &mut packed_b[..stride * M::B_LIMBS * terms.len()];
                let block = OperandBlock {
                    entries: &b[terms.start * cols + columns.start..terms.end * cols],
                    stride: cols,
                    width: columns.len(),
                };
                let pack = PackAndCheck::<M, W> {
                    packed: packed_b,
                    block,
                    max,
                    scheme: PhantomData,
                };
                if !isa.run(pack) {
                    for (term, row) in block.rows().enumerate() {
                        pack_b_row::<M, W>(packed_b, row, [term, terms.len()], width, &reduce);
                    }
                }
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

/// Packs the residues of up to a tile's rows. Past the last row, stale limbs feed sums that are
/// never read.
fn pack_a<M: TermScheme, W: IntLane>(
    packed: &mut [[u64; HEIGHT]],
    block: OperandBlock<W>,
    residue: impl Fn(W) -> u64,
) {
    for (i, row) in block.rows().enumerate().take(HEIGHT / M::A_LIMBS) {
        for (limbs, &entry) in packed.iter_mut().zip(row) {
            for limb in 0..M::A_LIMBS {
                limbs[i * M::A_LIMBS + limb] = M::a_limb(residue(entry), limb);
            }
        }
    }
}

/// Packs a block of `b` as it is, and returns whether no entry was above `max`.
struct PackAndCheck<'a, M, W> {
    packed: &'a mut [u64],
    block: OperandBlock<'a, W>,
    max: W,
    scheme: PhantomData<M>,
}

impl<M: TermScheme, W: IntLane> Kernel for PackAndCheck<'_, M, W> {
    type Output = bool;
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let Self {
            packed, block, max, ..
        } = self;
        let mut search = Search::new(simd, max);
        let depth = block.height();
        for (term, row) in block.rows().enumerate() {
            search.scan(row);
            pack_b_row::<M, W>(
                packed,
                row,
                [term, depth],
                tile::width_on::<M, S>(),
                &W::to_u64,
            );
        }
        !search.has_found()
    }
}

/// Packs the residues of row `term` of a block of `depth` rows, in tiles of `width` columns. Past the
/// last column, as in [`pack_a`].
#[inline(always)]
fn pack_b_row<M: TermScheme, W: IntLane>(
    packed: &mut [u64],
    row: &[W],
    [term, depth]: [usize; 2],
    width: usize,
    residue: &impl Fn(W) -> u64,
) {
    let whole = row.chunks_exact(width);
    let last = (whole.len(), whole.remainder());
    let start = |tile: usize| (tile * depth + term) * M::B_LIMBS * width;
    // Whole tiles go apart, so that the compiler knows their length.
    for (tile, entries) in whole.enumerate() {
        pack_limbs::<M, W>(&mut packed[start(tile)..], entries, width, residue);
    }
    if let (tile, entries @ [_, ..]) = last {
        pack_limbs::<M, W>(&mut packed[start(tile)..], entries, width, residue);
    }
}

#[inline(always)]
fn pack_limbs<M: TermScheme, W: IntLane>(
    packed: &mut [u64],
    entries: &[W],
    width: usize,
    residue: &impl Fn(W) -> u64,
) {
    for limb in 0..M::B_LIMBS {
        convert(&mut packed[limb * width..][..width], entries, |entry| {
            M::b_limb(residue(entry), limb)
        });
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
