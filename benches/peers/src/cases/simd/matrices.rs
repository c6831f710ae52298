//! The matrix product beside FLINT's `nmod_mat_mul`.

use modsimd_benches::cases::simd::matrices::{self, operands};
use modsimd_benches::{Comparison, Contender, Goal};
use modsimd_simd::IntLane;

use crate::blas;
use crate::flint::Mat;

pub(super) fn target() -> Comparison {
    product::<u32>("30", 998_244_353).goal(Goal::mean(&["FLINT"], 2.5))
}

pub(super) fn product<W: IntLane + Into<u128>>(name: &str, modulus: u64) -> Comparison {
    beside_flint(matrices::product::<W>(name, modulus), modulus)
}

pub(super) fn small_target<W: IntLane + Into<u128>>(name: &str, modulus: u64) -> Comparison {
    beside_flint(matrices::small_product::<W>(name, modulus), modulus)
        .goal(Goal::mean(&["FLINT"], 1.0))
}

fn beside_flint(comparison: Comparison, modulus: u64) -> Comparison {
    comparison.note(&blas::note()).peer("FLINT", move |n| {
        let [a, b] = operands(n, modulus).map(|entries| Mat::new(n, n, &entries, modulus));
        Contender::new(
            Mat::zero(n, n, modulus),
            move |out| out.set_mul(&a, &b),
            Mat::entries,
        )
    })
}
