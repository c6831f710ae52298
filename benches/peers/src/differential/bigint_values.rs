//! The functions on values of num-bigint, with their signs, against GMP.

use modsimd_bigint::num_bigint::{self as ours, BigInteger, Divisor, ProductTree};
use num_bigint::{BigInt, BigUint, Sign};
use rug::Integer;
use rug::integer::Order;
use rug::ops::{Pow, RemRounding};

use super::bigint_jobs::up_to;
use super::{Check, Draw, assert_same};
use crate::gmp;

pub(super) const CHECKS: &[Check] = &[
    (
        "num-bigint",
        1024,
        at_any_width!(arithmetic: BigInt BigUint),
    ),
    (
        "num-bigint-matrices",
        1024,
        at_any_width!(matrices: BigInt BigUint),
    ),
    ("num-bigint-tree", 512, at_any_width!(tree: BigInt BigUint)),
];

trait Value: BigInteger<Signed = BigInt> + Into<BigInt> + TryFrom<BigInt> {
    const HAS_MINUS: bool;
}

impl Value for BigInt {
    const HAS_MINUS: bool = true;
}

impl Value for BigUint {
    const HAS_MINUS: bool = false;
}

/// A number that `T` holds, and at times zero.
fn number<T: Value>(draw: &mut Draw) -> Integer {
    let sign = if T::HAS_MINUS { draw.pick(&[1, -1]) } else { 1 };
    up_to(draw, draw.by_class(3, 200)) * sign * i32::from(!draw.one_in(16))
}

fn value<T: Value>(x: &Integer) -> T {
    let sign = if x.is_negative() {
        Sign::Minus
    } else {
        Sign::Plus
    };
    let halves = x
        .as_limbs()
        .iter()
        .flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
    BigInt::new(sign, halves.collect()).try_into().ok().unwrap()
}

fn integer(x: impl Into<BigInt>) -> Integer {
    let (sign, limbs) = x.into().to_u64_digits();
    Integer::from_digits(&limbs, Order::Lsf) * if sign == Sign::Minus { -1 } else { 1 }
}

/// One function. Where GMP has no result, ours must fail.
fn arithmetic<T: Value>(draw: &mut Draw) {
    let [a, b, c] = [(); 3].map(|()| number::<T>(draw));
    let [x, y, z] = [&a, &b, &c].map(value::<T>);
    let case = format_args!("{a}, {b}, {c}");
    let pair = |(first, second): (T, T)| (integer(first), integer(second));
    let division = || (b != 0).then(|| a.clone().div_rem(b.clone()));
    match draw.rng().u8(..9) {
        0 => {
            assert_eq!(integer(ours::mul(&x, &y)), a.clone() * &b, "{case}");
            assert_eq!(integer(ours::square(&x)), a.clone().square(), "{case}");
        }
        1 => assert_eq!(ours::div_rem(&x, &y).ok().map(pair), division(), "{case}"),
        2 => {
            let Ok(divisor) = Divisor::new(&y) else {
                return assert_eq!(b, 0);
            };
            assert_eq!(divisor.div_rem(&x).ok().map(pair), division(), "{case}");
            assert_eq!(integer(divisor.rem(&x).unwrap()), a.clone() % &b, "{case}");
            assert_eq!(
                integer(divisor.mul_mod(&x, &z).unwrap()),
                a.clone() * &c % &b,
                "{case}"
            );
        }
        3 => {
            let root = (a >= 0).then(|| a.clone().sqrt_rem(Integer::new()));
            assert_eq!(ours::sqrt_rem(&x).ok().map(pair), root, "{case}");
        }
        4 => {
            let expected = a.clone().extended_gcd(b.clone(), Integer::new());
            assert_eq!(integer(ours::gcd(&x, &y).unwrap()), expected.0, "{case}");
            let (g, s, t) = ours::extended_gcd(&x, &y).unwrap();
            assert_eq!((integer(g), integer(s), integer(t)), expected, "{case}");
        }
        5 => {
            let inverse = a.clone().invert(&b).ok().map(|x| x.rem_floor(&b));
            assert_eq!(ours::inv_mod(&x, &y).ok().map(integer), inverse, "{case}");
        }
        6 => {
            let exponent = c.clone() % 100_000;
            let power = || a.clone().pow_mod(&exponent, &b).unwrap().rem_floor(&b);
            let ours = ours::pow_mod(&x, &value(&exponent), &y).ok().map(integer);
            assert_eq!(ours, (b != 0 && exponent >= 0).then(power), "{case}");
        }
        7 => {
            let exponent = draw.rng().u32(..8);
            let power = ours::pow(&x, exponent.into()).unwrap();
            assert_eq!(integer(power), a.clone().pow(exponent), "{case}");
        }
        _ => {
            let radix = draw.rng().u32(2..=36);
            let mut text = ours::to_str_radix(&x, radix).unwrap();
            assert_same(text.as_bytes(), &gmp::to_text(&a, radix), case);
            if draw.one_in(2) {
                let first_digit = usize::from(a < 0);
                text.insert(draw.rng().usize(first_digit + 1..=text.len()), '_');
            }
            let read: T = ours::from_str_radix(&text, radix).unwrap();
            assert_eq!(integer(read), a, "{text} in radix {radix}");
        }
    }
}

fn matrices<T: Value>(draw: &mut Draw) {
    let shape @ [rows, inner, cols] = [(); 3].map(|()| draw.len_by_class(3, 10));
    let [a, b] =
        [rows * inner, inner * cols].map(|len| Vec::from_iter((0..len).map(|_| number::<T>(draw))));
    let [x, y] = [&a, &b].map(|matrix| Vec::from_iter(matrix.iter().map(value::<T>)));
    let entry = |k: usize| -> Integer {
        let term = |i| Integer::from(&a[k / cols * inner + i] * &b[i * cols + k % cols]);
        (0..inner).map(term).sum()
    };
    let product = ours::mul_matrices(shape, &x, &y).unwrap();
    let product: Vec<_> = product.into_iter().map(integer).collect();
    assert_same(
        &product,
        &Vec::from_iter((0..rows * cols).map(entry)),
        format_args!("{shape:?}"),
    );
}

fn tree<T: Value>(draw: &mut Draw) {
    let mut product = Integer::from(1);
    let mut moduli = Vec::new();
    for _ in 0..draw.len_by_class(4, 20) {
        let mut modulus = up_to(draw, draw.by_class(2, 30));
        while modulus.clone().gcd(&product) > 1 {
            modulus += 1;
        }
        product *= &modulus;
        moduli.push(modulus);
    }
    let tree = ProductTree::from_moduli(&Vec::from_iter(moduli.iter().map(value::<T>))).unwrap();
    assert_eq!(integer(tree.product()), product);
    let a = number::<T>(draw);
    let case = format_args!("{a} modulo {moduli:?}");
    let remainders = tree.remainders(&value(&a)).unwrap();
    let combined = tree.chinese_remainder(&remainders).unwrap();
    assert_eq!(integer(combined), a.clone().rem_euc(&product), "{case}");
    let remainders: Vec<_> = remainders.into_iter().map(integer).collect();
    assert_same(
        &remainders,
        &Vec::from_iter(moduli.iter().map(|m| a.clone() % m)),
        case,
    );
}
