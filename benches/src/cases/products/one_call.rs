//! The call with no set-up takes at most 1.2 times the time of a warm plan.

use super::Product;
use crate::{Comparison, Goal, Unit, sizes};

pub(super) fn target(product: Product) -> Comparison {
    let title = format!("A single call against a reused plan, {product}");
    Comparison::target(&product.name("one-call"), &title, Unit::Microseconds)
        .sizes(product.axis(), sizes::dense(10..=20, 2))
        .one_call("one call", move |len| product.one_call(len))
        .ours("warm plan", move |len, isa| product.warm(len, isa))
        .goal(Goal::each(&["warm plan"], 1.0 / 1.2).of("one call"))
}
