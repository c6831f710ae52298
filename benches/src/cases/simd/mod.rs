//! Modular arithmetic on words and lanes: Tables 1 to 10.

mod barrett;
mod cells;
mod factor;
mod floats;
mod machine;
pub mod matrices;
mod montgomery;
pub mod slices;
mod sums;
mod thin;

use crate::Benchmark;

/// The benchmarks of `modsimd-simd`.
pub fn all() -> Vec<Benchmark> {
    vec![
        machine::table_1().into(),
        sums::table_2().into(),
        barrett::table_3().into(),
        machine::table_4().into(),
        barrett::table_5().into(),
        barrett::table_6().into(),
        factor::table_7().into(),
        montgomery::table_8().into(),
        machine::table_9().into(),
        floats::table_10().into(),
        slices::scale().into(),
        slices::dot().into(),
        slices::mul_add().into(),
        matrices::product::<u32>("30", 998_244_353).into(),
        matrices::product::<u64>("50", 1_108_307_720_798_209).into(),
        matrices::product::<u64>("64", u64::MAX - 58).into(),
        thin::product::<u32>("30", 998_244_353).into(),
        thin::product::<u64>("50", 1_108_307_720_798_209).into(),
        matrices::transpose::<u32>().into(),
        matrices::transpose::<u64>().into(),
    ]
}
