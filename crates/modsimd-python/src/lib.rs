//! `modsimd._native`, the extension module of the Python package.
//!
//! The Python layer, under `python/modsimd`, validates the arguments and converts them to a few
//! plain forms. This module copies those, runs the library without the GIL, and returns the results.

mod by_word;
mod error;
mod exact;
mod interrupt;
mod matrices;
mod naturals;
mod operands;
mod pool;
mod results;
mod ring;
mod run;
mod small;
mod transforms;

use pyo3::prelude::*;

// The lock of the thread pool is safe across `fork` only because the GIL guards it.
#[pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        exact::{convolve_packed, convolve_words, matmul_packed},
        matrices::matmul_mod,
        naturals::{div_rem, from_digits, gcd, inv_mod, mul, pow, pow_mod, sqrt, to_digits},
        operands::list_to_words,
        pool::{set_threads, threads},
        ring::Ring,
        small::{convolve_small, matmul_small},
        transforms::{Ntt, NttRing},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &Bound<'_, PyModule>) {
        crate::pool::start_without_threads();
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
