//! Van der Hoeven's truncated Fourier transform (TFT) and its inverse.
//!
//! Only the blocks on the path to the last wanted leaf are truncated. Those to its left are whole and
//! go to [`Transform::run`]; those to its right are never computed. Counts are in elements.
//!
//! # Bounds
//! In the inverse TFT, a block holds values to invert and then a tail of known coefficients. The tail
//! is wide and what has been inverted is narrow. Every [`Step`] below preserves that, and reduces
//! what it adds, so no range grows with the depth of the path.

use crate::kernels::passes::{GROUP, Map, Step, TransformWord, Way};
use crate::kernels::twiddles::Twiddle;
use crate::walk::blocks::{BlockJob, Transform};

/// Horner's rule runs on at least this many vectors at once, to cover its latency.
const HORNER_VECTORS: usize = 8;
/// And on at most this much, which stays in the L2 cache.
const HORNER_BYTES: usize = 256 << 10;

/// The buffer length that the second half of a block needs, when only its first `wanted` values
/// matter.
pub(crate) fn room(half: usize, wanted: usize, unit: usize, lanes: usize) -> usize {
    let least = wanted.max(unit).max(HORNER_VECTORS * lanes);
    let mut room = half;
    while room / 4 >= least {
        room /= 2;
    }
    room
}

/// A block whose halves may lie apart. `high` has just the [`room`] that its values need.
pub(crate) struct Halves<'a, W> {
    pub low: &'a mut [W],
    pub high: &'a mut [W],
    pub index: usize,
}

impl<W: TransformWord> Transform<'_, W> {
    /// From the first `inputs` wide coefficients of a block, the rest being taken as zero, to its
    /// first `outputs` values. The rest of the block is overwritten.
    pub fn forward(self, block: &mut [W], index: usize, inputs: usize, outputs: usize) {
        let (size, half) = (block.len(), block.len() / 2);
        let smallest = if self.ends_in_lanes() {
            GROUP * self.field.lanes
        } else {
            self.unit()
        };
        // A whole block with zeros at its end is still split, since that layer is partly a copy.
        let is_whole = outputs + smallest > size && (inputs == size || size <= self.last_size());
        if size <= smallest || is_whole {
            self.clear(&mut block[inputs..]);
            return self.run(BlockJob::Forward, block, size, index);
        }
        let ((low, high), paired) = (block.split_at_mut(half), inputs.saturating_sub(half));
        if outputs > half {
            return self.forward_halves(Halves { low, high, index }, inputs, outputs);
        }
        self.step(
            Step::Fold(self.field.table(Way::Forward).get(index)),
            &mut low[..paired],
            &mut high[..paired],
        );
        self.forward(low, 2 * index, inputs - paired, outputs);
    }

    /// [`forward`](Self::forward) with outputs in both halves.
    pub fn forward_halves(self, halves: Halves<'_, W>, inputs: usize, outputs: usize) {
        self.split_halves(Step::Forward, halves, inputs, outputs);
    }

    /// [`forward_halves`](Self::forward_halves) from `len` words of any size to as many values.
    pub fn admit_and_forward_halves(self, halves: Halves<'_, W>, len: usize) {
        let paired = len - halves.low.len();
        self.map(Map::Admit, &mut halves.low[paired..]);
        self.split_halves(Step::FirstForward, halves, len, len);
    }

    #[inline(always)]
    fn split_halves(
        self,
        step: fn(Twiddle<W>) -> Step<W>,
        mut halves: Halves<'_, W>,
        inputs: usize,
        outputs: usize,
    ) {
        let half = halves.low.len();
        let w = self.field.table(Way::Forward).get(halves.index);
        let (paired, inputs) = (inputs.saturating_sub(half), inputs.min(half));
        self.step(
            step(w),
            &mut halves.low[..paired],
            &mut halves.high[..paired],
        );
        let (index, filled) = self.spill(&mut halves, paired, inputs);
        self.forward(halves.high, index, filled, outputs - half);
        self.forward(halves.low, 2 * halves.index, inputs, half);
    }

    /// From `paired` to `inputs`, where the upper coefficient is zero, both halves of a split hold
    /// the lower one. This fills the second from the first, and returns its index and how far it is filled.
    ///
    /// With less room than a half, it makes the block of that size at the start of the second half:
    /// one pass of Horner's rule then replaces the copy and the folds that would follow it.
    fn spill(
        self,
        Halves { low, high, index }: &mut Halves<'_, W>,
        paired: usize,
        inputs: usize,
    ) -> (usize, usize) {
        let index = (2 * *index + 1) << (low.len().ilog2() - high.len().ilog2());
        let copy = |from: &mut [W], to: &mut [W]| {
            self.tasks
                .sweep_pairs(from, to, &|from, to| to.copy_from_slice(from))
        };
        if inputs <= high.len() {
            copy(&mut low[paired..inputs], &mut high[paired..inputs]);
            return (index, inputs);
        }
        let (stride, w) = (high.len() / 2, self.field.table(Way::Forward).get(index));
        let ((first, sum), end) = (high.split_at_mut(stride), inputs.next_multiple_of(stride));
        self.clear(&mut low[inputs..end]);
        copy(&mut low[paired..stride], &mut first[paired..]);
        self.tasks.sweep(sum, &|start, sum| {
            let width = HORNER_BYTES / size_of::<W>();
            for (sum, start) in sum.chunks_mut(width).zip((stride + start..).step_by(width)) {
                self.field.passes.horner(sum, &low[start..end], stride, w);
            }
        });
        (index, high.len())
    }

    fn clear(self, data: &mut [W]) {
        self.tasks.sweep(data, &|_, data| data.fill(W::ZERO));
    }

    /// The inverse TFT of a block whose first half is already inverted, times `factor` and its number
    /// of leaves, and whose second half holds `paired` values. The coefficients past those are zero.
    ///
    /// It stops short of [`Step::LastInverse`], which joins the first `paired` of both halves into
    /// coefficients times twice that. The rest of the first half is final.
    pub fn invert_high(self, halves: &mut Halves<'_, W>, paired: usize, factor: W) {
        let (index, _) = self.spill(halves, paired, halves.low.len());
        // A shorter block has fewer leaves, and must give the same multiple.
        let shorter = W::from_u64(1 << (halves.low.len().ilog2() - halves.high.len().ilog2()));
        self.inverse_with_tail(
            halves.high,
            index,
            paired,
            self.field.prime.modulus.mul(factor, shorter),
        );
    }

    /// Completes the first `len` coefficients of a block from its first `len` values and its tail.
    /// Coefficients are times `factor` times the number of leaves in the block.
    fn inverse_with_tail(self, block: &mut [W], index: usize, len: usize, factor: W) {
        if len == block.len() {
            self.run(BlockJob::Inverse, block, len, index);
            if factor != W::ONE {
                self.map(Map::Scale(self.field.prime.twiddle(factor)), block);
            }
            return;
        }
        let half = block.len() / 2;
        let (low, high) = block.split_at_mut(half);
        let w = self.field.table(Way::Forward).get(index);
        if len <= half {
            self.step(Step::Fold(w), &mut low[len..], &mut high[len..]);
            // Half the leaves must give the same multiple.
            self.inverse_with_tail(
                low,
                2 * index,
                len,
                self.field.prime.modulus.add(factor, factor),
            );
            self.step(Step::Unfold(w), &mut low[..len], &mut high[..len]);
        } else {
            let paired = len - half;
            self.inverse_with_tail(low, 2 * index, half, factor);
            self.step(Step::Cross(w), &mut low[paired..], &mut high[paired..]);
            self.inverse_with_tail(high, 2 * index + 1, paired, factor);
            let w = self.field.table(Way::Inverse).get(index);
            self.step(Step::Inverse(w), &mut low[..paired], &mut high[..paired]);
        }
    }
}
