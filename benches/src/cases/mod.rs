//! Every benchmark that needs only Rust, by the crate that it measures.

#[cfg(feature = "bigint")]
pub mod bigint;
// These use hidden items, which may differ from the release's.
#[cfg(all(feature = "poly", not(released)))]
mod crossovers;
#[cfg(feature = "fft")]
pub mod fft;
#[cfg(feature = "poly")]
pub mod poly;
#[cfg(feature = "poly")]
pub mod products;
#[cfg(feature = "simd")]
pub mod simd;

use crate::Benchmark;

/// The benchmarks of the enabled features, in the paper's order.
pub fn all() -> Vec<Benchmark> {
    let crates: &[fn() -> Vec<Benchmark>] = &[
        #[cfg(feature = "simd")]
        simd::all,
        #[cfg(feature = "fft")]
        fft::all,
        #[cfg(feature = "poly")]
        poly::all,
        #[cfg(feature = "bigint")]
        bigint::all,
        #[cfg(feature = "poly")]
        products::all,
        #[cfg(all(feature = "poly", not(released)))]
        crossovers::all,
    ];
    crates.iter().flat_map(|all| all()).collect()
}
