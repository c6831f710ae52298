//! Integers and their matrices: Tables 16 and 17.

use crate::Benchmark;

/// The benchmarks of `modsimd-bigint`.
pub fn all() -> Vec<Benchmark> {
    vec![]
}
