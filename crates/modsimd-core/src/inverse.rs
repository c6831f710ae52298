//! The inverse of a residue `x > 1`, by Euclid's algorithm or by its binary form.

use core::hint::select_unpredictable;

use crate::modulus::Modulus;
use crate::montgomery::Montgomery;
use crate::word::Word;

/// Values of up to this many bits take so few divisions that those are faster than halvings.
const SHORT_BITS: u32 = 20;

#[inline]
pub(crate) fn inverse<W: Word>(x: W, modulus: &Modulus<W>) -> Option<W> {
    let bits = |x: W| W::BITS - x.leading_zeros();
    if bits(x) > SHORT_BITS.max(bits(modulus.get()) / 2)
        && let Ok(montgomery) = Montgomery::try_from(*modulus)
    {
        return by_halvings(x, modulus.get(), &montgomery);
    }
    by_divisions(x, modulus.get())
}

/// Keeps `a = s·x` and `b = -t·x`. A `p` of 0 stands for `2^n`.
fn by_divisions<W: Word>(x: W, p: W) -> Option<W> {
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

/// For an odd `p`. Keeps `a` and `b` odd, with `2^k·a = ±s·x` and `2^k·b = ∓t·x`, and divides by
/// `2^k` only at the end. Throughout, `a·t + b·s = p`, so `s` and `t` fit a word.
fn by_halvings<W: Word>(x: W, p: W, montgomery: &Montgomery<W, 0>) -> Option<W> {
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
        inverse = montgomery.reduce_wide(inverse << (W::BITS - step), inverse >> step);
        k -= step;
    }
    Some(inverse)
}
