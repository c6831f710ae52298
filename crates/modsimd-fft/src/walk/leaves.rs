//! The leaves at which a transform stops, and its last layers, whose butterflies lie within vectors.

use crate::kernels::buffer::CacheAligned;
use crate::kernels::field::Field;
use crate::kernels::passes::{GROUP, TransformWord, Way};
use bytemuck::cast_slice_mut;
use modsimd_simd::internal::allocate::LINE;
use std::ops::Range;

/// Where the layers stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leaves {
    /// At whole blocks of up to `largest` elements, which stay unreduced. The TFT splits its last
    /// block down to `unit`, a multiple of a vector.
    Blocks { unit: usize, largest: usize },
    /// At single vectors, which stay unreduced: an incomplete NTT.
    Vectors,
    /// At blocks of this many values: a power of two, or a multiple of a vector. The forward
    /// transform returns them canonical, and the inverse accepts unreduced words.
    Canonical(usize),
}

/// Runs the layers whose stride is in `strides` on `data`, which starts at element `position`.
#[inline(always)]
pub(super) fn in_lanes<W: TransformWord>(
    field: &Field<W>,
    way: Way,
    data: &mut [W],
    strides: Range<usize>,
    position: usize,
) {
    if data.len() >= GROUP * field.lanes {
        field
            .passes
            .lanes(way, data, strides, field.table(way), position);
    } else {
        in_padded_group(field, way, data, strides, position);
    }
}

/// A block shorter than a group of vectors is transformed at its own offset in a group of zeros.
#[inline(never)]
fn in_padded_group<W: TransformWord>(
    field: &Field<W>,
    way: Way,
    block: &mut [W],
    strides: Range<usize>,
    position: usize,
) {
    let mut padded = CacheAligned([0_u64; GROUP * LINE / 8]);
    let group = GROUP * field.lanes;
    let padded: &mut [W] = &mut cast_slice_mut(&mut padded.0)[..group];
    // The group is a power of two, and a division would be measurable here.
    let start = position & (group - 1);
    let place = start..start + block.len();
    padded[place.clone()].copy_from_slice(block);
    field
        .passes
        .lanes(way, padded, strides, field.table(way), position);
    block.copy_from_slice(&padded[place]);
}
