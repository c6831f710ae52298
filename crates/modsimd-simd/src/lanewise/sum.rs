//! Sums and differences in integer lanes, modulo a `p` below `2^(n - SPARE)`.
//!
//! Without a spare bit, `p = 0` stands for `2^n`.

use crate::lane::IntLane;
use crate::simd::Simd;
use crate::vector::Vector;

/// `x + y` (Functions 2 to 5). Where the sum itself may not fit, `x - (p - y)` does.
#[inline(always)]
pub(crate) fn add<T: IntLane, S: Simd, const SPARE: u32>(
    x: Vector<T, S>,
    y: Vector<T, S>,
    p: Vector<T, S>,
) -> Vector<T, S> {
    if SPARE == 0 {
        sub::<T, S, 0>(x, p - y, p)
    } else {
        (x + y).reduce_once(p)
    }
}

/// `x - y`.
#[inline(always)]
pub(crate) fn sub<T: IntLane, S: Simd, const SPARE: u32>(
    x: Vector<T, S>,
    y: Vector<T, S>,
    p: Vector<T, S>,
) -> Vector<T, S> {
    if SPARE == 0 {
        x - y + x.less(y).select(p, Vector::zero(p.simd()))
    } else {
        (x - y + p).reduce_once(p)
    }
}
