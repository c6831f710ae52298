//! The last layers of a transform to canonical values, which lie within vectors.

use crate::kernels::passes::{GROUP, Map, TransformWord, Way};
use crate::walk::blocks::{Leaves, Transform};
use bytemuck::cast_slice_mut;
use modsimd_simd::internal::allocate::LINE;
use std::ops::Range;

/// Room for a group of the largest vectors.
#[repr(align(64))]
struct Group([u64; GROUP * LINE / 8]);

impl<W: TransformWord> Transform<'_, W> {
    /// Between blocks of `size`, at most two vectors if it is not a leaf's, and the leaves.
    #[inline(always)]
    pub(super) fn last_layers(self, way: Way, data: &mut [W], size: usize, position: usize) {
        let Leaves::Canonical(unit) = self.leaves else {
            return;
        };
        let (passes, table, group) = (
            &self.field.passes,
            self.field.table(way),
            GROUP * self.field.lanes,
        );
        if !self.ends_in_lanes() || size == unit {
            self.map(
                if way == Way::Forward {
                    Map::Leave
                } else {
                    Map::Admit
                },
                data,
            );
        } else if data.len() >= group {
            passes.lanes(way, data, unit..size, table, position);
        } else {
            self.in_padded_group(way, data, unit..size, position);
        }
    }

    /// A short block is transformed at its own place in a group of zeros.
    #[inline(never)]
    fn in_padded_group(self, way: Way, block: &mut [W], strides: Range<usize>, position: usize) {
        let mut padded = Group([0; _]);
        let padded: &mut [W] = cast_slice_mut(&mut padded.0);
        let group = GROUP * self.field.lanes;
        // The group is a power of two, and a division would be felt here.
        let start = position & (group - 1);
        let place = start..start + block.len();
        padded[place.clone()].copy_from_slice(block);
        self.field.passes.lanes(
            way,
            &mut padded[..group],
            strides,
            self.field.table(way),
            position,
        );
        block.copy_from_slice(&padded[place]);
    }
}
