#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod arithmetic;
mod blocks;
mod buffer;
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
mod scratch;
mod sequence;
mod split;
mod truncated;
mod twiddles;

pub use complex::ComplexFft;
pub use direction::Direction;
pub use error::Error;
pub use load::{Load, Words};
pub use modsimd_core::Modulus;
pub use modsimd_simd::{IntLane, Isa, Level};
pub use ntt::Ntt;
pub use num_complex::Complex64;
pub use order::Order;
pub use passes::TransformWord;
pub use product::{Convolution, Plan, Prepared, Primes, Request, Residues};
pub use ring::{NttRing, Spectrum};
pub use scratch::Scratch;
pub use split::{Split, SplitNtt};

/// Frees what stays cached between calls: at most 128 MiB of twiddle tables and 512 MiB of scratch.
///
/// Live plans keep their own tables.
pub fn release_caches() {
    field::release_cache();
    scratch::release_pool();
}

/// Runs the snippets of the guide as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/transforms.md")]
struct Guide;
