//! The in-place NTT or TFT of a sequence of vectors, from unreduced words to canonical values.

use crate::kernels::field::Field;
use crate::kernels::passes::{Map, Step, TransformWord, Way};
use crate::kernels::twiddles::Twiddle;
use crate::parallel::Tasks;
use crate::walk::blocks::Transform;
use crate::walk::leaves::Leaves;
use crate::walk::truncated::{Halves, room};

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
    /// The least width from `self.width` on that the passes support.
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
        let width = self.padded_width();
        let copy = if width == self.width {
            0
        } else {
            self.len * width
        };
        copy + if self.len.is_power_of_two() {
            0
        } else {
            self.halves(width).1
        }
    }

    /// The lengths of the first half of a truncated block, and of the room for its second.
    fn halves(&self, width: usize) -> (usize, usize) {
        let half = self.len.next_power_of_two() / 2 * width;
        (
            half,
            room(half, self.len * width - half, width, self.field.lanes),
        )
    }

    /// The inverse returns the coefficients times `scale` and times the length rounded up to a power
    /// of two.
    #[inline]
    pub fn run(self, way: Way, scale: Option<Scale<W>>, data: &mut [W], scratch: &mut [W]) {
        if self.padded_width() != self.width {
            return self.run_padded(way, scale, data, scratch);
        }
        let tasks = Tasks::for_bytes(size_of_val(data));
        let transform = Transform {
            field: self.field,
            leaves: Leaves::Canonical(self.width),
            tasks,
        };
        match way {
            _ if !self.len.is_power_of_two() => {
                self.run_truncated(transform, way, scale, data, scratch)
            }
            Way::Forward => transform.admit_and_split(data, self.block),
            Way::Inverse => {
                transform.invert_and_leave(data, self.block, scale.map(|scale| scale.twiddles))
            }
        }
    }

    #[inline(never)]
    fn run_padded(self, way: Way, scale: Option<Scale<W>>, data: &mut [W], scratch: &mut [W]) {
        let width = self.padded_width();
        let (copy, scratch) = scratch.split_at_mut(self.len * width);
        for (padded, vector) in copy
            .chunks_exact_mut(width)
            .zip(data.chunks_exact(self.width))
        {
            padded[..self.width].copy_from_slice(vector);
            padded[self.width..].fill(W::ZERO);
        }
        Self { width, ..self }.run(way, scale, copy, scratch);
        for (padded, vector) in copy
            .chunks_exact(width)
            .zip(data.chunks_exact_mut(self.width))
        {
            vector.copy_from_slice(&padded[..self.width]);
        }
    }

    /// The TFT works on more of the block's second half than the caller's slice holds, so that half
    /// lies in `scratch`.
    #[inline(never)]
    fn run_truncated(
        self,
        transform: Transform<'_, W>,
        way: Way,
        scale: Option<Scale<W>>,
        data: &mut [W],
        scratch: &mut [W],
    ) {
        let len = data.len();
        let prime = &self.field.prime;
        let (half, room) = self.halves(self.width);
        let (low, rest) = data.split_at_mut(half);
        let high = &mut scratch[..room];
        let paired = len - half;
        high[..paired].copy_from_slice(rest);
        let mut halves = Halves {
            low,
            high,
            index: self.block,
        };
        if way == Way::Forward {
            transform.admit_and_forward_halves(halves, len);
        } else {
            // The first half is scaled as it is inverted, and most of it is then final.
            let scale = scale.map_or(W::ONE, |scale| scale.value);
            let factor = prime.modulus.add(scale, scale);
            // Only cyclic transforms are truncated, and the twiddle of block 0 is 1.
            transform.invert_and_leave(halves.low, 0, Some([prime.twiddle(factor); 2]));
            transform.map(Map::Enter, halves.low);
            transform.invert_high(&mut halves, paired, factor);
            let (low, unpaired) = halves.low.split_at_mut(paired);
            let half = prime.twiddle(prime.halve(W::ONE, 1));
            let high = &mut halves.high[..paired];
            transform.step(Step::LastInverse(half, half), low, high);
            if !self.field.kind.is_identity(Map::<W>::Enter) {
                transform.map(Map::Leave, unpaired);
            }
        }
        rest.copy_from_slice(&scratch[..paired]);
    }
}

/// The factor that makes an inverse transform undo the forward one.
#[derive(Clone, Copy)]
pub(crate) struct Scale<W> {
    value: W,
    /// The factor, and its product with the twiddle of the last layer.
    twiddles: [Twiddle<W>; 2],
}

impl<W: TransformWord> Scale<W> {
    /// For `len` values in the cyclic `block` 0 or the negacyclic one, 1.
    pub fn new(field: &Field<W>, len: usize, block: usize) -> Self {
        let (prime, modulus) = (&field.prime, &field.prime.modulus);
        let value = prime.halve(W::ONE, len.next_power_of_two().ilog2());
        // Twiddle 1 is a square root of -1, so its inverse is its negative.
        let last = if block == 1 && len > 1 {
            modulus.neg(field.root.point(modulus, 2))
        } else {
            W::ONE
        };
        Self {
            value,
            twiddles: [value, modulus.mul(value, last)].map(|w| prime.twiddle(w)),
        }
    }
}
