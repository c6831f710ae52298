//! The tables with their peers' rows, and the targets that need a peer.

#[cfg(feature = "bigint")]
pub mod bigint;
#[cfg(feature = "fft")]
pub mod fft;
#[cfg(feature = "poly")]
pub mod poly;
#[cfg(feature = "poly")]
mod products;
#[cfg(feature = "simd")]
pub mod simd;
#[cfg(feature = "threads")]
mod threads;

use modsimd_benches::Benchmark;

/// The benchmarks of `modsimd-benches`, each replaced by its namesake here, then the new ones.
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
        #[cfg(feature = "threads")]
        threads::all,
    ];
    let mut benchmarks = modsimd_benches::cases::all();
    for new in crates.iter().flat_map(|all| all()) {
        match (benchmarks.iter_mut()).find(|old| old.heading() == new.heading()) {
            Some(old) => *old = new,
            None => benchmarks.push(new),
        }
    }
    benchmarks
}
