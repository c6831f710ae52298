//! The truncated transform and its inverse.
//!
//! Only the blocks on the path to the last wanted leaf are cut short. Those to its left are whole
//! and go to [`Transform::run`]; those to its right are never made. Counts are in elements.
//!
//! # Bounds
//! Going back, a block holds values to invert and then a tail of known coefficients. The tail is
//! wide and what has been inverted is narrow. Every [`Step`] below keeps that, and each reduces what
//! it adds, so no range grows with the depth of the path.

use crate::blocks::{Job, Transform};
use crate::passes::{GROUP, Map, Step, TransformWord, Way};

impl<W: TransformWord> Transform<'_, W> {
    /// From the first `inputs` wide coefficients of a block, the rest being taken as zero, to its
    /// first `outputs` values. The rest of the block is overwritten.
    pub fn forward(self, block: &mut [W], index: usize, inputs: usize, outputs: usize) {
        let size = block.len();
        let smallest = if self.ends_in_lanes() {
            GROUP * self.field.lanes
        } else {
            self.unit()
        };
        if size <= smallest || (inputs == size && outputs > size - smallest) {
            block[inputs..].fill(W::ZERO);
            return self.run(Job::Forward, block, size, index);
        }
        let (low, high) = block.split_at_mut(size / 2);
        self.forward_halves(low, high, index, inputs, outputs);
    }

    /// [`forward`](Self::forward) on a block whose halves lie apart.
    pub fn forward_halves(
        self,
        low: &mut [W],
        high: &mut [W],
        index: usize,
        inputs: usize,
        outputs: usize,
    ) {
        let (half, w) = (low.len(), self.field.table(Way::Forward).get(index));
        let (paired, inputs) = (inputs.saturating_sub(half), inputs.min(half));
        if outputs <= half {
            self.step(Step::Fold(w), &mut low[..paired], &mut high[..paired]);
            return self.forward(low, 2 * index, inputs, outputs);
        }
        self.step(Step::Forward(w), &mut low[..paired], &mut high[..paired]);
        high[paired..inputs].copy_from_slice(&low[paired..inputs]);
        self.forward(high, 2 * index + 1, inputs, outputs - half);
        self.forward(low, 2 * index, inputs, half);
    }

    /// From the first `len` values of a block to its first `len` narrow coefficients, times the
    /// number of leaves in the block, given that the others are zero. The rest is overwritten.
    pub fn inverse(self, block: &mut [W], index: usize, len: usize) {
        if len == block.len() {
            return self.run(Job::Inverse, block, len, index);
        }
        let (low, high) = block.split_at_mut(block.len() / 2);
        self.inverse_halves(low, high, index, len);
    }

    /// [`inverse`](Self::inverse) on a block whose halves lie apart. `len` reaches into the second.
    pub fn inverse_halves(self, low: &mut [W], high: &mut [W], index: usize, len: usize) {
        let (half, paired) = (low.len(), len - low.len());
        self.run(Job::Inverse, low, half, 2 * index);
        // Where the upper coefficient is zero, both halves of the split hold the lower one.
        high[paired..].copy_from_slice(&low[paired..]);
        self.map(Map::Double, &mut low[paired..]);
        self.inverse_with_tail(high, 2 * index + 1, paired, W::ONE);
        let w = self.field.table(Way::Inverse).get(index);
        self.step(Step::Inverse(w), &mut low[..paired], &mut high[..paired]);
    }

    /// Completes the first `len` coefficients of a block from its first `len` values and its tail.
    /// Coefficients are times `excess` times the number of leaves in the block.
    fn inverse_with_tail(self, block: &mut [W], index: usize, len: usize, excess: W) {
        if len == 0 {
            return;
        }
        if len == block.len() {
            self.run(Job::Inverse, block, len, index);
            if excess != W::ONE {
                self.map(Map::Scale(self.field.prime.twiddle(excess)), block);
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
                self.field.prime.modulus.add(excess, excess),
            );
            self.step(Step::Unfold(w), &mut low[..len], &mut high[..len]);
        } else {
            let paired = len - half;
            self.inverse_with_tail(low, 2 * index, half, excess);
            self.step(Step::Cross(w), &mut low[paired..], &mut high[paired..]);
            self.inverse_with_tail(high, 2 * index + 1, paired, excess);
            let w = self.field.table(Way::Inverse).get(index);
            self.step(Step::Inverse(w), &mut low[..paired], &mut high[..paired]);
        }
    }
}
