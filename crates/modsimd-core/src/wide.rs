//! Double words, held as `(low, high)` so that `u128` has them too.

use core::hint::select_unpredictable;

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

/// [`add`], and whether it wrapped. Only a native type of `2n` bits gets the carry flag for that.
#[inline(always)]
pub(crate) fn overflowing_add<W: Word>(a: (W, W), b: (W, W)) -> ((W, W), bool) {
    match W::BITS {
        32 => {
            let (sum, carry) = (join(a) as u64).overflowing_add(join(b) as u64);
            (split(sum.into()), carry)
        }
        64 => {
            let (sum, carry) = join(a).overflowing_add(join(b));
            (split(sum), carry)
        }
        _ => (add(a, b), less(add(a, b), b)),
    }
}

/// `a - b` modulo `2^2n`.
#[inline(always)]
pub(crate) fn sub<W: Word>(a: (W, W), b: (W, W)) -> (W, W) {
    if W::BITS < 128 {
        return split(join(a).wrapping_sub(join(b)));
    }
    (
        a.0.wrapping_sub(b.0),
        a.1.wrapping_sub(b.1).wrapping_sub(bit(a.0 < b.0)),
    )
}

/// `a < b`.
#[inline(always)]
pub(crate) fn less<W: Word>(a: (W, W), b: (W, W)) -> bool {
    if W::BITS < 128 {
        join(a) < join(b)
    } else {
        (a.1 < b.1) | ((a.1 == b.1) & (a.0 < b.0))
    }
}

/// The remainder by `p` of an `a` below `(4 - spare) · p`, where `p` has 0 or 1 `spare` bits.
#[inline(always)]
pub(crate) fn correct<W: Word>(mut a: (W, W), p: W, spare: u32) -> W {
    if W::BITS <= 32 {
        let step = |a: u64, bound| a.min(a.wrapping_sub(bound));
        return W::from_u64(step(step(join(a) as u64, 2 * p.to_u64()), p.to_u64()));
    }
    // A high word of 1 saturates the low one, so that the difference is the smaller.
    let step = |a: (W, W), bound| (a.0 | W::ZERO.wrapping_sub(a.1)).min(a.0.wrapping_sub(bound));
    if spare == 1 {
        return step((step(a, p << 1), W::ZERO), p);
    }
    let rest = sub(a, (p << 1, p >> (W::BITS - 1)));
    let is_below = rest.1 > a.1;
    a = (select_unpredictable(is_below, a.0, rest.0), rest.1.min(a.1));
    step(a, p)
}

/// `a << count` modulo `2^2n`, for `count < n`.
#[inline(always)]
pub(crate) fn shl<W: Word>(a: (W, W), count: u32) -> (W, W) {
    if W::BITS == 64 {
        return split(join(a) << (count % 64));
    }
    let carried = (a.0 >> 1) >> (W::BITS - 1 - count);
    (a.0 << count, (a.1 << count) | carried)
}

/// `a >> count`, for `count < n`.
#[inline(always)]
pub(crate) fn shr<W: Word>(a: (W, W), count: u32) -> (W, W) {
    match W::BITS {
        ..=32 => split((join(a) as u64 >> count).into()),

        64 => split(join(a) >> (count % 64)),
        _ => (
            (a.0 >> count) | ((a.1 << 1) << (W::BITS - 1 - count)),
            a.1 >> count,
        ),
    }
}

/// `a / divisor`, for `a.1 < divisor`.
#[inline]
pub(crate) fn div<W: Word>(a: (W, W), divisor: W) -> W {
    debug_assert!(a.1 < divisor);
    match W::BITS {
        ..=32 => W::from_u64(join(a) as u64 / divisor.to_u64()),
        64 => W::from_u128(join(a) / divisor.to_u128()),
        _ => W::from_u128(div_u128((a.0.to_u128(), a.1.to_u128()), divisor.to_u128())),
    }
}

/// [`div`] for the widest word, bit by bit: the quotient enters `low` as the dividend leaves it.
pub(crate) const fn div_u128((mut low, mut high): (u128, u128), divisor: u128) -> u128 {
    let mut steps = 128;
    while steps > 0 {
        let overflows = high >> 127 == 1;
        (low, high) = (low << 1, (high << 1) | (low >> 127));
        if overflows || high >= divisor {
            (low, high) = (low | 1, high.wrapping_sub(divisor));
        }
        steps -= 1;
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
