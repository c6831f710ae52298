//! The choice of an algorithm for the dense parts, by estimates of their times in nanoseconds.

use super::operand::Factors;
use super::{multimodular, transformed};
use crate::integers::Integers;
use crate::plan::{MatrixAlgorithm, Plan};
use crate::thresholds::Costs;

/// Never [`MatrixAlgorithm::Auto`].
pub(super) fn choose(integers: &Integers, factors: &Factors) -> MatrixAlgorithm {
    if factors.a.len == 0 || factors.b.len == 0 {
        return MatrixAlgorithm::Direct;
    }
    if integers.matrix_algorithm != MatrixAlgorithm::Auto {
        return integers.matrix_algorithm;
    }
    let costs = Costs::of(integers.isa.level());
    let estimates = [
        (MatrixAlgorithm::Direct, direct(integers, factors, costs)),
        (MatrixAlgorithm::Multimodular, multimodular(factors, costs)),
        (MatrixAlgorithm::Transform, transform(integers, factors)),
    ];
    let cheapest = estimates
        .into_iter()
        .min_by_key(|(_, time)| time.map_or(u64::MAX, |time| time as u64));
    cheapest.map_or(MatrixAlgorithm::Direct, |(algorithm, _)| algorithm)
}

fn direct(integers: &Integers, factors: &Factors, costs: Costs) -> Option<f64> {
    let (long, short) = (
        factors.a.len.max(factors.b.len),
        factors.a.len.min(factors.b.len),
    );
    let schoolbook = long as f64 * short as f64 * costs.limb_product;
    let product = match integers.plan(long, short).ok()? {
        Plan::Schoolbook => schoolbook,
        Plan::Karatsuba { from } => schoolbook * 0.8f64.powi((short / from).ilog2() as i32 + 1),
        Plan::Transform(segmentation) => {
            segmentation.plan().ok()?.cost()
                * Costs::TRANSFORM_UNIT
                * long.div_ceil(segmentation.piece_len()) as f64
        }
    };
    let terms: f64 = factors.shape.iter().map(|&n| n as f64).product();
    Some(terms * (product + Costs::DIRECT_TERM + Costs::DIRECT_LIMB * (long + short) as f64))
}

fn multimodular(factors: &Factors, costs: Costs) -> Option<f64> {
    let [rows, inner, cols] = factors.shape.map(|n| n as f64);
    let convert = |limbs: usize| Costs::CONVERSION + limbs as f64 * Costs::CONVERSION_LIMB;
    let per_prime = Costs::PRIME
        + rows * inner * convert(factors.a.len)
        + inner * cols * convert(factors.b.len)
        + (rows * cols + 20.0) * convert(factors.dense_len())
        + rows * inner * cols * costs.residue_term;
    let primes = multimodular::prime_count(factors).ok()? as f64;
    (8.0 * primes * rows * cols <= factors.budget as f64).then_some(primes * per_prime)
}

fn transform(integers: &Integers, factors: &Factors) -> Option<f64> {
    let [rows, inner, cols] = factors.shape.map(|n| n as f64);
    let plan = transformed::segmentation(integers, factors)
        .ok()?
        .plan()
        .ok()?;
    let entries = rows * inner + inner * cols + rows * cols;
    plan.fits()
        .then(|| plan.cost() * Costs::MATRIX_UNIT + Costs::TRANSFORM_ENTRY * entries / 3.0)
}
