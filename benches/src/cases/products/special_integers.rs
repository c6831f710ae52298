//! Integer operands of a special shape cost at most three times a yardstick: the little work that
//! the shape really needs.

use modsimd_bigint::{Entry, Integers, ProductTree, pow};
use modsimd_poly::{IntegerRing, Isa, Ring, convolve};

use super::uneven::timed;
use crate::{Comparison, Contender, Goal, Unit, input};

type Setup = fn(Isa) -> Contender;

const EXPONENT: [u64; 64] = [u64::MAX; 64];
const LONG: usize = 1_000_000;

pub(super) fn target() -> Comparison<[Setup; 2]> {
    let by_a_word: Setup = |isa| on_powers(isa, |z, odd, _| z.div_rem(odd, &[7]).unwrap());
    let inverse: Setup = |isa| on_powers(isa, |z, odd, even| z.inv_mod(odd, even).unwrap());
    let shapes: [(&str, [Setup; 2]); _] = [
        (
            "GCD with 2^k: division by a word",
            [
                |isa| on_powers(isa, |z, odd, even| z.gcd(odd, even).unwrap()),
                by_a_word,
            ],
        ),
        ("inverse mod 2^k: division", [inverse, division]),
        (
            "inverse of 2^k: division",
            [
                |isa| on_powers(isa, |z, odd, even| z.inv_mod(even, odd).unwrap()),
                division,
            ],
        ),
        (
            "extended GCD with 2^k: inverse",
            [
                |isa| on_powers(isa, |z, odd, even| z.extended_gcd(odd, even).unwrap()),
                inverse,
            ],
        ),
        (
            "root of 4^k: division by a word",
            [
                |isa| on_powers(isa, |z, _, even| z.sqrt_rem(even).unwrap()),
                by_a_word,
            ],
        ),
        (
            "6^e mod 2^k: one product",
            [|isa| modular_power(isa, 6, [2, 16_384]), product],
        ),
        (
            "7^e mod 10^k: mod 11^k",
            [
                |isa| modular_power(isa, 7, [10, 1000]),
                |isa| modular_power(isa, 7, [11, 1000]),
            ],
        ),
        (
            "remainders of 2 limbs: a loop",
            [remainders, remainders_by_a_loop],
        ),
        ("convolve by 3: mod 2^64", [|_| exact(3), wrapping]),
        ("convolve by 47: by 48", [|_| exact(47), |_| exact(48)]),
        (
            "ZZ[x] by 3: balanced",
            [
                |isa| polynomials(isa, [200_000, 3]),
                |isa| polynomials(isa, [100_000; 2]),
            ],
        ),
    ];
    Comparison::target(
        "special-integers",
        "Integers of special shapes",
        Unit::Microseconds,
    )
    .columns("shape: yardstick", shapes)
    .ours("shape", |[shape, _], isa| shape(isa))
    .ours("yardstick", |[_, yardstick], isa| yardstick(isa))
    .goal(Goal::each(&["yardstick"], 1.0 / 3.0))
}

/// A call on a power of three and a power of two, each of a million bits.
fn on_powers<T: 'static>(isa: Isa, call: fn(&Integers, &[u64], &[u64]) -> T) -> Contender {
    let [odd, even] = [pow(&[3], 630_000), pow(&[2], 1_000_000)].map(Result::unwrap);
    let integers = Integers::new().with_isa(isa);
    timed(move || call(&integers, &odd, &even))
}

/// Of two million bits by one million.
fn division(isa: Isa) -> Contender {
    let (a, b) = (input::integer(2_000_000, 1), input::integer(1_000_000, 2));
    timed(move || Integers::new().with_isa(isa).div_rem(&a, &b).unwrap())
}

fn modular_power(isa: Isa, base: u64, [root, k]: [u64; 2]) -> Contender {
    let (integers, modulus) = (Integers::new().with_isa(isa), pow(&[root], k).unwrap());
    timed(move || integers.pow_mod(&[base], &EXPONENT, &modulus).unwrap())
}

fn product(isa: Isa) -> Contender {
    let [a, b] = [1, 2].map(|seed| input::integer(16_384, seed));
    timed(move || Integers::new().with_isa(isa).mul(&a, &b).unwrap())
}

fn words() -> Vec<[u64; 1]> {
    input::integer(64 * 100_000, 1).as_chunks().0.to_vec()
}

fn remainders(isa: Isa) -> Contender {
    let tree = ProductTree::from_moduli(&Integers::new().with_isa(isa), &words()).unwrap();
    timed(move || tree.remainders(&[5, 7]).unwrap())
}

fn remainders_by_a_loop(isa: Isa) -> Contender {
    let (integers, moduli) = (Integers::new().with_isa(isa), words());
    let remainder = move |modulus: &[u64; 1]| integers.div_rem(&[5, 7], modulus).unwrap().1;
    timed(move || moduli.iter().map(remainder).collect::<Vec<_>>())
}

fn small_values(lens: [usize; 2]) -> [Vec<u64>; 2] {
    lens.map(|len| input::residues(len, 1000, len as u64))
}

fn exact(short: usize) -> Contender {
    let signed = |words: Vec<u64>| words.into_iter().map(u64::cast_signed).collect::<Vec<_>>();
    let [a, b] = small_values([LONG, short]).map(signed);
    timed(move || convolve(&a, &b).unwrap())
}

fn wrapping(isa: Isa) -> Contender {
    let ([a, b], ring) = (small_values([LONG, 3]), Ring::wrapping().with_isa(isa));
    timed(move || ring.mul(&a, &b).unwrap())
}

fn polynomials(isa: Isa, lens: [usize; 2]) -> Contender {
    let [a, b]: [Vec<_>; 2] = [0, 1].map(|side| {
        let limbs = input::integer(64 * lens[side], side as u64).leak();
        limbs
            .chunks(1)
            .map(|limb| Entry::new(limb[0] % 2 == 1, limb))
            .collect()
    });
    timed(move || IntegerRing::new().with_isa(isa).mul(&a, &b).unwrap())
}
