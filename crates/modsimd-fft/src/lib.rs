#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod arithmetic;
mod blocks;
mod complex;
mod direction;
mod error;
mod field;
mod load;
mod ntt;
mod order;
mod parallel;
mod passes;
mod product;
mod ring;
mod sequence;
mod split;
mod truncated;
mod twiddles;

pub use complex::ComplexFft;
pub use direction::Direction;
pub use error::Error;
pub use modsimd_core::Word;
pub use modsimd_simd::{IntLane, Isa, Level, Scratch, UnavailableLevel, UnknownLevel};
pub use ntt::Ntt;
pub use num_complex::Complex64;
pub use order::Order;
pub use passes::TransformWord;
pub use ring::{NttRing, Spectrum};
pub use split::{Split, SplitNtt};

/// The product pipeline, for `modsimd-poly` and `modsimd-bigint`. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::load::{Load, Words};
    pub use crate::parallel::{Tasks, try_each_run, zeroed_result};
    pub use crate::product::{
        Convolution, Plan, Prepared, Primes, Request, Residues, matrix_budget, product_budget,
        term_budget,
    };
}

/// Frees what stays cached between calls: at most 128 MiB of twiddle tables and 1 GiB of scratch.
///
/// Live plans keep their own tables.
pub fn release_caches() {
    field::release_cache();
    modsimd_simd::internal::release_pool();
}

/// Runs the snippets of the guide as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/transforms.md")]
struct Guide;
