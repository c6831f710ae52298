//! Short products, which are mostly overhead.

use super::Product;
use crate::{Comparison, Goal, Unit, sizes};

pub(super) fn integers() -> Comparison {
    Comparison::target(
        "few-limbs",
        "Product of integers of a few limbs",
        Unit::Nanoseconds,
    )
    .sizes("limbs", 1..=8)
    .ours("modsimd", |len, isa| Product::Integers.warm(2 * len, isa))
    .goal(Goal::no_slower_than_release())
}

pub(super) fn polynomials() -> Comparison {
    let product = Product::Polynomials(998_244_353);
    Comparison::target(
        "few-coefficients",
        &format!("Short products {product}"),
        Unit::Nanoseconds,
    )
    .sizes(product.axis(), sizes::dense(6..=9, 3))
    .ours("modsimd", move |len, isa| product.warm(len, isa))
    .goal(Goal::no_slower_than_release())
}
