//! Division, roots, text, gcd, powers and trees of integers, against GMP.
//!
//! Estimates go wrong only on rare operands, so most cases are built from their results.

use std::fmt::{self, Display};

use modsimd_bigint::{Divisor, Entry, Error, Integers, ProductTree};
use rug::Integer;
use rug::integer::Order;
use rug::ops::Pow;

use super::{Check, Draw, assert_same};

pub(super) const CHECKS: &[Check] = &[
    ("bigint-div", 1024, div_rem),
    ("bigint-divisor", 1024, divisor),
    ("bigint-sqrt", 1024, sqrt_rem),
    ("bigint-text", 1024, text),
    ("bigint-gcd", 1024, gcd),
    ("bigint-pow-mod", 1024, pow_mod),
    ("bigint-pow", 1024, pow),
    ("bigint-tree", 1024, tree),
];

/// Calls a method of `Integers`. At the best level it may call the free function of that name.
macro_rules! call {
    ($draw:ident, $integers:ident.$job:ident($($argument:expr),*)) => {
        if $integers.isa() == modsimd_bigint::Isa::best() && $draw.one_in(2) {
            modsimd_bigint::$job($($argument),*)
        } else {
            $integers.$job($($argument),*)
        }
    };
}

/// Any level, and the longest operand: mostly about the crossovers, and at times far past them.
fn integers(draw: &mut Draw) -> (Integers, usize) {
    let limits = draw.by_class(
        [4, 4, 8, 8, 16],
        [1 << 7, 1 << 9, 1 << 11, 1 << 11, 1 << 14],
    );
    let longest = draw.pick(&limits);
    (Integers::new().with_isa(draw.isa()), longest)
}

/// A positive number of about `len` limbs: in any pattern of limbs, or beside a power of two.
fn number(draw: &mut Draw, len: usize) -> Integer {
    let spare_bits = draw.rng().u32(..64) * draw.pick(&[0, 1]);
    let number = match draw.rng().u8(..8) {
        0 => (Integer::from(1) << (64 * len)) + draw.rng().i32(-2..=2),
        _ => Integer::from_digits(&draw.limbs(len), Order::Lsf),
    };
    (number >> spare_bits).max(1.into())
}

pub(super) fn up_to(draw: &mut Draw, longest: usize) -> Integer {
    // Every magnitude is as likely, or else every length.
    let len = if draw.rng().bool() {
        draw.len(longest)
    } else {
        draw.rng().usize(..=longest)
    };
    number(draw, len)
}

/// The least, the greatest or any number below `end`.
fn below(draw: &mut Draw, end: &Integer) -> Integer {
    match draw.rng().u8(..4) {
        0 => Integer::new(),
        1 => Integer::from(end - 1),
        _ => number(draw, end.as_limbs().len()) % end,
    }
}

/// The limbs, at times with zeros on top.
fn padded(draw: &mut Draw, number: &Integer) -> Vec<u64> {
    [number.as_limbs(), &[0; 3][..draw.pick(&[0, 0, 1, 3])]].concat()
}

/// Names a case by its lengths. The text is written only if the case fails.
fn case<const N: usize>(integers: Integers, numbers: &[&Integer; N]) -> impl Display + use<N> {
    let lens = numbers.map(|x| x.as_limbs().len());
    fmt::from_fn(move |f| write!(f, "{integers:?}, {lens:?} limbs"))
}

#[track_caller]
fn assert_both(ours: (Vec<u64>, Vec<u64>), oracle: (Integer, Integer), case: impl Display) {
    assert_same(&ours.0, oracle.0.as_limbs(), &case);
    assert_same(&ours.1, oracle.1.as_limbs(), case);
}

fn dividend(draw: &mut Draw, b: &Integer, longest: usize) -> Integer {
    match draw.rng().u8(..4) {
        0 => up_to(draw, 2 * longest),
        1 => number(draw, b.as_limbs().len()) * b + below(draw, b),
        _ => up_to(draw, longest) * b + below(draw, b),
    }
}

fn div_rem(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let b = up_to(draw, longest);
    let a = dividend(draw, &b, longest);
    let ours = call!(draw, integers.div_rem(&padded(draw, &a), &padded(draw, &b)));
    let case = case(integers, &[&a, &b]);
    assert_both(ours.unwrap(), a.div_rem(b), &case);
}

fn divisor(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let b = up_to(draw, longest / 2);
    let divisor = Divisor::new(&integers, &padded(draw, &b)).unwrap();
    let a = dividend(draw, &b, longest);
    let case = case(integers, &[&a, &b]);
    let ours = divisor.div_rem(&padded(draw, &a)).unwrap();
    assert_same(&divisor.rem(a.as_limbs()).unwrap(), &ours.1, &case);
    assert_both(ours, a.div_rem(b.clone()), &case);

    let [x, y] = [(); 2].map(|()| below(draw, &b));
    let ours = divisor.mul_mod(x.as_limbs(), y.as_limbs()).unwrap();
    assert_same(&ours, (x * y % b).as_limbs(), &case);
}

fn sqrt_rem(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let mut a = up_to(draw, longest);
    if draw.rng().u8(..4) > 0 {
        a = below(draw, &(a.clone() * 2 + 1)) + a.square();
    }
    let ours = call!(draw, integers.sqrt_rem(&padded(draw, &a))).unwrap();
    let case = case(integers, &[&a]);
    assert_both(ours, a.sqrt_rem(Integer::new()), &case);
}

fn text(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let any_radix = draw.rng().u32(2..=36);
    let radix = draw.pick(&[10, any_radix]);
    let mut a = up_to(draw, longest);
    // Runs of the least and of the greatest digit.
    for _ in 0..draw.pick(&[0, 1, 2]) {
        let run = draw.len(8 * longest) as u32;
        a = (a * Integer::from(radix).pow(run) + draw.rng().i32(-1..=1)).abs();
    }
    let expected = String::from_utf8(crate::gmp::to_text(&a, radix)).unwrap();
    let case = format_args!("{}, radix {radix}", case(integers, &[&a]));
    let ours = call!(draw, integers.to_str_radix(&padded(draw, &a), radix)).unwrap();
    assert_same(ours.as_bytes(), expected.as_bytes(), case);
    let text = "0".repeat(draw.pick(&[0, 1, 100])) + &expected;
    let text = draw.pick(&[text.to_uppercase(), text]);
    let ours = call!(draw, integers.from_str_radix(&text, radix)).unwrap();
    assert_same(&ours, a.as_limbs(), case);
}

fn gcd(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let longest = longest / 2;
    let mut a = up_to(draw, longest);
    let mut b = match draw.rng().u8(..4) {
        0 => up_to(draw, longest),
        1 => Integer::from(Integer::fibonacci(draw.len(40 * longest) as u32)),
        _ => below(draw, &a),
    };
    // A huge quotient, and then a run of ordinary ones that bury it in the middle.
    for _ in 0..draw.pick(&[0, 0, 1, 3]) {
        (a, b) = (up_to(draw, longest / 4) * &a + b, a);
        let [x, y] = [(); 2].map(|()| up_to(draw, longest / 4));
        let (_, s, t) = x.clone().extended_gcd(y.clone(), Integer::new());
        (a, b) = (x * &a + t.abs() * &b, y * a + s.abs() * b);
    }
    let factor = up_to(draw, longest / 2).pow(draw.pick(&[0_u32, 1]));
    let mut pair = [a * &factor, b * factor];
    draw.rng().shuffle(&mut pair);
    let [a, b] = pair;
    let (a_limbs, b_limbs) = (padded(draw, &a), padded(draw, &b));
    let case = case(integers, &[&a, &b]);

    let (g, s, t) = a.clone().extended_gcd(b.clone(), Integer::new());
    assert_same(
        &call!(draw, integers.gcd(&a_limbs, &b_limbs)).unwrap(),
        g.as_limbs(),
        &case,
    );
    let ours = integers.extended_gcd(&a_limbs, &b_limbs).unwrap();
    assert_same(ours.gcd(), g.as_limbs(), &case);
    let cofactors = [&s, &t].map(|x| Entry::new(x.is_negative(), x.as_limbs()));
    assert!(
        ours.cofactors() == cofactors,
        "the cofactors differ: {case}"
    );
    if b > 1 {
        let inverse = a.invert(&b).map(|x| x.as_limbs().to_vec());
        match integers.inv_mod(&a_limbs, &b_limbs) {
            Err(Error::NotInvertible { .. }) => assert!(inverse.is_err(), "{case}"),
            ours => assert!(Some(ours.unwrap()) == inverse.ok(), "{case}"),
        }
    }
}

fn pow_mod(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let modulus = up_to(draw, draw.by_class(longest / 2, longest / 8));
    let len = modulus.as_limbs().len();
    let base = match draw.rng().u8(..3) {
        0 => up_to(draw, 2 * len),
        _ => below(draw, &modulus),
    };
    let mut exponent = up_to(draw, draw.by_class(1, 1 + 64 / len));
    if len > 64 {
        exponent >>= draw.rng().u32(40..=64);
    }
    let limbs = [&base, &exponent, &modulus].map(|x| padded(draw, x));
    let ours = call!(draw, integers.pow_mod(&limbs[0], &limbs[1], &limbs[2])).unwrap();
    let case = case(integers, &[&base, &exponent, &modulus]);
    let expected = base.pow_mod(&exponent, &modulus).unwrap();
    assert_same(&ours, expected.as_limbs(), &case);
}

fn pow(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let base = up_to(draw, draw.by_class(2, 40)) << (draw.len(300) * draw.pick(&[0, 1]));
    let exponent = draw.len(64 * longest / base.significant_bits() as usize);
    let ours = call!(draw, integers.pow(&padded(draw, &base), exponent as u64)).unwrap();
    let lens = case(integers, &[&base]);
    let case = format_args!("{lens}, to the power {exponent}");
    assert_same(&ours, base.pow(exponent as u32).as_limbs(), case);
}

fn tree(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let count = draw.len_by_class(6, 40);
    let makes_coprime = draw.rng().bool();
    let mut product = Integer::from(1);
    let mut moduli = Vec::new();
    let mut is_coprime = true;
    for _ in 0..count {
        let mut modulus = up_to(draw, longest / 4 / count + 1);
        while makes_coprime && modulus.clone().gcd(&product) > 1 {
            modulus += 1;
        }
        is_coprime &= modulus.clone().gcd(&product) == 1;
        product *= &modulus;
        moduli.push(modulus);
    }
    let leaves: Vec<_> = moduli.iter().map(|x| padded(draw, x)).collect();
    let tree = ProductTree::from_moduli(&integers, &leaves).unwrap();
    let lens = case(integers, &[&product]);
    let case = format_args!("{lens} in {count} moduli");
    assert_same(tree.product(), product.as_limbs(), case);

    let a = dividend(draw, &product, longest / 4);
    let remainders = tree.remainders(&padded(draw, &a)).unwrap();
    assert_eq!(remainders.len(), count);
    for (ours, modulus) in remainders.iter().zip(&moduli) {
        assert_same(ours, Integer::from(&a % modulus).as_limbs(), case);
    }
    match tree.chinese_remainder(&remainders) {
        Ok(ours) if is_coprime => assert_same(&ours, (a % product).as_limbs(), case),
        Err(Error::ModuliNotCoprime { .. }) if !is_coprime => {}
        other => panic!("{:?} where coprime is {is_coprime}: {case}", other.err()),
    }
}
