#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod algorithms;
mod base;
mod calculus;
mod choice;
mod coefficient;
mod composition;
mod context;
mod convolve;
mod division;
mod error;
mod factor;
mod gcd;
mod integers;
mod layout;
mod matrix;
mod mul;
mod multiplier;
mod part;
mod poly;
mod prepared;
mod quotient;
mod ring;
mod schoolbook;
mod series;
mod task;
mod terms;
mod transform;
mod tree;
mod trim;
mod tuning;
mod variants;

pub use modsimd_bigint::Entry;
pub use modsimd_core::{Error as ModulusError, Modulus, Word};
pub use modsimd_fft::{Error as TransformError, release_caches};
pub use modsimd_simd::{IntLane, Isa, Level, Scratch, UnavailableLevel, UnknownLevel};

pub use choice::single::Plan;
pub use coefficient::Coefficient;
pub use context::Context;
pub use convolve::convolve;
pub use error::Error;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub use integers::num_bigint;
pub use integers::{IntegerPoly, IntegerRing};
pub use matrix::Matrix;
pub use multiplier::Multiplier;
pub use part::Part;
pub use poly::Poly;
pub use prepared::Prepared;
pub use quotient::QuotientRing;
pub use ring::Ring;
pub use tree::ProductTree;
pub use variants::auto::Auto;
pub use variants::karatsuba::Karatsuba;
pub use variants::kronecker::Kronecker;
pub use variants::schoolbook::Schoolbook;
pub use variants::threshold::Threshold;
pub use variants::transform::{MultiPrime, Transform};

/// The product of two polynomials modulo any word, prime or not.
///
/// Coefficients come lowest degree first and may be unreduced. The result has
/// `a.len() + b.len() - 1` values below the modulus, or none if an operand is empty.
///
/// ```
/// let product = modsimd_poly::mul(&[1, 2, 3], &[4, 5], 7_u32)?;
/// assert_eq!(product, [4, 6, 1, 1]);
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
///
/// # Errors
/// [`Error::ZeroModulus`], [`Error::OutOfMemory`], or [`Error::Transform`] past the longest transform.
pub fn mul<W: Coefficient>(a: &[W], b: &[W], modulus: W) -> Result<Vec<W>, Error> {
    Ring::new(modulus)?.mul(a, b)
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/polynomials.md")]
struct Guide;

/// This is the one crate that can reach every other that these pages use.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/guide.md")]
struct Manual;
