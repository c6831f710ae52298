#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod error;
mod kernels;
#[cfg(any(doc, doctest))]
pub mod manual;
mod parallel;
mod plans;
mod primality;
mod product;
mod tuning;
mod walk;

pub use error::Error;
pub use kernels::passes::TransformWord;
pub use modsimd_core::Word;
pub use modsimd_simd::{IntLane, Isa, Level, Scratch, UnavailableLevel, UnknownLevel};
pub use num_complex::Complex64;
pub use plans::complex::ComplexFft;
pub use plans::direction::Direction;
pub use plans::extension::CosetLde;
pub use plans::ntt::Ntt;
pub use plans::order::Order;
pub use plans::ring::{NttRing, Spectrum};
pub use plans::split::{Split, SplitNtt};

/// NTT and FFT products, for `modsimd-poly` and `modsimd-bigint`. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::kernels::words::Words;
    pub use crate::parallel::{Tasks, try_each_run, zeroed_result};
    pub use crate::primality::is_prime_cached;
    pub use crate::product::load::{Load, Second, Signed, live};
    pub use crate::product::{
        Coefficients, Convolution, Kept, MIN_MEMORY_BOUND, OperandSpectrum, Primes, Recipe,
        Request, Sum, all_or_nothing, bound_product, matrix,
    };
    pub use crate::tuning::Tuning;
}

/// Frees the memory that stays cached between calls: at most 128 MiB of twiddle tables and 1 GiB of
/// scratch.
///
/// Live plans keep their own tables.
#[doc(alias("flint_cleanup", "fftw_cleanup"))]
pub fn release_caches() {
    kernels::cache::release();
    modsimd_simd::internal::release_pool();
}
