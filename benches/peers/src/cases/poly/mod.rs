//! Polynomials beside FLINT and NTL.

mod algebra;
pub(super) mod matrices;
pub(super) mod products;

use modsimd_benches::Benchmark;

/// The comparisons of `modsimd-poly` with its peers.
pub fn all() -> Vec<Benchmark> {
    let comparisons = products::all()
        .into_iter()
        .chain(algebra::all())
        .chain(matrices::all());
    comparisons.map(Benchmark::from).collect()
}
