//! Polynomials and their matrices: Tables 14 and 15.

use crate::Benchmark;

/// The benchmarks of `modsimd-poly`.
pub fn all() -> Vec<Benchmark> {
    vec![]
}
