//! Moduli, the scalar reductions and primes, against GMP and FLINT.

use std::fmt::Debug;

use modsimd_core::{
    Barrett, BarrettHalf, Factor, FactorHalf, Float, FloatFull, FloatHalf, FloatUpward, Modulus,
    Montgomery, ProductSum, Reduction, Word,
};
use rug::Integer;
use rug::ops::RemRounding;

use super::{Check, Draw};
use crate::flint;

pub(super) const CHECKS: &[Check] = &[
    ("words", 1024, at_any_width!(words: u8 u16 u32 u64 u128)),
    (
        "words-inverse",
        1024,
        at_any_width!(inverse: u8 u16 u32 u64 u128),
    ),
    (
        "words-power",
        1024,
        at_any_width!(power: u8 u16 u32 u64 u128),
    ),
    (
        "reductions",
        1024,
        at_any_width!(reductions: u8 u16 u32 u64 u128),
    ),
    ("reductions-float", 1024, at_any_width!(floats: f32 f64)),
    (
        "reductions-factor",
        1024,
        at_any_width!(factors: u8 u16 u32 u64 u128),
    ),
    ("primes", 1024, primes),
    ("primes-roots", 1024, roots),
];

pub(super) fn big<W: Word>(x: W) -> Integer {
    x.to_u128().into()
}

pub(super) fn any_word<W: Word>(draw: &mut Draw) -> W {
    up_to(draw, W::MAX)
}

fn up_to<W: Word>(draw: &mut Draw, max: W) -> W {
    W::from_u128(draw.word(max.to_u128()))
}

/// A modulus that is at times `2^n`, and its value.
pub(super) fn any_modulus<W: Word>(draw: &mut Draw) -> (Modulus<W>, Integer) {
    if draw.one_in(16) {
        return (Modulus::wrapping(), big(W::MAX) + 1);
    }
    let p = draw.wide_modulus(W::BITS);
    (Modulus::new(W::from_u128(p)).unwrap(), p.into())
}

#[track_caller]
pub(super) fn assert_residue<W: Word>(ours: W, exact: Integer, p: &Integer, case: impl Debug) {
    assert_eq!(exact.rem_euc(p), ours.to_u128(), "{case:?} modulo {p}");
}

fn words<W: Word>(draw: &mut Draw) {
    let (m, p) = any_modulus::<W>(draw);
    assert_eq!(big(m.max_residue()) + 1, p);
    let case @ [x, y] = [(); 2].map(|()| up_to(draw, m.max_residue()));
    assert_residue(m.one(), 1.into(), &p, case);
    assert_residue(m.add(x, y), big(x) + big(y), &p, case);
    assert_residue(m.sub(x, y), big(x) - big(y), &p, case);
    assert_residue(m.neg(x), -big(x), &p, case);
    assert_residue(m.mul(x, y), big(x) * big(y), &p, case);

    let case @ [x, y] = [(); 2].map(|()| any_word::<W>(draw));
    assert_residue(m.mul(x, y), big(x) * big(y), &p, case);
    assert_residue(m.square(x), big(x).square(), &p, case);
    assert_residue(m.reduce(x), big(x), &p, case);
    assert_residue(m.reduce_wide(x, y), joined(x, y), &p, case);
    let (low, high) = x.mul_wide(y);
    assert_eq!(joined(low, high), big(x) * big(y));

    let (mut sum, mut exact) = (ProductSum::default(), Integer::new());
    for _ in 0..draw.len_by_class(4, 2000) {
        let [x, y] = [(); 2].map(|()| any_word::<W>(draw));
        sum.add_product(x, y);
        exact += big(x) * big(y);
    }
    assert_residue(sum.reduce(&m), exact, &p, sum);
}

fn joined<W: Word>(low: W, high: W) -> Integer {
    (big(high) << W::BITS) + big(low)
}

fn inverse<W: Word>(draw: &mut Draw) {
    let (m, p) = any_modulus::<W>(draw);
    for _ in 0..draw.by_class(1, 100) {
        let max = draw.pick(&[m.max_residue(), W::MAX]);
        let x = up_to(draw, max);
        assert_eq!(
            m.inv(x).ok().map(big),
            big(x).invert(&p).ok(),
            "1/{x} modulo {p}"
        );
    }
}

fn power<W: Word>(draw: &mut Draw) {
    let (m, p) = any_modulus::<W>(draw);
    for _ in 0..draw.by_class(1, 16) {
        let (x, exponent) = (any_word::<W>(draw), any_word::<u128>(draw));
        let exact = big(x).pow_mod(&exponent.into(), &p).unwrap();
        assert_residue(m.pow(x, exponent), exact, &p, (x, exponent));
    }
}

fn reductions<W: Word>(draw: &mut Draw) {
    match draw.rng().u8(..7) {
        0 => barrett::<W, 0>(draw),
        1 => barrett::<W, 1>(draw),
        2 => barrett::<W, 2>(draw),
        3 => montgomery::<W, 0>(draw),
        4 => montgomery::<W, 1>(draw),
        5 => {
            let p = draw.wide_modulus(W::BITS / 2 - 1);
            let r = reduction::<BarrettHalf<W>>(draw, p);
            let x = up_to(draw, W::MAX >> 1);
            assert_residue(r.reduce(x), big(x), &p.into(), (r, x));
        }
        _ => {
            let p = draw.wide_modulus(W::BITS);
            reduction::<Modulus<W>>(draw, p);
        }
    }
}

/// Checks the operations of the trait, and returns the reduction for those of its own.
fn reduction<R: Reduction>(draw: &mut Draw, modulus: u128) -> R {
    let r = R::new(Word::from_u128(modulus)).unwrap();
    assert_eq!(r.modulus().to_u128(), modulus);
    let p = modulus.into();
    for _ in 0..draw.by_class(1, 50) {
        let [x, y] = [(); 2].map(|()| R::Word::from_u128(draw.word(modulus - 1)));
        let (a, b) = (r.encode(x), r.encode(y));
        let exponent = draw.word(draw.by_class(100, u128::MAX));
        let power = big(x).pow_mod(&exponent.into(), &p).unwrap();
        for (name, ours, exact) in [
            ("add", r.add(a, b), big(x) + big(y)),
            ("sub", r.sub(a, b), big(x) - big(y)),
            ("neg", r.neg(a), -big(x)),
            ("mul", r.mul(a, b), big(x) * big(y)),
            ("square", r.square(a), big(x).square()),
            ("pow", r.pow(a, exponent), power),
        ] {
            assert_residue(r.decode(ours), exact, &p, (name, r, x, y, exponent));
            assert_eq!(r.encode(r.decode(ours)), ours, "{name} is not canonical");
        }
    }
    r
}

fn barrett<W: Word, const SPARE: u32>(draw: &mut Draw) {
    let p = draw.wide_modulus(W::BITS - SPARE);
    let r = reduction::<Barrett<W, SPARE>>(draw, p);
    // The double word must be below 2^(n - SPARE) p.
    let (high, low) = (draw.word(p - 1), up_to(draw, W::MAX >> SPARE));
    let wide = (Integer::from(high) << (W::BITS - SPARE)) + big(low);
    let low = W::from_u128(wide.to_u128_wrapping());
    let high = W::from_u128(high >> SPARE);
    assert_residue(r.reduce_wide(low, high), wide, &p.into(), (r, low, high));
}

fn montgomery<W: Word, const SPARE: u32>(draw: &mut Draw) {
    let modulus = draw.wide_modulus(W::BITS - SPARE) | 1;
    let r = reduction::<Montgomery<W, SPARE>>(draw, modulus);
    assert_eq!(Modulus::new(r.modulus()).unwrap().try_into(), Ok(r));
    let p = modulus.into();
    let case @ (_, x, y) = (r, any_word::<W>(draw), W::from_u128(draw.word(modulus - 1)));
    let unscale = (Integer::from(1) << W::BITS).invert(&p).unwrap();
    assert_residue(r.reduce_wide(x, y), joined(x, y) * &unscale, &p, case);
    assert_residue(r.prepare(y).mul(x), big(x) * big(y) * unscale, &p, case);
}

/// The most bits of a modulus in `FloatHalf`, `FloatUpward` and `FloatFull`.
pub(super) fn float_bits<F: Float>() -> [u32; 3] {
    if size_of::<F>() == 4 {
        [11, 11, 21]
    } else {
        [26, 25, 50]
    }
}

fn floats<F: Float>(draw: &mut Draw) {
    let kind = draw.rng().usize(..3);
    let bits = float_bits::<F>()[kind];
    let p = draw.wide_modulus(bits);
    let x = F::Word::from_u128(draw.word((p << bits) - 1));
    let ours = match kind {
        0 => reduction::<FloatHalf<F>>(draw, p).reduce(F::from_word(x)),
        1 => reduction::<FloatUpward<F>>(draw, p).reduce(F::from_word(x)),
        _ => {
            reduction::<FloatFull<F>>(draw, p);
            return;
        }
    };
    assert_residue(ours.to_word(), big(x), &p.into(), (kind, x));
}

fn factors<W: Word>(draw: &mut Draw) {
    match draw.rng().u8(..3) {
        0 => factor::<W, 0>(draw),
        1 => factor::<W, 1>(draw),
        _ => {
            let p = W::from_u128(draw.wide_modulus(W::BITS / 2));
            let y = any_word(draw);
            let factor = FactorHalf::new(y, p).unwrap();
            assert_eq!((factor.get(), factor.modulus()), (y % p, p));
            for _ in 0..draw.by_class(4, 500) {
                let x = up_to(draw, p - W::ONE);
                assert_residue(factor.mul(x), big(x) * big(y), &big(p), (factor, x));
            }
        }
    }
}

fn factor<W: Word, const SPARE: u32>(draw: &mut Draw) {
    let p = W::from_u128(draw.wide_modulus(W::BITS - SPARE));
    let y = any_word(draw);
    let factor = Factor::<W, SPARE>::new(y, p).unwrap();
    assert_eq!((factor.get(), factor.modulus()), (y % p, p));
    assert_eq!(
        Factor::with_modulus(y, &Modulus::new(p).unwrap()),
        Ok(factor)
    );
    for _ in 0..draw.by_class(4, 500) {
        let x = any_word(draw);
        assert_residue(factor.mul(x), big(x) * big(y), &big(p), (factor, x));
    }
}

fn primes(draw: &mut Draw) {
    let semiprime = draw.prime(32) * draw.prime(32);
    let first = draw.modulus(64);
    for n in (first..=first.saturating_add(draw.by_class(4, 50))).chain([semiprime]) {
        assert_eq!(modsimd_core::is_prime(n), flint::is_prime(n), "{n}");
    }
}

fn roots(draw: &mut Draw) {
    let p = draw.prime(draw.by_class(32, 64));
    let generator = flint::primitive_root(p);
    assert_eq!(modsimd_core::primitive_root(p), Ok(generator), "{p}");
    let order = draw.rng().u64(1..=6) << draw.rng().u32(..=(p - 1).trailing_zeros().min(60));
    let root = flint::Nmod::new(p).pow(generator, (p - 1) / order);
    let expected = (p - 1).is_multiple_of(order).then_some(root);
    assert_eq!(
        modsimd_core::root_of_unity(order, p).ok(),
        expected,
        "{order}, {p}"
    );

    let limit = draw.modulus(draw.by_class(32, 64));
    let log_len = draw.rng().u32(..=limit.ilog2());
    let candidates = (1..=(limit - 1) >> log_len).map(|k| (k << log_len) + 1);
    let mut expected = candidates.filter(|&n| flint::is_prime(n));
    let mut ours = modsimd_core::transform_primes(log_len, limit);
    assert_eq!(ours.next(), expected.next_back(), "{log_len}, {limit}");
    assert_eq!(ours.next_back(), expected.next(), "{log_len}, {limit}");
}
