//! Double words, held as `(low, high)` so that `u128` has them too.

use crate::word::Word;

/// `a + b` modulo `2^2n`.
#[inline(always)]
pub(crate) fn add<W: Word>(a: (W, W), b: (W, W)) -> (W, W) {
    if W::BITS < 128 {
        return split(join(a).wrapping_add(join(b)));
    }
    let low = a.0.wrapping_add(b.0);
    (low, a.1.wrapping_add(b.1).wrapping_add(bit(low < a.0)))
}

/// `a << count` modulo `2^2n`, for `count < n`.
#[inline(always)]
pub(crate) fn shl<W: Word>(a: (W, W), count: u32) -> (W, W) {
    let carried = (a.0 >> 1) >> (W::BITS - 1 - count);
    (a.0 << count, (a.1 << count) | carried)
}

/// `a / divisor`, for `a.1 < divisor`.
#[inline]
pub(crate) fn div<W: Word>(a: (W, W), divisor: W) -> W {
    debug_assert!(a.1 < divisor);
    if W::BITS <= 32 {
        return W::from_u64(join(a) as u64 / divisor.to_u64());
    }
    if W::BITS == 64 {
        return W::from_u128(join(a) / divisor.to_u128());
    }
    // The quotient's bits enter the low word as the dividend's leave it.
    let (mut low, mut high) = a;
    for _ in 0..W::BITS {
        let overflows = high.leading_zeros() == 0;
        (low, high) = shl((low, high), 1);
        if overflows || high >= divisor {
            (low, high) = (low | W::ONE, high.wrapping_sub(divisor));
        }
    }
    low
}

/// 1 if `set`, else 0.
#[inline(always)]
pub(crate) fn bit<W: Word>(set: bool) -> W {
    W::from_u64(u64::from(set))
}

/// The double word as one number, for `n <= 64`.
#[inline(always)]
pub(crate) fn join<W: Word>(a: (W, W)) -> u128 {
    a.0.to_u128() | a.1.to_u128().wrapping_shl(W::BITS)
}

#[inline(always)]
fn split<W: Word>(a: u128) -> (W, W) {
    (W::from_u128(a), W::from_u128(a.wrapping_shr(W::BITS)))
}
