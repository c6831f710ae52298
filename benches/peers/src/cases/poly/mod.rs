//! Polynomials beside FLINT and NTL.

mod algebra;
mod factoring;
mod integers;
mod job;
pub(super) mod matrices;
pub(super) mod products;
mod series;

use modsimd_benches::Benchmark;

/// The comparisons of `modsimd-poly` with its peers.
pub fn all() -> Vec<Benchmark> {
    let comparisons = products::all()
        .into_iter()
        .chain(algebra::all())
        .chain(matrices::all())
        .chain(series::all());
    let benchmarks = comparisons.map(Benchmark::from);
    let benchmarks = benchmarks.chain(factoring::all()).chain(integers::all());
    benchmarks.collect()
}
