//! Polynomials modulo a word: the products, and the vector base cases behind [`PolyOps`](crate::ops::PolyOps).

pub(crate) mod base;
mod composite;
pub(crate) mod context;
pub(crate) mod costs;
mod euclid;
pub(crate) mod matrix;
pub(crate) mod mul;
mod ops;
mod scalar;
mod sums;
mod triangular;
