//! Modular inverses: the extended Euclidean algorithm, Kaliski's binary algorithm, and Newton's
//! iteration modulo `2^n`.

use core::hint::select_unpredictable;

use crate::sum::subtract_multiple;
use crate::word::Word;

/// Values of up to this many bits take so few divisions that those are faster than the binary algorithm.
const SHORT_BITS: u32 = 20;

/// The inverse of a residue `x > 1`. A `p` of 0 stands for `2^n`.
#[inline]
pub(crate) fn inverse<W: Word>(x: W, p: W) -> Option<W> {
    let bits = |x: W| W::BITS - x.leading_zeros();
    if bits(x) > SHORT_BITS.max(bits(p) / 2) && p & W::ONE == W::ONE {
        return kaliski(x, p);
    }
    euclid(x, p)
}

/// The inverse of an odd `p` modulo `2^n`.
#[inline(always)]
pub(crate) fn inverse_mod_radix<W: Word>(p: W) -> W {
    // `3p xor 2` is right to five bits, and each Newton step doubles that.
    let two = W::from_u64(2);
    let mut inverse = p.wrapping_mul(W::from_u64(3)) ^ two;
    for _ in 2..W::BITS.ilog2() {
        inverse = inverse.wrapping_mul(two.wrapping_sub(p.wrapping_mul(inverse)));
    }
    inverse
}

/// The extended Euclidean algorithm, with the invariants `a = s·x` and `b = -t·x` modulo `p`.
fn euclid<W: Word>(x: W, p: W) -> Option<W> {
    // The first step divides `p - x`, which fits a word when `2^n` does not.
    let rest = p.wrapping_sub(x);
    let (mut a, mut s) = (x, W::ONE);
    let (mut b, mut t) = (rest % x, rest / x + W::ONE);
    while b > W::ONE {
        (a, s) = (a % b, s + a / b * t);
        if a <= W::ONE {
            return (a == W::ONE).then_some(s);
        }
        (b, t) = (b % a, t + b / a * s);
    }
    (b == W::ONE).then_some(p.wrapping_sub(t))
}

/// Kaliski's almost inverse for an odd `p`, then Montgomery reductions that divide it by `2^k`.
///
/// `a` and `b` stay odd, with `2^k·a = ±s·x` and `2^k·b = ∓t·x` modulo `p`. Throughout,
/// `a·t + b·s = p`, so `s` and `t` fit a word.
fn kaliski<W: Word>(x: W, p: W) -> Option<W> {
    let p_inverse = inverse_mod_radix(p);
    let mut k = x.trailing_zeros();
    let (mut a, mut s) = (x >> k, W::ONE);
    let (mut b, mut t) = (p, W::ZERO);
    let mut is_negated = false;
    while a != b {
        let is_less = a < b;
        let zeros = a.wrapping_sub(b).trailing_zeros();
        let distance = select_unpredictable(is_less, b.wrapping_sub(a), a.wrapping_sub(b));
        (a, b) = (distance >> zeros, select_unpredictable(is_less, a, b));
        (s, t) = (s + t, select_unpredictable(is_less, s, t) << zeros);
        is_negated ^= is_less;
        k += zeros;
    }
    if a != W::ONE {
        return None;
    }
    // Now `s + t = p`, so `t` is `-s`.
    let mut inverse = select_unpredictable(is_negated, t, s);
    while k > 0 {
        let step = k.min(W::BITS - 1);
        let (low, high) = (inverse << (W::BITS - step), inverse >> step);
        inverse = subtract_multiple(high, low.wrapping_mul(p_inverse), p);
        k -= step;
    }
    Some(inverse)
}
