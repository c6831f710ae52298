//! The one-call products beside FLINT: the headline figures.

use modsimd_benches::cases::products::Product;
use modsimd_benches::{Benchmark, Comparison, Contender, Goal, Unit, sizes};

use super::poly;
use crate::flint;

const FLINT: &str = "FLINT";

pub(super) fn all() -> Vec<Benchmark> {
    let goals = Product::ALL.into_iter().zip([2.5, 2.5, 1.6, 1.3, 1.5, 1.7]);
    goals
        .map(|(product, goal)| target(product, goal).into())
        .collect()
}

fn target(product: Product, goal: f64) -> Comparison {
    let title = format!("Product in one call, {product}");
    Comparison::target(&product.name("product"), &title, Unit::Microseconds)
        .sizes(product.axis(), sizes::lengths(10..=20))
        .one_call("modsimd", move |len| product.one_call(len))
        // The one-call form has no choice of level, so under `--isa` a plan stands in for it.
        .ours("modsimd, warm plan", move |len, isa| {
            (isa != Default::default()).then(|| product.warm(len, isa))
        })
        .peer(FLINT, move |len| with_flint(product, len))
        .goal(Goal::mean(&[FLINT], goal))
        .goal(Goal::each(&[FLINT], 1.0))
        .note("The one-call form allocates its result; FLINT reuses its own.")
}

pub(super) fn with_flint(product: Product, len: usize) -> Contender {
    match product {
        Product::Polynomials(p) => poly::products::flint(len, p),
        Product::Integers => {
            let [a, b] = product.operands(len);
            let out = vec![0; a.len() + b.len()];
            let run = move |out: &mut Vec<u64>| flint::mul_into(out, &a, &b);
            Contender::new(out, run, Vec::clone)
        }
    }
}
