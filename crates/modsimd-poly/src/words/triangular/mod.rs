//! Solvers of short triangular [`System`]s modulo a word.
//!
//! Each unknown depends on the one before, so both solvers are built to keep that chain's latency low.

mod scalar;
mod vectors;

use modsimd_simd::IntLane;

use crate::system::System;
use crate::tuning::SCALAR_SYSTEM;
use crate::words::base::BaseRing;

#[inline]
pub(super) fn most_unknowns<W: IntLane>(base: &BaseRing<W>) -> usize {
    base.tuning.term_quotient[usize::from(!vectors::serves(base))]
}

#[inline]
pub(super) fn solve<W: IntLane>(system: &mut System<W>, base: &BaseRing<W>) {
    if system.unknowns.len() + system.rest.len() > SCALAR_SYSTEM && vectors::serves(base) {
        vectors::solve(system, base);
    } else {
        scalar::solve(system, &base.modulus);
    }
}
