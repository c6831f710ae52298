#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod algorithms;
mod api;
mod error;
mod integers;
#[cfg(any(doc, doctest))]
pub mod manual;
mod ops;
mod part;
mod system;
mod trim;
mod tuning;
mod words;

pub use modsimd_bigint::Entry;
pub use modsimd_core::{Error as ModulusError, Modulus, Word};
pub use modsimd_fft::{Error as TransformError, release_caches};
pub use modsimd_simd::{IntLane, Isa, Level, Scratch, UnavailableLevel, UnknownLevel, as_words};

pub use api::compiled::Coefficient;
pub use api::matrix::Matrix;
pub use error::Error;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub use integers::num_bigint;
pub use integers::{IntegerPoly, IntegerRing, convolve};
pub use words::context::Context;
pub use words::mul::auto::Auto;

pub use api::poly::Poly;
pub use api::products::mul;
pub use api::quotient::QuotientRing;
pub use api::ring::Ring;
pub use api::tree::ProductTree;
pub use part::Part;
#[doc(hidden)]
pub use tuning::Tuning;
pub use words::mul::karatsuba::Karatsuba;
pub use words::mul::kronecker::Kronecker;
pub use words::mul::multiplier::Multiplier;
pub use words::mul::prepared::Prepared;
pub use words::mul::recipe::Plan;
pub use words::mul::schoolbook::Schoolbook;
pub use words::mul::threshold::Threshold;
pub use words::mul::transform::{MultiPrime, Transform};
