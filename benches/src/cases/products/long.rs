//! A product ten times as long as the tables' longest costs at most 15 times as much.

use super::Product;
use crate::{Comparison, Goal, Unit};

const LONGEST: usize = 1 << 20;

pub(super) fn target() -> Comparison<Product> {
    let title = "A single call at ten times the tables' longest length, per coefficient or word";
    let per_word = |product: Product, len| product.one_call(len).per(len);
    Comparison::target("ten-times", title, Unit::Nanoseconds)
        .columns(
            "product",
            Product::ALL.map(|product| (product.to_string(), product)),
        )
        .one_call("10*2^20", move |product| {
            per_word(product, 10 * LONGEST).incomparable()
        })
        .one_call("2^20", move |product| per_word(product, LONGEST))
        .goal(Goal::each(&["2^20"], 10.0 / 15.0))
        .note("A ratio of 10/15 means that the long product costs 15 times the short one.")
}
