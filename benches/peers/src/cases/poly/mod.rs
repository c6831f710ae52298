//! Polynomials beside FLINT and NTL.

mod algebra;
mod job;
pub(super) mod matrices;
pub(super) mod products;
#[cfg(not(released))]
mod series;

use modsimd_benches::Benchmark;

/// The comparisons of `modsimd-poly` with its peers.
pub fn all() -> Vec<Benchmark> {
    let comparisons = products::all()
        .into_iter()
        .chain(algebra::all())
        .chain(matrices::all());
    #[cfg(not(released))]
    let comparisons = comparisons.chain(series::all());
    comparisons.map(Benchmark::from).collect()
}
