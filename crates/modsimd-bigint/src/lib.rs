#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod correction;
mod division;
mod error;
mod factor;
mod gcd;
mod integers;
mod job;
mod limbs;
#[cfg(any(doc, doctest))]
pub mod manual;
mod matrix;
mod modular;
mod mul;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod num_bigint;
mod radix;
mod root;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;

pub use division::{Divisor, div_rem};
pub use error::Error;
pub use gcd::{ExtendedGcd, extended_gcd, gcd, inv_mod};
pub use integers::Integers;
pub use matrix::{Entry, Matrix, MatrixAlgorithm};
pub use modsimd_fft::{Error as TransformError, release_caches};
pub use modsimd_simd::{Isa, Level, Scratch, UnavailableLevel, UnknownLevel};
pub use modular::{pow, pow_mod};
pub use mul::prepared::Prepared;
pub use mul::recipe::{Algorithm, MAX_LEN, Plan, Segmentation};
pub use mul::{mul, square};
pub use radix::{from_str_radix, to_str_radix};
pub use root::sqrt_rem;
pub use tree::ProductTree;
#[doc(hidden)]
pub use tuning::Tuning;

/// What the crates above share with this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::job::Job;
}
