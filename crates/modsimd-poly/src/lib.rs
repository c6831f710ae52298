#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod base;
mod calculus;
mod coefficient;
mod composition;
mod context;
mod division;
mod error;
mod factor;
mod gcd;
mod integers;
#[cfg(any(doc, doctest))]
pub mod manual;
mod matrix;
mod mul;
mod part;
mod poly;
mod quotient;
mod recurrence;
mod ring;
mod series;
mod task;
mod terms;
mod tree;
mod trim;
mod tuning;

pub use modsimd_bigint::Entry;
pub use modsimd_core::{Error as ModulusError, Modulus, Word};
pub use modsimd_fft::{Error as TransformError, release_caches};
pub use modsimd_simd::{IntLane, Isa, Level, Scratch, UnavailableLevel, UnknownLevel, as_words};

pub use coefficient::Coefficient;
pub use context::Context;
pub use error::Error;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub use integers::num_bigint;
pub use integers::{IntegerPoly, IntegerRing, convolve};
pub use matrix::Matrix;
pub use mul::auto::Auto;
pub use mul::karatsuba::Karatsuba;
pub use mul::kronecker::Kronecker;
pub use mul::mul;
pub use mul::multiplier::Multiplier;
pub use mul::prepared::Prepared;
pub use mul::recipe::Plan;
pub use mul::schoolbook::Schoolbook;
pub use mul::threshold::Threshold;
pub use mul::transform::{MultiPrime, Transform};
pub use part::Part;
pub use poly::Poly;
pub use quotient::QuotientRing;
pub use ring::Ring;
pub use tree::ProductTree;
#[doc(hidden)]
pub use tuning::Tuning;
