//! The last two passes of the FFT, in registers: one across the vectors of a leaf, and one across
//! their lanes.

use super::butterfly::transform;
use super::passes::{RowKernel, join, splats, split};
use super::row::{Row, Slot, transpose};
use super::tables::ProductTables;
use bytemuck::cast_slice;
use modsimd_simd::Simd;
use num_complex::Complex64;

type Leaf<const L: usize> = [Slot<L>; L];

/// Splits `leaves`, which start with leaf number `first`, into single values, or joins those again.
pub(super) struct LeafPass<'a, const FORWARD: bool> {
    pub tables: &'a ProductTables,
    pub first: usize,
    pub leaves: &'a mut [Complex64],
}

impl<const FORWARD: bool> RowKernel for LeafPass<'_, FORWARD> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, simd: S) {
        for (leaf, roots) in as_leaves::<L>(self.leaves)
            .iter_mut()
            .zip(Roots::<S, L>::all(simd, self.tables, self.first))
        {
            let rows = load(simd, leaf);
            store(
                if FORWARD {
                    roots.split(rows)
                } else {
                    roots.join(rows)
                },
                leaf,
            );
        }
    }
}

/// Splits `leaves`, multiplies their values by `factor` or else by themselves, and joins them.
pub(super) struct MulLeaves<'a> {
    pub tables: &'a ProductTables,
    pub first: usize,
    pub leaves: &'a mut [Complex64],
    pub factor: Option<&'a [Complex64]>,
}

impl RowKernel for MulLeaves<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, simd: S) {
        let factor = self
            .factor
            .map(|factor| factor.as_chunks::<L>().0.as_chunks::<L>().0);
        let leaves = as_leaves::<L>(self.leaves).iter_mut().enumerate();
        for ((i, leaf), roots) in leaves.zip(Roots::<S, L>::all(simd, self.tables, self.first)) {
            let mut rows = roots.split(load(simd, leaf));
            if let Some(factor) = factor {
                let factor = &factor[i];
                for j in 0..L {
                    rows[j] = rows[j] * Row::load(simd, &factor[j]);
                }
            } else {
                for j in 0..L {
                    rows[j] = rows[j] * rows[j];
                }
            }
            store(roots.join(rows), leaf);
        }
    }
}

/// The roots of one leaf.
#[derive(Clone, Copy)]
struct Roots<'a, S, const L: usize> {
    simd: S,
    outer: &'a [Complex64],
    inner: &'a [Complex64],
    lanes: &'a [Slot<L>],
}

impl<'a, S: Simd, const L: usize> Roots<'a, S, L> {
    /// Those of the leaves from number `first` on.
    #[inline(always)]
    fn all(simd: S, tables: &'a ProductTables, first: usize) -> impl Iterator<Item = Self> {
        let lanes = &cast_slice(&tables.lane_roots)[..L - 1];
        let roots = tables.leaf_roots[first * 2 * (L - 1)..].chunks_exact(2 * (L - 1));
        roots.map(move |roots| {
            let (outer, inner) = roots.split_at(L - 1);
            Self {
                simd,
                outer,
                inner,
                lanes,
            }
        })
    }

    #[inline(always)]
    fn split(self, mut rows: [Row<S>; L]) -> [Row<S>; L] {
        split(&mut rows, &splats(self.simd, self.outer));
        transpose(&mut rows);
        for j in 1..L {
            rows[j] = rows[j] * self.inner(j);
        }
        transform(&mut rows);
        rows
    }

    #[inline(always)]
    fn join(self, mut rows: [Row<S>; L]) -> [Row<S>; L] {
        for row in &mut rows {
            *row = row.swapped();
        }
        transform(&mut rows);
        rows[0] = rows[0].swapped();
        for j in 1..L {
            rows[j] = (rows[j] * self.inner(j)).swapped();
        }
        transpose(&mut rows);
        join(&mut rows, &splats(self.simd, self.outer));
        rows
    }

    /// The `j`th power of each child's root. A table of these would be as large as an operand.
    /// Each is made where it is used, since all of them would not fit the registers.
    #[inline(always)]
    fn inner(self, j: usize) -> Row<S> {
        let root = self.inner[j - 1];
        Row::splat(self.simd, root.re, root.im) * Row::load(self.simd, &self.lanes[j - 1])
    }
}

#[inline(always)]
fn as_leaves<const L: usize>(points: &mut [Complex64]) -> &mut [Leaf<L>] {
    points.as_chunks_mut().0.as_chunks_mut().0
}

#[inline(always)]
fn load<S: Simd, const L: usize>(simd: S, leaf: &Leaf<L>) -> [Row<S>; L] {
    let mut rows = [Row::splat(simd, 0.0, 0.0); L];
    for j in 0..L {
        rows[j] = Row::load(simd, &leaf[j]);
    }
    rows
}

#[inline(always)]
fn store<S: Simd, const L: usize>(rows: [Row<S>; L], leaf: &mut Leaf<L>) {
    for j in 0..L {
        rows[j].store(&mut leaf[j]);
    }
}
