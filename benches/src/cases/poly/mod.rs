//! Polynomials and their matrices: Tables 14 and 15.

pub mod product;
mod shortcuts;
pub mod table_14;
pub mod table_15;
#[cfg(not(released))]
pub(super) mod thresholds;
mod trivial;

use crate::Benchmark;

/// The prime of both tables.
pub const PRIME: u32 = 469_762_049;

/// The benchmarks of `modsimd-poly`.
pub fn all() -> Vec<Benchmark> {
    vec![
        table_14::table().into(),
        table_15::table().into(),
        trivial::target().into(),
        shortcuts::target().into(),
    ]
}
