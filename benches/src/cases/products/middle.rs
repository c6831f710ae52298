//! Products of middle size, which run in complex doubles, against the release.

use modsimd_simd::{Isa, Level};

use super::Product;
use crate::{Comparison, Contender, Goal, Unit, sizes};

pub(super) fn all() -> [Comparison; 2] {
    let integers = Comparison::target("middle-integers", "Integer product", Unit::Microseconds)
        .sizes("limbs", sizes::lengths(8..=14));
    let polynomials = Comparison::target("middle-1e9p7", "Product mod 10^9+7", Unit::Microseconds)
        .sizes("coefficients", sizes::lengths(8..=16));
    let integer = |limbs: usize, isa| Product::Integers.warm(2 * limbs, isa);
    let polynomial = |len, isa| Product::Polynomials(1_000_000_007).warm(len, isa);
    [
        on_both_levels(integers, integer),
        on_both_levels(polynomials, polynomial),
    ]
}

fn on_both_levels(target: Comparison, row: fn(usize, Isa) -> Contender) -> Comparison {
    target
        .ours_at("AVX-512", Level::Avx512, row)
        .ours_at("AVX2", Level::Avx2, row)
        .goal(Goal::no_slower_than_release().of("AVX-512"))
        .goal(Goal::no_slower_than_release().of("AVX2"))
}
