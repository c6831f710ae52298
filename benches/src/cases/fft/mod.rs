//! Transforms: Tables 11 to 13.

mod batches;
pub mod extension;
mod negacyclic;
pub mod table_11;
pub mod table_12;
pub mod table_13;
pub mod transforms;
mod truncation;

use crate::Benchmark;

/// The benchmarks of `modsimd-fft`.
pub fn all() -> Vec<Benchmark> {
    let mut all = vec![
        table_11::table().into(),
        table_12::table().into(),
        table_13::table().into(),
    ];
    all.extend(truncation::targets());
    all.extend(batches::targets());
    all.extend(negacyclic::targets());
    all
}
