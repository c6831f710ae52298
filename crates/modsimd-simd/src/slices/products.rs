//! The loop of element-wise products, for any lane-wise reduction.

use crate::backend::streams::{Streams, map};
use crate::lanewise::Reduction;
use crate::simd::Simd;

/// `a · b`, plus `c` if it accumulates.
#[inline(always)]
pub(super) fn products<S: Simd, R: Reduction<S>>(
    simd: S,
    r: R,
    accumulates: bool,
    streams: &Streams<R::Lane>,
) {
    map!(simd, streams, |[a, b, c]| {
        let product = r.mul(a, b);
        if accumulates {
            r.add(product, c)
        } else {
            product
        }
    });
}
