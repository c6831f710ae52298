//! Cached transforms: products whose operands are transformed once, and used many times.
//!
//! Algorithms are written once, against a [`LimbDomain`] or against a [`Multiplicand`], which is built
//! on one. Only the domain decides between transforms and uncached products. Throughout, `B` is `2^64`.

mod domain;
mod multiplicand;
mod plan;

pub(crate) use domain::{LimbDomain, LimbSpectrum};
pub(crate) use multiplicand::{Multiplicand, minus_square};
