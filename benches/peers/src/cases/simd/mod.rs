//! Slices and matrices of words beside FLINT and tfhe-ntt.

mod matrices;
mod slices;

use modsimd_benches::Benchmark;

/// The comparisons of `modsimd-simd` with its peers.
pub fn all() -> Vec<Benchmark> {
    vec![
        slices::scale().into(),
        slices::dot().into(),
        slices::mul_add().into(),
        matrices::target().into(),
        matrices::product::<u64>("50", 1_108_307_720_798_209).into(),
        matrices::product::<u64>("64", u64::MAX - 58).into(),
        matrices::small_target::<u32>("30", 998_244_353).into(),
        matrices::small_target::<u64>("50", 1_108_307_720_798_209).into(),
        matrices::small_target::<u64>("64", u64::MAX - 58).into(),
    ]
}
