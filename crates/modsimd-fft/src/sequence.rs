//! The truncated transform of a sequence of vectors, in place and on canonical values.

use crate::blocks::{Job, Leaves, Transform};
use crate::field::Field;
use crate::parallel::Tasks;
use crate::passes::{Map, TransformWord, Way};
use crate::twiddles::Twiddle;

#[derive(Clone, Copy)]
pub(crate) struct Sequence<'a, W: TransformWord> {
    pub field: &'a Field<W>,
    /// 0 for the cyclic transform and 1 for the negacyclic one.
    pub block: usize,
    /// The number of vectors, and the elements in each.
    pub len: usize,
    pub width: usize,
}

impl<W: TransformWord> Sequence<'_, W> {
    /// The next width that the passes take.
    fn padded_width(&self) -> usize {
        if self.width.is_power_of_two() {
            self.width
        } else {
            self.width
                .next_power_of_two()
                .min(self.width.next_multiple_of(self.field.lanes))
        }
    }

    pub fn scratch_len(&self) -> usize {
        let (whole, width) = (self.len.next_power_of_two(), self.padded_width());
        let copy = if width == self.width {
            0
        } else {
            self.len.saturating_mul(width)
        };
        copy.saturating_add(if whole == self.len {
            0
        } else {
            (whole / 2).saturating_mul(width)
        })
    }

    /// Going back, the coefficients come out times `scale` and the next power of two of the length.
    pub fn run(self, way: Way, scale: Option<Twiddle<W>>, data: &mut [W], scratch: &mut [W]) {
        let width = self.padded_width();
        if width == self.width {
            return self.run_whole_vectors(way, scale, data, scratch);
        }
        let (copy, scratch) = scratch.split_at_mut(self.len * width);
        for (padded, vector) in copy
            .chunks_exact_mut(width)
            .zip(data.chunks_exact(self.width))
        {
            padded[..self.width].copy_from_slice(vector);
            padded[self.width..].fill(W::ZERO);
        }
        Self { width, ..self }.run_whole_vectors(way, scale, copy, scratch);
        for (padded, vector) in copy
            .chunks_exact(width)
            .zip(data.chunks_exact_mut(self.width))
        {
            vector.copy_from_slice(&padded[..self.width]);
        }
    }

    fn run_whole_vectors(
        self,
        way: Way,
        scale: Option<Twiddle<W>>,
        data: &mut [W],
        scratch: &mut [W],
    ) {
        let (len, tasks) = (data.len(), Tasks::for_bytes(size_of_val(data)));
        let transform = Transform {
            field: self.field,
            leaves: Leaves::Canonical(self.width),
            tasks,
        };
        if way == Way::Forward {
            transform.map(Map::Enter, data);
        }
        if self.len.is_power_of_two() {
            transform.run(
                if way == Way::Forward {
                    Job::Forward
                } else {
                    Job::Inverse
                },
                data,
                len,
                self.block,
            );
        } else {
            // The second half of the block is longer than what the caller has of it.
            let (low, rest) = data.split_at_mut(self.len.next_power_of_two() / 2 * self.width);
            let high = &mut scratch[..low.len()];
            high[..rest.len()].copy_from_slice(rest);
            match way {
                Way::Forward => transform.forward_halves(low, high, self.block, len, len),
                Way::Inverse => transform.inverse_halves(low, high, self.block, len),
            }
            rest.copy_from_slice(&high[..rest.len()]);
        }
        if way == Way::Inverse {
            transform.map(scale.map_or(Map::Leave, Map::ScaleAndLeave), data);
        }
    }
}
