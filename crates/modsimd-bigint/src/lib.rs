#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod correction;
mod crossovers;
mod division;
mod error;
mod factor;
mod gcd;
mod integers;
mod job;
mod karatsuba;
mod limbs;
mod matrix;
mod modular;
mod mul;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod num_bigint;
mod plan;
mod prepared;
mod radix;
mod root;
#[cfg(test)]
mod tests;
mod thresholds;
mod transform;
mod tree;

pub use division::{Divisor, div_rem};
pub use error::Error;
pub use gcd::{ExtendedGcd, gcd};
pub use integers::Integers;
pub use matrix::{Entry, Matrix};
pub use modsimd_fft::{Error as TransformError, release_caches};
pub use modsimd_simd::{Isa, Level, Scratch, UnavailableLevel, UnknownLevel};
pub use modular::{pow, pow_mod};
pub use plan::{Algorithm, MAX_LEN, MatrixAlgorithm, Plan};
pub use prepared::Prepared;
pub use radix::{from_str_radix, to_str_radix};
pub use root::sqrt_rem;
#[doc(hidden)]
pub use thresholds::Thresholds;
pub use transform::Segmentation;
pub use tree::ProductTree;

/// The product of two natural numbers, in `a.len() + b.len()` limbs.
///
/// Limbs go from the least significant. Zero limbs may stand at either end, and no limbs mean zero.
///
/// ```
/// assert_eq!(modsimd_bigint::mul(&[u64::MAX, 1], &[2]), [u64::MAX - 1, 3, 0]);
/// ```
///
/// # Panics
/// If memory cannot be had, or the product has more than [`MAX_LEN`] limbs. [`Integers::mul`]
/// returns an error instead.
#[track_caller]
pub fn mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    match Integers::new().mul(a, b) {
        Ok(product) => product,
        Err(error) => panic!("cannot multiply {} by {} limbs: {error}", a.len(), b.len()),
    }
}

/// The square of a natural number, in `2 * a.len()` limbs.
///
/// ```
/// assert_eq!(modsimd_bigint::square(&[1 << 32]), [0, 1]);
/// ```
///
/// # Panics
/// As [`mul`].
#[track_caller]
pub fn square(a: &[u64]) -> Vec<u64> {
    mul(a, a)
}

/// Runs the snippets of the guide as tests.
#[cfg(all(doctest, feature = "num-bigint"))]
#[doc = include_str!("../../../docs/integers.md")]
struct Guide;
