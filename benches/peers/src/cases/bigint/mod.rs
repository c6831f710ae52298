//! Integers beside FLINT, GMP, malachite and num-bigint.

use modsimd_benches::Benchmark;

/// The comparisons of `modsimd-bigint` with its peers.
pub fn all() -> Vec<Benchmark> {
    vec![]
}
