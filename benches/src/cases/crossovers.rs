//! Where one product algorithm overtakes another, for `cargo xtask tune`.

use modsimd_bigint::{self as bigint, Tuning};
use modsimd_fft::internal::{Coefficients, Recipe, Request, Second};
use modsimd_poly::{self as poly, Auto, Coefficient, Isa, Karatsuba, Modulus, Ring, Schoolbook};

use super::poly::product;
use crate::{Benchmark, Comparison, Contender, input, sizes};

/// Steps of 9%, finer than which the difference of two algorithms drowns in noise.
const STEPS: u32 = 8;

pub(super) fn all() -> Vec<Benchmark> {
    // One modulus for each class that the thresholds tell apart.
    let polynomials = [
        polynomials(469_762_049u32),
        polynomials(65_521u32),
        polynomials(1_000_000_007u32),
        polynomials(1_108_307_720_798_209u64),
        polynomials((1u64 << 50) - 27),
        polynomials(u64::MAX - 58),
    ];
    let integers = [
        integer_karatsuba(Shape::Product, |t| t.karatsuba),
        integer_karatsuba(Shape::Square, |t| t.karatsuba_square),
        integer_transform(Shape::Product, |t| t.transform),
        integer_transform(Shape::Square, |t| t.transform_square),
        integer_transform(Shape::Lopsided, |t| t.transform_lopsided),
    ];
    let all = polynomials.into_iter().flatten().chain(integers);
    let all = all.chain(super::poly::thresholds::all());
    all.map(Into::into).collect()
}

fn polynomials<W: Coefficient + Into<u128>>(p: W) -> [Comparison; 2] {
    let ring = move |isa| Ring::new(p).unwrap().with_isa(isa);
    let start = |name: &str, algorithm: poly::Plan| {
        let in_force = move |isa| {
            let modulus = Modulus::new(p).unwrap();
            (1..=1 << 10).find(|&len| Auto::plan(modulus, isa, len, len) == algorithm)
        };
        let title = format!("Polynomials mod {p}: {algorithm:?}");
        Comparison::crossover(&format!("tune-poly-{name}-{p}"), &title, in_force)
            .sizes("coefficients", sizes::dense(4..=10, STEPS))
            .ours("Schoolbook", move |len, isa| {
                product::contender(ring(isa).with_multiplier(Schoolbook), len)
            })
    };
    let halved = move |len, isa| {
        product::contender(
            ring(isa).with_multiplier(Karatsuba::new(len, Schoolbook)),
            len,
        )
    };
    let transform = move |len, isa| cheapest_transform(p, len, isa);
    [
        start("karatsuba", poly::Plan::Karatsuba).ours("Karatsuba, once", halved),
        start("transform", poly::Plan::Transform)
            .ours("Karatsuba, once", halved)
            .ours("Karatsuba", move |len, isa| {
                product::contender(ring(isa).with_multiplier(Karatsuba::default()), len)
            })
            .ours("Transform", transform),
    ]
}

/// The engine that the planner takes, which no multiplier names: primes, or complex doubles.
fn cheapest_transform<W: Coefficient + Into<u128>>(p: W, len: usize, isa: Isa) -> Contender {
    let [a, b] = product::operands(len, p);
    let modulus = Modulus::new(p).unwrap();
    let request = Request::new(len, len, p.to_u64() - 1)
        .modulo(p.to_u64())
        .with_isa(isa);
    let mut scratch = poly::Scratch::new();
    let run = move |out: &mut Vec<W>| {
        let mut read = |_, product: Coefficients<'_>| product.reduce_into(out, 0, &modulus);
        let recipe = Recipe::new(&request).unwrap();
        recipe
            .run(&&a[..], Second::Fresh(&&b[..]), &mut scratch, &mut read)
            .unwrap();
    };
    Contender::new(vec![W::ZERO; 2 * len - 1], run, Vec::clone)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Product,
    Square,
    /// The other operand is 50 times as long.
    Lopsided,
}

type Field = fn(&Tuning) -> usize;

fn integer_karatsuba(shape: Shape, field: Field) -> Comparison {
    integers(shape, "Karatsuba", field)
        .sizes("limbs", sizes::dense(3..=9, STEPS))
        .ours("Schoolbook", move |len, isa| {
            integer_product(shape, bigint::Algorithm::Schoolbook, len, isa)
        })
        .ours("Karatsuba, once", move |len, isa| {
            integer_product(shape, bigint::Algorithm::Karatsuba { from: len }, len, isa)
        })
}

fn integer_transform(shape: Shape, field: Field) -> Comparison {
    integers(shape, "Transform", field)
        .sizes("limbs", sizes::dense(5..=11, STEPS))
        .ours("Karatsuba", move |len, isa| {
            let thresholds = Tuning::of(isa.level());
            let from = match shape {
                Shape::Square => thresholds.karatsuba_square,
                _ => thresholds.karatsuba,
            };
            integer_product(shape, bigint::Algorithm::Karatsuba { from }, len, isa)
        })
        .ours("Transform", move |len, isa| {
            integer_product(shape, bigint::Algorithm::Transform, len, isa)
        })
}

fn integers(shape: Shape, algorithm: &str, field: Field) -> Comparison {
    let shape = format!("{shape:?}").to_lowercase();
    Comparison::crossover(
        &format!("tune-integer-{}-{shape}", algorithm.to_lowercase()),
        &format!("Integers, {shape}: {algorithm}"),
        move |isa| Some(field(Tuning::of(isa.level()))),
    )
}

fn integer_product(shape: Shape, algorithm: bigint::Algorithm, len: usize, isa: Isa) -> Contender {
    let multiplier = bigint::Integers::new()
        .with_isa(isa)
        .with_algorithm(algorithm);
    let long = if shape == Shape::Lopsided {
        50 * len
    } else {
        len
    };
    let (a, b) = (input::integer(64 * long, 1), input::integer(64 * len, 2));
    let mut scratch = bigint::Scratch::new();
    let run = move |out: &mut Vec<u64>| match shape {
        Shape::Square => multiplier.square_into(out, &a, &mut scratch).unwrap(),
        _ => multiplier.mul_into(out, &a, &b, &mut scratch).unwrap(),
    };
    Contender::new(vec![0; long + len], run, Vec::clone)
}
