//! Polynomials beside FLINT and NTL.

mod algebra;
#[cfg(not(released))]
mod factoring;
#[cfg(not(released))]
mod integers;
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
    let benchmarks = comparisons.map(Benchmark::from);
    #[cfg(not(released))]
    let benchmarks = benchmarks.chain(factoring::all()).chain(integers::all());
    benchmarks.collect()
}
