//! Products with few rows, terms or columns, for which packing and whole tiles would be wasted.

use super::operands::{Exceeds, OperandBlock, Operands};
use super::schemes::fits_folded;
use crate::isa::Isa;
use crate::lane::IntLane;
use crate::level::Level;
use crate::memory::allocate::OutOfMemory;
use crate::memory::scratch::Scratch;
use crate::slices::Slices;
use crate::slices::dot::{RUN, dots};

/// A way to multiply without tiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ThinMethod {
    /// [`by_rows`].
    Rows,
    /// [`by_columns`].
    Columns,
    /// Scalar code.
    Entries,
}

impl ThinMethod {
    /// The method that beats tiles for a modulus of `bits` in words of `W`, if there is one. The
    /// thresholds were measured on Zen 5, and lean towards tiles.
    pub(super) fn choose<W: IntLane>(
        level: Level,
        bits: u32,
        [rows, inner, cols]: [usize; 3],
    ) -> Option<Self> {
        // Otherwise a tile reduces each entry of the result in scalar code, which few terms do not repay.
        let has_fast_tiles = fits_folded(level, bits);
        // Whether scaling and dot products fill vectors as well as a tile does.
        let has_fast_slices = match W::BITS {
            64 => level.has_fma() && bits <= 50 && (!has_fast_tiles || level.has_ifma()),
            _ => level != Level::Portable,
        };
        let (most_rows, most_terms) = match (cols, has_fast_tiles) {
            (..32, _) => (0, 0),
            (..256, true) => (0, 1),
            (..256, false) => (0, 2),
            (_, true) if !has_fast_slices => (0, 1),
            (_, false) if level.has_fma() && inner <= 16 => (4, 8),
            (_, true) if level.has_fma() && inner <= 16 => (4, 4),
            _ => (1 + usize::from(has_fast_slices), 4),
        };
        let has_long_columns = match cols {
            ..=2 => inner >= 32,
            3..=4 => inner >= 128,
            5..=8 => inner >= 128 && rows <= 2,
            _ => false,
        };
        let favours_scalars = match cols {
            ..=8 if rows == 1 => true,
            ..=2 => inner <= 4 || !has_fast_tiles,
            3..=4 => inner <= 16 && !has_fast_tiles,
            5..=8 => inner <= 4 && !has_fast_tiles,
            _ => false,
        };
        if rows <= most_rows || inner <= most_terms {
            Some(Self::Rows)
        } else if has_fast_slices && has_long_columns {
            Some(Self::Columns)
        } else {
            favours_scalars.then_some(Self::Entries)
        }
    }
}

/// [`by_rows`] keeps this many rows of the result in the first-level cache, in runs of this many bytes.
const ROWS: usize = 4;
const RUN_BYTES: usize = 8 << 10;

/// Each row of the result as a linear combination of the rows of `b`. No dimension is 0.
#[inline(never)]
pub(super) fn by_rows<W: IntLane>(
    slices: &Slices<W>,
    operands: Operands<W>,
    scratch: &mut Scratch,
) -> Result<(), OutOfMemory> {
    let Operands {
        out,
        a,
        b,
        shape: [_, inner, cols],
        modulus,
    } = operands;
    let run_len = cols.div_ceil(cols.div_ceil(RUN_BYTES / size_of::<W>()));
    let spare = scratch.take(run_len)?;
    let max = modulus.max_residue();
    for start in (0..cols).step_by(run_len) {
        let width = run_len.min(cols - start);
        for (out, a) in out.chunks_mut(ROWS * cols).zip(a.chunks(ROWS * inner)) {
            for (term, row) in b.chunks_exact(cols).enumerate() {
                let mut entries = &row[start..][..width];
                let block = OperandBlock {
                    entries,
                    stride: width,
                    width,
                };
                if slices.isa().run(Exceeds { block, max }) {
                    slices.reduce_into(&mut spare[..width], entries);
                    entries = &spare[..width];
                }
                for (out, a) in out.chunks_exact_mut(cols).zip(a.chunks_exact(inner)) {
                    let (out, factor) = (&mut out[start..][..width], modulus.reduce(a[term]));
                    match term {
                        0 => slices.scale_into(out, entries, factor),
                        _ => slices.scale_add_assign(out, entries, factor),
                    }
                }
            }
        }
    }
    Ok(())
}

/// Each entry of the result as a dot product, with `b` transposed a run of terms at a time. No
/// dimension is 0, and `b` has few columns.
#[inline(never)]
pub(super) fn by_columns<W: IntLane>(
    isa: Isa,
    operands: Operands<W>,
    scratch: &mut Scratch,
) -> Result<(), OutOfMemory> {
    let Operands {
        out,
        a,
        b,
        shape: [_, inner, cols],
        modulus,
    } = operands;
    let transposed = scratch.take(inner.min(RUN) * cols)?;
    out.fill(W::ZERO);
    for (b, start) in b.chunks(RUN * cols).zip((0..).step_by(RUN)) {
        let (len, transposed) = (b.len() / cols, &mut transposed[..b.len()]);
        for (j, column) in transposed.chunks_exact_mut(len).enumerate() {
            for (entry, row) in column.iter_mut().zip(b.chunks_exact(cols)) {
                *entry = row[j];
            }
        }
        for (out, a) in out.chunks_mut(2 * cols).zip(a.chunks(2 * inner)) {
            // An odd row at the end is paired with itself.
            let rows = [&a[start..], &a[a.len() - inner + start..]];
            for (j, column) in transposed.chunks_exact(len).enumerate() {
                let sums = dots::<W, 2, true>(isa, modulus, rows, column);
                for (row, sum) in out.chunks_exact_mut(cols).zip(sums) {
                    row[j] = modulus.add(row[j], sum);
                }
            }
        }
    }
    Ok(())
}

/// A matrix by a vector. Two rows at a time share the work on the vector.
#[inline(never)]
pub(super) fn by_vector<W: IntLane>(isa: Isa, operands: Operands<W>) {
    let Operands {
        out, a, b, modulus, ..
    } = operands;
    let row = |index: usize| &a[index * b.len()..];
    let (pairs, last) = out.as_chunks_mut::<2>();
    for (i, pair) in pairs.iter_mut().enumerate() {
        *pair = dots::<W, 2, true>(isa, modulus, [row(2 * i), row(2 * i + 1)], b);
    }
    if let [last] = last {
        [*last] = dots::<W, 1, true>(isa, modulus, [row(2 * pairs.len())], b);
    }
}

#[cfg(test)]
mod tests {
    use super::ThinMethod::{Columns, Entries, Rows};
    use super::*;

    #[test]
    fn only_thin_shapes_go_without_tiles() {
        for level in [Level::Avx2, Level::Avx512, Level::Neon] {
            for (shape, method) in [
                ([1, 12, 32768], Some(Rows)),
                ([1, 1000, 1000], Some(Rows)),
                ([1000, 1, 1000], Some(Rows)),
                ([1000, 1000, 2], Some(Columns)),
                ([1, 100_000, 8], Some(Columns)),
                ([100_000, 3, 2], Some(Entries)),
                ([17; 3], None),
                ([1024; 3], None),
            ] {
                assert_eq!(ThinMethod::choose::<u32>(level, 30, shape), method);
                assert_eq!(ThinMethod::choose::<u64>(level, 50, shape), method);
            }
        }
    }
}
