//! `ModInt` with its conversions and its parser, against GMP.

use modsimd_core::{Const, Error, ModInt, ModulusSource, Word};
use rug::Integer;

use super::scalar::{any_modulus, any_word, assert_residue, big};
use super::{Check, Draw};

/// A check at one of some constant moduli: the least, the greatest and others, of every width.
macro_rules! at_any_constant {
    ($check:ident) => {
        at_any_width!($check:
            Const<u8, 1> Const<u8, 7> Const<u8, 256> Const<u16, 3329> Const<u32, 998244353>
            Const<u32, 4294967295> Const<u64, 0xffff_ffff_0000_0001> Const<u64, { 1 << 64 }>
            Const<u128, { (1 << 89) - 1 }> Const<u128, { u128::MAX }>
        )
    };
}

pub(super) const CHECKS: &[Check] = &[
    (
        "mod-int-shared",
        1024,
        at_any_width!(shared: u8 u16 u32 u64 u128),
    ),
    ("mod-int-constant", 1024, at_any_constant!(constant)),
    ("mod-int-text", 1024, at_any_constant!(text)),
];

fn shared<W: Word>(draw: &mut Draw) {
    let (modulus, p) = any_modulus::<W>(draw);
    operators(draw, &modulus, &p);
    let len = draw.len_by_class(4, 200).max(1);
    let (terms, [sum, product]) = terms(draw, len, &modulus, &p);
    let sums: [ModInt<_>; 2] = [terms.iter().sum(), terms.iter().copied().sum()];
    let products: [ModInt<_>; 2] = [terms.iter().product(), terms.iter().copied().product()];
    assert_residue(draw.pick(&sums).get(), sum, &p, &terms);
    assert_residue(draw.pick(&products).get(), product, &p, &terms);
}

fn value<M: ModulusSource + Default>() -> Integer {
    big(M::default().modulus().max_residue()) + 1
}

fn constant<M: ModulusSource + Default>(draw: &mut Draw) {
    let p = value::<M>();
    operators(draw, M::default(), &p);
    let len = draw.len_by_class(4, 200);
    let (terms, [sum, product]) = terms(draw, len, M::default(), &p);
    let sums: [ModInt<M>; 2] = [terms.iter().sum(), terms.iter().copied().sum()];
    let products: [ModInt<M>; 2] = [terms.iter().product(), terms.iter().copied().product()];
    assert_residue(draw.pick(&sums).get(), sum, &p, &terms);
    assert_residue(draw.pick(&products).get(), product, &p, &terms);
    let words = terms.iter().map(|term| term.get());
    assert!(words.eq(modsimd_simd::as_words(&terms).iter().copied()));

    let word = any_word::<M::Word>(draw);
    assert_residue(ModInt::<M>::new(word).get(), big(word), &p, word);
    // Shifted, so that the edges of narrow types come up too.
    let bits = any_word::<u128>(draw) >> draw.pick(&[0, 64, 96, 112, 120]);
    macro_rules! from_any {
        ($($integer:ty)*) => {
            draw.pick(&[$(
                (|x| (ModInt::from(x as $integer), Integer::from(x as $integer)))
                    as fn(u128) -> (ModInt<M>, Integer)
            ),*])(bits)
        };
    }
    let (ours, exact) = from_any!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    assert_residue(ours.get(), exact, &p, bits);
}

/// Some values, with their exact sum and their reduced product.
fn terms<M: ModulusSource>(
    draw: &mut Draw,
    len: usize,
    source: M,
    p: &Integer,
) -> (Vec<ModInt<M>>, [Integer; 2]) {
    let (mut sum, mut product) = (Integer::new(), Integer::from(1));
    let mut terms = Vec::with_capacity(len);
    for _ in 0..len {
        let word = any_word(draw);
        terms.push(ModInt::with_modulus(word, source));
        sum += big(word);
        product = product * big(word) % p;
    }
    (terms, [sum, product])
}

/// One operator in one of its forms, or a power.
fn operators<M: ModulusSource>(draw: &mut Draw, source: M, p: &Integer) {
    let words @ [x, y] = [(); 2].map(|()| any_word::<M::Word>(draw));
    let [a, b] = words.map(|word| ModInt::with_modulus(word, source));
    assert_eq!(a.cmp(&b), (big(x) % p).cmp(&(big(y) % p)), "{words:?}");
    let form = draw.rng().usize(..6);
    macro_rules! apply {
        ($operator:tt $assign:tt) => {{
            let mut out = a;
            match form {
                0 => out = a $operator b,
                1 => out = a $operator &b,
                2 => out = &a $operator b,
                3 => out = &a $operator &b,
                4 => out $assign b,
                _ => out $assign &b,
            }
            out
        }};
    }
    let exponent = draw.word(draw.by_class(1000, u128::MAX));
    let operation = draw.rng().u8(..7);
    let (ours, exact) = match operation {
        0 => (apply!(+ +=), big(x) + big(y)),
        1 => (apply!(- -=), big(x) - big(y)),
        2 => (apply!(* *=), big(x) * big(y)),
        3 => (if form < 3 { -a } else { -&a }, -big(x)),
        4 => (
            a.pow(exponent),
            big(x).pow_mod(&exponent.into(), p).unwrap(),
        ),
        5 => {
            let exponent = (exponent as i128).wrapping_mul(draw.pick(&[1, -1]));
            let Ok(power) = big(x).pow_mod(&exponent.into(), p) else {
                return assert!(a.pow_signed(exponent).is_err(), "{x}^{exponent} modulo {p}");
            };
            (a.pow_signed(exponent).unwrap(), power)
        }
        _ => {
            let Ok(inverse) = big(y).invert(p) else {
                return assert!(b.inv().is_err(), "1/{y} modulo {p}");
            };
            assert_eq!(big(b.inv().unwrap().get()), inverse, "1/{y} modulo {p}");
            (apply!(/ /=), big(x) * inverse)
        }
    };
    assert_residue(ours.get(), exact, p, (operation, form, words, exponent));
}

fn text<M: ModulusSource + Default>(draw: &mut Draw) {
    let len = draw.len_by_class(45, 2000).max(1);
    let digits = draw
        .words(len, 9)
        .into_iter()
        .map(|digit| char::from(b'0' + digit as u8));
    let sign = draw.pick(&["", "+", "-"]);
    let mut text: String = sign.chars().chain(digits).collect();
    let ours: ModInt<M> = text.parse().unwrap();
    assert_residue(ours.get(), text.parse().unwrap(), &value::<M>(), &text);
    assert_eq!(ours.to_string(), ours.get().to_string());

    let place = draw.rng().usize(1..=text.len());
    text.insert(
        place,
        draw.pick(&['/', ':', '-', '+', '_', ' ', 'a', '\u{664}']),
    );
    let error = text.parse::<ModInt<M>>();
    assert!(
        matches!(error, Err(Error::ExpectedDigit { position, .. }) if position == place),
        "{text}: {error:?}"
    );
}
