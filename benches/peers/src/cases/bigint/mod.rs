//! Integers beside FLINT, GMP, malachite and num-bigint.

mod jobs;
pub(super) mod matrices;
mod products;

use modsimd_benches::Benchmark;

/// The comparisons of `modsimd-bigint` with its peers.
pub fn all() -> Vec<Benchmark> {
    let products = [
        products::table_16().into(),
        matrices::table_17().into(),
        products::product().into(),
        products::square().into(),
        products::short().into(),
        products::lopsided().into(),
        matrices::short_entries().into(),
        matrices::one_limb(24).into(),
        matrices::one_limb(60).into(),
        matrices::one_limb(64).into(),
        products::shifted().into(),
    ];
    products.into_iter().chain(jobs::all()).collect()
}
