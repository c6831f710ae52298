//! Inputs that a cheap step decides, each beside a yardstick: that step alone.

use modsimd_poly::{Isa, Ring};

use crate::{Comparison, Contender, Goal, Unit, input};

/// Sets up the job, or its yardstick if the flag is set.
type Shape = fn(Isa, bool) -> Contender;

pub(super) fn target() -> Comparison<Shape> {
    let shapes: [(&str, Shape); 5] = [
        ("irreducibility of a square", square),
        ("roots mod 3", |isa, is_yardstick| {
            roots(3, isa, is_yardstick)
        }),
        ("roots mod 101", |isa, is_yardstick| {
            roots(101, isa, is_yardstick)
        }),
        ("gcd with x^n", gcd_with_monomial),
        ("extended gcd mod 2^63", extended_gcd),
    ];
    Comparison::target(
        "poly-shortcuts",
        "Polynomials that a cheap step decides",
        Unit::Microseconds,
    )
    .columns("shape", shapes)
    .ours("modsimd", |shape, isa| shape(isa, false))
    .ours("yardstick", |shape, isa| shape(isa, true))
    .goal(Goal::each(&["yardstick"], 1.0 / 3.0))
    .note("The square is (x^5000 + 5)² mod 2^61 - 1, beside its gcd with its derivative.")
    .note("Roots are those of a random polynomial of degree 10^5, beside its gcd with x^p - x.")
    .note("The gcd of 10^5 random terms and x^n stands beside their sum, which reads both once.")
    .note(
        "The extended gcd has 20,000 terms and even leading coefficients, beside one mod 2^61 - 1.",
    )
}

const MERSENNE: u64 = (1 << 61) - 1;

fn monomial<W: From<u8> + Clone>(degree: usize) -> Vec<W> {
    [vec![0.into(); degree], vec![1.into()]].concat()
}

fn square(isa: Isa, is_yardstick: bool) -> Contender {
    let ring = Ring::new(MERSENNE).unwrap().with_isa(isa);
    let f = ring
        .square(&ring.add(&monomial(5000), &[5]).unwrap())
        .unwrap();
    if is_yardstick {
        return Contender::returning(move || ring.gcd(&f, &ring.derivative(&f).unwrap()).unwrap())
            .incomparable();
    }
    Contender::returning(move || vec![u64::from(ring.is_irreducible(&f).unwrap())])
}

fn roots(p: u32, isa: Isa, is_yardstick: bool) -> Contender {
    let ring = Ring::new(p).unwrap().with_isa(isa);
    // It has a root, so that the multiplicities are sought too.
    let f = ring.mul(&input::residues(100_000, p, 1), &[1, 1]).unwrap();
    if is_yardstick {
        let frobenius = ring.sub(&monomial(p as usize), &[0, 1]).unwrap();
        return Contender::returning(move || ring.gcd(&f, &frobenius).unwrap()).incomparable();
    }
    Contender::returning(move || Vec::from_iter(ring.roots(&f).unwrap().iter().map(|root| root.0)))
}

fn gcd_with_monomial(isa: Isa, is_yardstick: bool) -> Contender {
    let ring = Ring::new(MERSENNE).unwrap().with_isa(isa);
    let f = input::residues(100_000, MERSENNE, 1);
    let power = monomial(f.len());
    if is_yardstick {
        return Contender::returning(move || ring.add(&f, &power).unwrap()).incomparable();
    }
    Contender::returning(move || ring.gcd(&f, &power).unwrap())
}

fn extended_gcd(isa: Isa, is_yardstick: bool) -> Contender {
    let modulus = if is_yardstick { MERSENNE } else { 1 << 63 };
    let ring = Ring::new(modulus).unwrap().with_isa(isa);
    let operand = |seed| [input::residues(19_999, modulus, seed), vec![2]].concat();
    let a = operand(0);
    let mod_two = Ring::new(2).unwrap();
    let is_coprime = |b: &Vec<u64>| is_yardstick || mod_two.gcd(&a, b).unwrap() == [1];
    let b = (1..).map(operand).find(is_coprime).unwrap();
    Contender::returning(move || ring.extended_gcd(&a, &b).unwrap().0)
}
