//! Sums and differences in integer lanes, modulo a `p` below `2^(n - SPARE)`.
//!
//! With `SPARE` at 1, `p = 0` stands for `2^n`.

use crate::lane::IntLane;
use crate::simd::Simd;
use crate::vector::Vector;

/// `x + y` (Functions 2 to 5). Where the sum may overflow, this takes `x - (p - y)`.
#[inline(always)]
pub fn add<T: IntLane, S: Simd, const SPARE: u32>(
    x: Vector<T, S>,
    y: Vector<T, S>,
    p: Vector<T, S>,
) -> Vector<T, S> {
    match SPARE {
        0 if T::BITS == 64 => sub::<T, S, 0>(x, p - y, p),
        // Of the sum capped at `p` and the sum minus `p`, the smaller is the residue.
        0 => (x.min(p - y) + y).min(x - (p - y)),
        _ => (x + y).reduce_once(p),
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
