//! Slices and matrices of words beside FLINT and tfhe-ntt.

use modsimd_benches::Benchmark;

/// The comparisons of `modsimd-simd` with its peers.
pub fn all() -> Vec<Benchmark> {
    vec![]
}
