//! Products of polynomials over the integers. Our side allocates its result; FLINT reuses its own.

use modsimd_benches::{Benchmark, Comparison, Contender, Goal, Unit, input, sizes};
use modsimd_poly::{Entry, IntegerPoly, IntegerRing, Isa};

use crate::flint::IntPoly;

/// The number of coefficients, and the bits of each.
type Shape = (usize, usize);

pub(super) fn all() -> [Benchmark; 2] {
    let long = [1 << 8, 3 << 9, (1 << 12) + 1, (1 << 14) - 2, 1 << 16];
    [
        target("long", &long, 1.5),
        target("short", &[5, 17, 49, 129], 0.8),
    ]
    .map(Benchmark::from)
}

fn target(name: &str, lengths: &[usize], goal: f64) -> Comparison<Shape> {
    let shapes = lengths
        .iter()
        .flat_map(|&n| [64, 256, 1024, 4096].map(|bits| (n, bits)));
    let column = |(n, bits)| (format!("{} x {bits}", sizes::label(n)), (n, bits));
    let title = "Product of polynomials over the integers, with random signs";
    Comparison::target(&format!("integer-poly-{name}"), title, Unit::Microseconds)
        .columns("n x bits", shapes.map(column))
        .ours("modsimd", ours)
        .peer("FLINT", flint)
        .goal(Goal::mean(&["FLINT"], goal))
}

fn ours(shape: Shape, isa: Isa) -> Contender {
    let ring = IntegerRing::new().with_isa(isa);
    let operands = operands(shape);
    let run = move |product: &mut IntegerPoly| {
        *product = IntegerPoly::default();
        let [a, b] = operands.each_ref().map(|a| {
            let entries = a.iter().map(|(sign, limbs)| Entry::new(*sign, limbs));
            entries.collect::<Vec<_>>()
        });
        *product = ring.mul(&a, &b).unwrap();
    };
    Contender::new(IntegerPoly::default(), run, |product| {
        let words = |c: Entry| flattened(c.is_negative(), c.magnitude());
        product.coefficients().flat_map(words).collect()
    })
}

fn flint(shape @ (n, _): Shape) -> Contender {
    let [a, b] = operands(shape).map(|a| IntPoly::new(&a));
    let run = move |product: &mut IntPoly| product.set_mul(&a, &b);
    Contender::new(IntPoly::new(&[]), run, move |product| {
        let words = |(sign, limbs): (bool, Vec<u64>)| flattened(sign, &limbs);
        product
            .padded(2 * n - 1)
            .into_iter()
            .flat_map(words)
            .collect()
    })
}

fn operands((n, bits): Shape) -> [Vec<(bool, Vec<u64>)>; 2] {
    [0, n].map(|first| {
        let magnitudes = (first..first + n).map(|seed| input::integer(bits, seed as u64));
        magnitudes.map(|limbs| (limbs[0] & 1 == 1, limbs)).collect()
    })
}

fn flattened(is_negative: bool, magnitude: &[u64]) -> Vec<u64> {
    [magnitude, &[is_negative.into()]].concat()
}
