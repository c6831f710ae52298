//! `modsimd._native`, the compiled half of the Python package.
//!
//! The Python half, under `python/modsimd`, checks what the user gives and brings it into a few
//! plain forms. This half copies those, runs the library without the GIL, and hands back the results.

mod arrays;
mod error;
mod exact;
mod naturals;
mod ring;
mod run;
mod transforms;

use pyo3::prelude::*;

// The lock of the thread pool is safe across `fork` only because the GIL guards it.
#[pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        exact::{convolve_packed, convolve_words, matmul_packed},
        naturals::{div_rem, from_digits, gcd, inv_mod, mul, pow, pow_mod, sqrt, to_digits},
        ring::Ring,
        run::{set_threads, threads},
        transforms::{Ntt, NttRing},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &Bound<'_, PyModule>) {
        crate::run::start_without_threads();
    }

    #[pyfunction]
    fn level() -> &'static str {
        modsimd_simd::Isa::best().level().name()
    }

    #[pyfunction]
    fn release_caches() {
        modsimd_fft::release_caches();
    }
}
