//! One algorithm on two polynomials, ours beside FLINT's. Our side allocates its results; FLINT
//! reuses its own.

use modsimd_benches::{Comparison, Contender, Goal, Unit, input};
use modsimd_poly::{Coefficient, Ring};

use crate::flint::Poly;

pub(super) const NTT_PRIME: u64 = 998_244_353;
pub(super) const BILLION: u64 = 1_000_000_007;
pub(super) const MERSENNE: u64 = (1 << 61) - 1;

pub(super) type Operands = [Vec<u64>; 2];
type Operation<W> = fn(&Ring<W>, &[W], &[W]) -> Vec<W>;

#[derive(Clone, Copy)]
pub(super) struct Job<W: Coefficient> {
    pub name: &'static str,
    pub title: &'static str,
    /// For a length and a modulus.
    pub operands: fn(usize, u64) -> Operands,
    pub ours: Operation<W>,
    /// For the operands and a modulus.
    pub flint: fn(Operands, u64) -> Contender,
}

impl<W: Coefficient + Into<u128>> Job<W> {
    /// The target `name`, whose goal is a mean `ratio` to FLINT.
    pub fn target(self, name: &str, modulus: u64, sizes: Vec<usize>, ratio: f64) -> Comparison {
        let title = format!("{}, modulo {modulus}", self.title);
        let unit = if sizes[0] < 256 {
            Unit::Microseconds
        } else {
            Unit::Milliseconds
        };
        Comparison::target(name, &title, unit)
            .sizes("n", sizes)
            .ours("modsimd", move |n, isa| {
                let ring = Ring::new(W::from_u64(modulus)).unwrap().with_isa(isa);
                let narrowed = |x: Vec<u64>| x.into_iter().map(W::from_u64).collect();
                let [a, b]: [Vec<W>; 2] = (self.operands)(n, modulus).map(narrowed);
                Contender::returning(move || (self.ours)(&ring, &a, &b))
            })
            .peer("FLINT", move |n| {
                (self.flint)((self.operands)(n, modulus), modulus)
            })
            .goal(Goal::mean(&["FLINT"], ratio))
    }
}

/// Lengths from 4 to `last`, most of them no power of two.
pub(super) fn short_lengths(last: usize) -> Vec<usize> {
    vec![4, 6, 9, 13, 16, 23, 33, 48, 70, last]
}

/// `len` coefficients, of which neither the first nor the last is zero.
pub(super) fn random(len: usize, modulus: u64, seed: u64) -> Vec<u64> {
    let mut coefficients = input::residues(len, modulus, seed);
    for end in [0, len - 1] {
        coefficients[end] = coefficients[end].max(1);
    }
    coefficients
}

pub(super) fn equal(n: usize, modulus: u64) -> Operands {
    [1, 2].map(|seed| random(n, modulus, seed))
}

/// Times `set`, whose result is a polynomial without high zeros.
pub(super) fn polynomial(
    operands: Operands,
    modulus: u64,
    set: impl Fn(&mut Poly, &Poly, &Poly) + 'static,
) -> Contender {
    let [a, b] = operands.map(|x| Poly::new(&x, modulus));
    Contender::new(
        Poly::zero(modulus),
        move |out| set(out, &a, &b),
        Poly::coefficients,
    )
}

/// Times `set`, whose result is a series as long as the first operand.
pub(super) fn series(
    operands: Operands,
    modulus: u64,
    set: impl Fn(&mut Poly, &Poly, &Poly, usize) + 'static,
) -> Contender {
    let len = operands[0].len();
    let [a, b] = operands.map(|x| Poly::new(&x, modulus));
    let run = move |out: &mut Poly| set(out, &a, &b, len);
    Contender::new(Poly::zero(modulus), run, move |out| out.padded(len))
}
