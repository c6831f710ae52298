//! The depth-first recursion of an FFT product: forward passes, pointwise products and inverse
//! passes, fused so that each block is finished while it is in the cache.
//!
//! A *plane* is the buffer of one digit sequence. The inverse FFT leaves it multiplied by its length.

use super::leaves::{LeafPass, MulLeaves};
use super::passes::{FirstPass, InPlacePass, RowKernel};
use super::pointwise::{MulHalves, Planes, SecondPlanes};
use super::tables::ProductTables;
use modsimd_simd::Isa;
use num_complex::Complex64;

/// Blocks of up to this many points go through their remaining passes a plane at a time. Smaller
/// tiles would fit L1, but lose more than that gains to their short loops.
const TILE: usize = 4096;
/// The four planes of a product of halves are multiplied in runs of this many points.
const HALVES_RUN: usize = 512;

/// The transforms of one length on one instruction set.
#[derive(Clone, Copy)]
pub(crate) struct Walk<'a> {
    pub tables: &'a ProductTables,
    pub isa: Isa,
}

/// What happens to each run of leaves, given the number of its first.
type AtLeaves<'a> = dyn Fn(usize, &mut Planes<'_>) + 'a;

/// How many planes are transformed forward (`down`) and back (`up`), and what is done at the leaves.
struct Route<'a> {
    down: usize,
    up: usize,
    leaves: &'a AtLeaves<'a>,
}

impl Walk<'_> {
    /// Fills `plane` with the first pass over `digits`, which are as many as its points or twice that.
    pub fn start(self, plane: &mut [Complex64], digits: &[i32]) {
        let pass = &self.tables.passes[0];
        FirstPass {
            pass,
            out: plane,
            digits,
        }
        .run_on(self.isa);
    }

    /// Finishes the forward FFT of a plane, after [`start`](Self::start).
    pub fn forward(self, plane: &mut [Complex64]) {
        let leaves = &|first, planes: &mut Planes<'_>| self.leaves::<true>(first, planes[0]);
        self.walk(&mut [plane, &mut [], &mut [], &mut []], 1, 0, leaves);
    }

    /// The whole inverse transform.
    pub fn inverse(self, plane: &mut [Complex64]) {
        let leaves = &|first, planes: &mut Planes<'_>| self.leaves::<false>(first, planes[0]);
        self.walk(&mut [plane, &mut [], &mut [], &mut []], 0, 1, leaves);
    }

    /// Multiplies the first plane, after [`start`](Self::start), by `other`.
    pub fn mul(self, planes: &mut Planes<'_>, other: SecondPlanes<'_>) {
        let leaves = &|first, [leaves, fresh, ..]: &mut Planes<'_>| {
            let factor = match other {
                SecondPlanes::Same => None,
                SecondPlanes::Fresh => {
                    self.leaves::<true>(first, fresh);
                    Some(&**fresh)
                }
                SecondPlanes::Kept([kept, _]) => Some(&kept[first * self.tables.shape.leaf()..]),
            };
            MulLeaves {
                tables: self.tables,
                first,
                leaves,
                factor,
            }
            .run_on(self.isa);
        };
        let down = if matches!(other, SecondPlanes::Fresh) {
            2
        } else {
            1
        };
        self.walk(planes, down, 1, leaves);
    }

    /// The same for operands of two planes each, whose product has three.
    pub fn mul_halves(self, planes: &mut Planes<'_>, other: SecondPlanes<'_>) {
        let down = if matches!(other, SecondPlanes::Fresh) {
            4
        } else {
            2
        };
        let leaf = self.tables.shape.leaf();
        let leaves = &|first, planes: &mut Planes<'_>| {
            for start in (0..planes[0].len()).step_by(HALVES_RUN) {
                let planes = &mut part(planes, start, HALVES_RUN);
                let first = first + start / leaf;
                for plane in &mut planes[..down] {
                    self.leaves::<true>(first, plane);
                }
                let factor = match other {
                    SecondPlanes::Kept(kept) => {
                        SecondPlanes::Kept(kept.map(|kept| &kept[first * leaf..]))
                    }
                    SecondPlanes::Same | SecondPlanes::Fresh => other,
                };
                MulHalves { planes, factor }.run_on(self.isa);
                for plane in &mut planes[..3] {
                    self.leaves::<false>(first, plane);
                }
            }
        };
        self.walk(planes, down, 3, leaves);
    }

    /// Takes the first `down` planes to their leaves, and brings the first `up` planes back.
    fn walk(self, planes: &mut Planes<'_>, down: usize, up: usize, leaves: &AtLeaves<'_>) {
        self.block(&Route { down, up, leaves }, 0, 0, planes);
    }

    /// Walks block number `index` of pass number `depth`.
    fn block(self, route: &Route<'_>, depth: usize, index: usize, planes: &mut Planes<'_>) {
        let len = planes[0].len();
        let passes = &self.tables.passes;
        // A tile takes all remaining passes here, and a longer block one.
        let end = if len <= TILE { passes.len() } else { depth + 1 };
        let first = |later: usize| {
            index
                * passes[depth..later]
                    .iter()
                    .map(|pass| pass.radix)
                    .product::<usize>()
        };
        for blocks in &mut planes[..route.down] {
            // `start` has done the first pass.
            for later in depth.max(1)..end {
                InPlacePass::<true> {
                    pass: &passes[later],
                    first: first(later),
                    blocks,
                }
                .run_on(self.isa);
            }
        }
        if end == passes.len() {
            (route.leaves)(first(end), planes);
        } else {
            let radix = passes[depth].radix;
            for child in 0..radix {
                let planes = &mut part(planes, child * (len / radix), len / radix);
                self.block(route, end, index * radix + child, planes);
            }
        }
        for blocks in &mut planes[..route.up] {
            for later in (depth..end).rev() {
                InPlacePass::<false> {
                    pass: &passes[later],
                    first: first(later),
                    blocks,
                }
                .run_on(self.isa);
            }
        }
    }

    fn leaves<const FORWARD: bool>(self, first: usize, leaves: &mut [Complex64]) {
        LeafPass::<FORWARD> {
            tables: self.tables,
            first,
            leaves,
        }
        .run_on(self.isa);
    }
}

/// Up to `len` points of each plane, from `start`.
fn part<'a>(planes: &'a mut Planes<'_>, start: usize, len: usize) -> Planes<'a> {
    planes.each_mut().map(|plane| {
        let end = plane.len().min(start + len);
        plane.get_mut(start..end).unwrap_or_default()
    })
}
