//! Integers and their matrices: Tables 16 and 17.

pub mod rows;
pub mod table_16;
pub mod table_17;

use crate::Benchmark;

/// The benchmarks of `modsimd-bigint`.
pub fn all() -> Vec<Benchmark> {
    vec![table_16::table().into(), table_17::table().into()]
}
