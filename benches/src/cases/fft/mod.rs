//! Transforms: Tables 11 to 13.

use crate::Benchmark;

/// The benchmarks of `modsimd-fft`.
pub fn all() -> Vec<Benchmark> {
    vec![]
}
