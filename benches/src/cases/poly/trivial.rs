//! Trivial operands and kept trees, each beside a yardstick: the least work that the job needs.

use std::hint::black_box;

use modsimd_poly::{Isa, Poly, ProductTree, Ring};
use modsimd_simd::Slices;

use super::PRIME;
use crate::{Comparison, Contender, Goal, Unit, input};

const LONG: usize = 1 << 20;

/// Sets up the job, or its yardstick if the flag is set.
type Shape = fn(Ring<u32>, bool) -> Contender;

pub(super) fn target() -> Comparison<Shape> {
    let shapes: [(&str, Shape); 8] = [
        ("repeated CRT", chinese_remainder),
        ("f(3)", |ring, is_yardstick| {
            pass_or(ring, is_yardstick, |ring, f| ring.compose(f, &[3]).unwrap())
        }),
        ("f(3x)", |ring, is_yardstick| {
            pass_or(ring, is_yardstick, |ring, f| {
                ring.compose(f, &[0, 3]).unwrap()
            })
        }),
        ("f / 3", |ring, is_yardstick| {
            pass_or(ring, is_yardstick, |ring, f| {
                ring.div_rem(f, &[3]).unwrap().0
            })
        }),
        ("f / 3x^2", |ring, is_yardstick| {
            pass_or(ring, is_yardstick, |ring, f| {
                ring.div_rem(f, &[0, 0, 3]).unwrap().0
            })
        }),
        ("sparse quotient", sparse_quotient),
        ("f += 1", increment),
        ("short on tree", short_on_long_tree),
    ];
    let title = format!("Trivial operands and reused subproduct trees, modulo {PRIME}");
    let ring = |isa: Isa| Ring::new(PRIME).unwrap().with_isa(isa);
    Comparison::target("poly-trivial", &title, Unit::Microseconds)
        .columns("shape", shapes)
        .ours("modsimd", move |shape, isa| shape(ring(isa), false))
        .ours("yardstick", move |shape, isa| shape(ring(isa), true))
        .goal(Goal::each(&["yardstick"], 1.0 / 3.0))
        .note("f has 2^20 coefficients. Its yardstick is one scalar multiplication into a new vector, and that of `+=` is a constant f.")
        .note("The yardstick of a CRT for two moduli of 20,000 coefficients is Garner's formula with a precomputed inverse.")
        .note("The yardstick of a sparse quotient by x + 1 is a dense one.")
        .note("The yardstick of evaluating 16 and 300 coefficients on a tree of 2^16 points is `evaluate_many`.")
}

fn random(len: usize, seed: u64) -> Vec<u32> {
    input::residues(len, PRIME, seed)
}

fn pass_or(
    ring: Ring<u32>,
    is_yardstick: bool,
    job: fn(&Ring<u32>, &[u32]) -> Vec<u32>,
) -> Contender {
    let f = random(LONG, 1);
    if !is_yardstick {
        return Contender::returning(move || job(&ring, &f));
    }
    let slices = Slices::from(ring.modulus()).with_isa(ring.isa());
    let pass = move || {
        let mut scaled = vec![0; LONG];
        slices.scale_into(&mut scaled, &f, 3);
        scaled
    };
    Contender::returning(pass).incomparable()
}

/// `(x^n + 1)(x + 1)` by `x + 1`, beside a dividend without zeros.
fn sparse_quotient(ring: Ring<u32>, is_yardstick: bool) -> Contender {
    let mut f = random(LONG, 1);
    if !is_yardstick {
        f = [vec![1; 2], vec![0; LONG - 4], vec![1; 2]].concat();
    }
    Contender::returning(move || ring.div_rem(&f, &[1, 1]).unwrap().0).incomparable()
}

fn increment(ring: Ring<u32>, is_yardstick: bool) -> Contender {
    let mut f = Poly::new(&ring, random(if is_yardstick { 1 } else { LONG }, 1));
    let one = Poly::new(&ring, [1]);
    Contender::unchecked(move || *black_box(&mut f) += &one)
}

fn chinese_remainder(ring: Ring<u32>, is_yardstick: bool) -> Contender {
    let moduli = [1, 2].map(|seed| random(20_000, seed));
    let remainders = [3, 4].map(|seed| random(19_999, seed));
    if !is_yardstick {
        let tree = ProductTree::from_moduli(&ring, &moduli).unwrap();
        return Contender::returning(move || tree.chinese_remainder(&remainders).unwrap());
    }
    let (_, inverse, _) = ring.extended_gcd(&moduli[0], &moduli[1]).unwrap();
    Contender::returning(move || {
        let difference = ring.sub(&remainders[1], &remainders[0]).unwrap();
        let product = ring.mul(&difference, &inverse).unwrap();
        let (_, digit) = ring.div_rem(&product, &moduli[1]).unwrap();
        ring.add(&remainders[0], &ring.mul(&digit, &moduli[0]).unwrap())
            .unwrap()
    })
}

fn short_on_long_tree(ring: Ring<u32>, is_yardstick: bool) -> Contender {
    let points = random(1 << 16, 1);
    let polynomials = [16, 300].map(|len| random(len, 2));
    let tree = ProductTree::from_points(&ring, &points).unwrap();
    let evaluate = move |f: &Vec<u32>| {
        if is_yardstick {
            ring.evaluate_many(f, &points)
        } else {
            tree.evaluate(f)
        }
    };
    Contender::returning(move || {
        polynomials
            .iter()
            .flat_map(|f| evaluate(f).unwrap())
            .collect()
    })
}
