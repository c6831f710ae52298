//! Modular arithmetic on words and lanes: Tables 1 to 10.

use crate::Benchmark;

/// The benchmarks of `modsimd-simd`.
pub fn all() -> Vec<Benchmark> {
    vec![]
}
