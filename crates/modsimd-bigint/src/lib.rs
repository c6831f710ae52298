#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod algorithm;
mod cached;
mod correction;
mod division;
mod error;
mod gcd;
mod integers;
mod job;
mod limbs;
#[cfg(any(doc, doctest))]
pub mod manual;
mod matrix;
mod mul;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod num_bigint;
mod power;
mod radix;
mod root;
mod signed;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;

pub use algorithm::{Algorithm, MatrixAlgorithm};
pub use division::{Divisor, div_rem};
pub use error::Error;
pub use gcd::{ExtendedGcd, extended_gcd, gcd, inv_mod};
pub use integers::Integers;
pub use limbs::MAX_LEN;
pub use matrix::Matrix;
pub use modsimd_fft::{Error as TransformError, release_caches};
pub use modsimd_simd::{Isa, Level, Scratch, UnavailableLevel, UnknownLevel};
pub use mul::prepared::Prepared;
pub use mul::recipe::{Plan, Segmentation};
pub use mul::{mul, square};
pub use power::{pow, pow_mod};
pub use radix::{from_str_radix, to_str_radix};
pub use root::sqrt_rem;
pub use signed::Entry;
pub use tree::ProductTree;
#[doc(hidden)]
pub use tuning::Tuning;

/// What the crates above share with this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::job::Job;
    pub use crate::limbs::{bit_len, increase};
    pub use crate::signed::PackedIntegers;
}
