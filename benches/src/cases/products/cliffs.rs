//! Over a dense sweep, time divided by n log n steps by at most 25% between neighbours.

use super::Product;
use crate::{Comparison, Goal, Unit, sizes};

const STEPS: u32 = 12;

/// Each length is timed in alternation with its neighbour, so that drift is no step.
pub(super) fn target(product: Product) -> Comparison {
    let title = format!("Time over n log n for neighbouring lengths, {product}");
    let mut lengths = sizes::dense(10..=20, STEPS);
    lengths.pop();
    let next = |len: usize| (len as f64 * (1.0 / f64::from(STEPS)).exp2()).round() as usize;
    let scaled = move |len: usize, isa| {
        let work = len as f64 * (len as f64).log2();
        product.warm(len, isa).per(work as usize)
    };
    Comparison::target(&product.name("cliffs"), &title, Unit::Nanoseconds)
        .sizes(product.axis(), lengths)
        .ours("this length", scaled)
        .ours("the next", move |len, isa| {
            scaled(next(len), isa).incomparable()
        })
        .goal(Goal::each(&["the next"], 1.0 / 1.25).of("this length"))
        .goal(Goal::each(&["this length"], 1.0 / 1.25).of("the next"))
}
