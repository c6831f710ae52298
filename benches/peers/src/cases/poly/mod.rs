//! Polynomials beside FLINT and NTL.

use modsimd_benches::Benchmark;

/// The comparisons of `modsimd-poly` with its peers.
pub fn all() -> Vec<Benchmark> {
    vec![]
}
