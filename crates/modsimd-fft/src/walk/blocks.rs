//! Power-of-two NTTs and fused products, as one depth-first recursion. Forward layers use
//! Cooley-Tukey butterflies, and inverse layers Gentleman-Sande butterflies, so nothing is permuted.
//!
//! A block of index `j` holds a polynomial modulo `x^size - w²`, where `w` is twiddle `j`. A layer
//! splits it into blocks `2j` and `2j + 1`. Block 0 is cyclic, and block 1 negacyclic.

use crate::kernels::field::Field;
use crate::kernels::passes::{Map, Step, TransformWord, Way};
use crate::kernels::twiddles::Twiddle;
use crate::parallel::{Cut, PIECE, Tasks, share};
use crate::walk::leaves::{Leaves, in_lanes};
use modsimd_simd::internal::Strided;
use std::ops::Range;

/// A tile of this size is finished breadth first. Two of them fit in the L1 cache.
const TILE_BYTES: usize = 16 << 10;
/// Larger blocks are assumed to be out of cache. They get four layers in one pass, in strips of half
/// this size.
const CACHED_BYTES: usize = 2 << 20;

/// A radix-4 pass, which does two layers. The first pass of a transform accepts unreduced words.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Radix4 {
    FirstForward,
    Forward,
    FirstInverse,
    Inverse,
}

impl Radix4 {
    fn way(self) -> Way {
        match self {
            Self::FirstForward | Self::Forward => Way::Forward,
            Self::FirstInverse | Self::Inverse => Way::Inverse,
        }
    }

    /// The passes that follow this one.
    fn later(self) -> Self {
        match self.way() {
            Way::Forward => Self::Forward,
            Way::Inverse => Self::Inverse,
        }
    }
}

/// What to do to each block.
pub(crate) enum BlockJob<'a, W> {
    /// From wide coefficients to leaves.
    Forward,
    /// From leaves to narrow coefficients, multiplied by the number of leaves.
    Inverse,
    /// Forward, a pointwise square, and inverse.
    Square,
    /// Forward, a pointwise product, and inverse. These coefficients are transformed along the way.
    Mul(&'a mut [W]),
    /// The same with a second operand that is already transformed.
    MulPrepared(&'a [W]),
}

impl<'a, W> BlockJob<'a, W> {
    pub fn split_at(&mut self, mid: usize) -> (BlockJob<'_, W>, BlockJob<'_, W>) {
        match self {
            Self::Forward => (BlockJob::Forward, BlockJob::Forward),
            Self::Inverse => (BlockJob::Inverse, BlockJob::Inverse),
            Self::Square => (BlockJob::Square, BlockJob::Square),
            Self::Mul(other) => {
                let (first, second) = other.split_at_mut(mid);
                (BlockJob::Mul(first), BlockJob::Mul(second))
            }
            Self::MulPrepared(other) => (
                BlockJob::MulPrepared(&other[..mid]),
                BlockJob::MulPrepared(&other[mid..]),
            ),
        }
    }

    /// Calls `forward` on each operand that this job transforms.
    #[inline(always)]
    fn descend(&mut self, data: &mut [W], forward: impl Fn(&mut [W])) {
        if !matches!(self, Self::Inverse) {
            forward(data);
        }
        if let Self::Mul(other) = self {
            forward(other);
        }
    }

    fn ascends(&self) -> bool {
        !matches!(self, Self::Forward)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Transform<'a, W: TransformWord> {
    pub field: &'a Field<W>,
    pub leaves: Leaves,
    pub tasks: Tasks,
}

impl<W: TransformWord> Transform<'_, W> {
    /// The size of the smallest leaf.
    pub fn unit(&self) -> usize {
        match self.leaves {
            Leaves::Blocks { unit, .. } | Leaves::Canonical(unit) => unit,
            Leaves::Vectors => self.field.lanes,
        }
    }

    /// The size at which the layers between whole vectors stop.
    pub fn last_size(&self) -> usize {
        match self.leaves {
            Leaves::Blocks { largest, .. } => largest,
            _ => self.unit().max(self.field.lanes),
        }
    }

    /// Whether the last layers are done in registers, a group of vectors at a time.
    pub fn ends_in_lanes(&self) -> bool {
        self.unit() < self.field.lanes
    }

    /// The layers between whole vectors that a block of `size` needs.
    fn layers(&self, size: usize) -> u32 {
        size.trailing_zeros()
            .saturating_sub(self.last_size().trailing_zeros())
    }

    /// Does `job` on consecutive blocks of `size`, from index `first`. If the layers end in lanes,
    /// the blocks fill whole groups, or lie within one.
    #[inline(always)]
    pub fn run(self, job: BlockJob<'_, W>, blocks: &mut [W], size: usize, first: usize) {
        if size_of_val(blocks) > TILE_BYTES && (blocks.len() > size || self.layers(size) > 0) {
            self.divide(job, blocks, size, first);
        } else {
            self.tile(job, blocks, size, first);
        }
    }

    fn divide(self, mut job: BlockJob<'_, W>, blocks: &mut [W], size: usize, first: usize) {
        if blocks.len() > size {
            let count = blocks.len() / size / 2;
            let (left, right) = blocks.split_at_mut(count * size);
            let (left_job, right_job) = job.split_at(count * size);
            self.tasks.join(
                |tasks| Self { tasks, ..self }.run(left_job, left, size, first),
                |tasks| Self { tasks, ..self }.run(right_job, right, size, first + count),
            );
        } else {
            let layers = self.top_layers(size);
            job.descend(blocks, |block| {
                self.top(Radix4::Forward, block, layers, first)
            });
            self.run(
                job.split_at(blocks.len()).0,
                blocks,
                size >> layers,
                first << layers,
            );
            if job.ascends() {
                self.top(Radix4::Inverse, blocks, layers, first);
            }
        }
    }

    /// The layers that a block of `size` gets in its first pass.
    fn top_layers(&self, size: usize) -> u32 {
        match self.layers(size) {
            4.. if size * size_of::<W>() > CACHED_BYTES => 4,
            layers => layers.min(2),
        }
    }

    /// [`Job::Forward`] on one block of unreduced words.
    #[inline(always)]
    pub fn admit_and_split(self, block: &mut [W], index: usize) {
        let size = block.len();
        let layers = self.top_layers(size);
        if layers == 0 {
            self.map(Map::Admit, block);
        } else if layers == 1 {
            let (low, high) = block.split_at_mut(size / 2);
            let w = self.field.table(Way::Forward).get(index);
            if !self.ends_in_lanes() {
                return self.step(Step::WholeForward(w), low, high);
            }
            self.step(Step::FirstForward(w), low, high);
        } else if layers == 2 && size_of_val(block) <= TILE_BYTES {
            self.radix4(Radix4::FirstForward, block, size, index);
        } else {
            self.top(Radix4::FirstForward, block, layers, index);
        }
        self.run(BlockJob::Forward, block, size >> layers, index << layers);
    }

    /// [`Job::Inverse`] on one block, to canonical coefficients. `scale` is a factor for them, and
    /// its product with the block's inverse twiddle.
    pub fn invert_and_leave(self, block: &mut [W], index: usize, scale: Option<[Twiddle<W>; 2]>) {
        let size = block.len();
        let layers = self.layers(size);
        if layers == 1 && !self.ends_in_lanes() {
            let table = self.field.table(Way::Inverse);
            let [scale, w] = scale.unwrap_or([table.get(0), table.get(index)]);
            let (low, high) = block.split_at_mut(size / 2);
            return self.step(Step::WholeInverse(scale, w), low, high);
        }
        if layers < 2 || self.tasks.count() > 1 {
            self.run(BlockJob::Inverse, block, size, index);
            return self.map(
                scale.map_or(Map::Leave, |[scale, _]| Map::ScaleAndLeave(scale)),
                block,
            );
        }
        self.run(BlockJob::Inverse, block, size / 4, 4 * index);
        self.field
            .passes
            .last_radix4(block, self.field.table(Way::Inverse), index, scale);
    }

    /// The first `layers` of a block, 1, 2 or 4. They act on each column alone, so a strip goes
    /// through all of them while it is in the cache.
    fn top(self, pass: Radix4, block: &mut [W], layers: u32, index: usize) {
        let way = pass.way();
        if layers == 1 {
            let (low, high) = block.split_at_mut(block.len() / 2);
            let step = if way == Way::Forward {
                Step::Forward
            } else {
                Step::Inverse
            };
            return self.step(step(self.field.table(way).get(index)), low, high);
        }
        let mut rows = Strided::new(block, 1 << layers, block.len() >> layers);
        if layers == 2 && self.tasks.count() == 1 {
            return self.on_quarters(pass, &mut rows, index);
        }
        let most_columns = (CACHED_BYTES / 2 / size_of::<W>()) >> layers;
        let width = (rows.width() / self.tasks.count())
            .next_multiple_of(PIECE)
            .clamp(PIECE, most_columns);
        share(
            self.tasks,
            rows,
            Cut::Columns(width),
            &mut [],
            &|_, mut strip, _| {
                for pair in 0..layers / 2 {
                    let depth = if way == Way::Forward {
                        2 * pair
                    } else {
                        layers - 2 * pair - 2
                    };
                    let apart = 1 << (layers - depth - 2);
                    let pass = if pair == 0 { pass } else { pass.later() };
                    for first in 0..apart {
                        self.on_quarters(pass, &mut strip.every(first, apart), index << depth);
                    }
                }
            },
        );
    }

    /// Two layers of consecutive blocks of `size`.
    #[inline(always)]
    fn radix4(self, pass: Radix4, blocks: &mut [W], size: usize, first: usize) {
        // A division would cost a twentieth of a short transform.
        let count = if size.is_power_of_two() {
            blocks.len() >> size.ilog2()
        } else {
            blocks.len() / size
        };
        let quarters = &mut Strided::new(blocks, 4 * count, size / 4);
        self.on_quarters(pass, quarters, first);
    }

    #[inline(always)]
    fn on_quarters(self, pass: Radix4, quarters: &mut Strided<'_, W>, first: usize) {
        let (way, passes) = (pass.way(), &self.field.passes);
        if pass == pass.later() {
            passes.radix4(way, quarters, self.field.table(way), first);
        } else {
            passes.first_radix4(way, quarters, self.field.table(way), first);
        }
    }

    /// One step between two slices of equal length.
    pub fn step(self, step: Step<W>, x: &mut [W], y: &mut [W]) {
        self.tasks
            .sweep_pairs(x, y, &|x, y| self.field.passes.step(step, x, y));
    }

    /// One map over a slice.
    #[inline(always)]
    pub fn map(self, map: Map<W>, data: &mut [W]) {
        if !self.field.kind.is_identity(map) {
            self.tasks
                .sweep(data, &|_, data| self.field.passes.map(map, data));
        }
    }

    #[inline(always)]
    fn tile(self, mut job: BlockJob<'_, W>, blocks: &mut [W], size: usize, first: usize) {
        job.descend(blocks, |blocks| self.forward_tile(blocks, size, first));
        match &job {
            BlockJob::Forward | BlockJob::Inverse => {}
            BlockJob::Square => self.mul_leaves(blocks, None, first * size),
            BlockJob::Mul(other) => self.mul_leaves(blocks, Some(other), first * size),
            BlockJob::MulPrepared(other) => self.mul_leaves(blocks, Some(other), first * size),
        }
        if job.ascends() {
            self.inverse_tile(blocks, size, first);
        }
    }

    /// Canonical leaves must be single values.
    fn mul_leaves(self, a: &mut [W], b: Option<&[W]>, position: usize) {
        let (passes, table) = (&self.field.passes, self.field.table(Way::Forward));
        match self.leaves {
            Leaves::Vectors => passes.mul_leaves(a, b, table, position >> self.unit().ilog2()),
            _ => passes.mul_points(a, b),
        }
    }

    /// Whether a tile starts with a radix-2 pass, and the range of layers that radix-4 passes then
    /// cover. The passes within vectors absorb an odd layer at no cost.
    fn schedule(self, size: usize) -> (bool, Range<u32>) {
        let layers = self.layers(size);
        let single = layers % 2 == 1 && !self.ends_in_lanes();
        (
            single,
            u32::from(single)..u32::from(single) + layers / 2 * 2,
        )
    }

    fn forward_tile(self, blocks: &mut [W], size: usize, first: usize) {
        let (passes, table) = (&self.field.passes, self.field.table(Way::Forward));
        let (single, doubles) = self.schedule(size);
        if single {
            passes.radix2(Way::Forward, blocks, size, table, first);
        }
        for depth in doubles.clone().step_by(2) {
            self.radix4(Radix4::Forward, blocks, size >> depth, first << depth);
        }
        self.last_layers(Way::Forward, blocks, size >> doubles.end, first * size);
    }

    fn inverse_tile(self, blocks: &mut [W], size: usize, first: usize) {
        let (passes, table) = (&self.field.passes, self.field.table(Way::Inverse));
        let (single, doubles) = self.schedule(size);
        let mut pass = Radix4::Inverse;
        if matches!(self.leaves, Leaves::Canonical(_))
            && !self.ends_in_lanes()
            && !doubles.is_empty()
        {
            pass = Radix4::FirstInverse;
        } else {
            self.last_layers(Way::Inverse, blocks, size >> doubles.end, first * size);
        }
        for depth in doubles.step_by(2).rev() {
            self.radix4(pass, blocks, size >> depth, first << depth);
            pass = pass.later();
        }
        if single {
            passes.radix2(Way::Inverse, blocks, size, table, first);
        }
    }

    /// The layers between blocks of `size`, at most two vectors unless it is a leaf's, and canonical leaves.
    #[inline(always)]
    fn last_layers(self, way: Way, data: &mut [W], size: usize, position: usize) {
        let Leaves::Canonical(unit) = self.leaves else {
            return;
        };
        if self.ends_in_lanes() && size != unit {
            return in_lanes(self.field, way, data, unit..size, position);
        }
        let map = match way {
            Way::Forward => Map::Leave,
            Way::Inverse => Map::Admit,
        };
        self.map(map, data);
    }
}
