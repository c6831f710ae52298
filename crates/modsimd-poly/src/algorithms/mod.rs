//! The algorithms on polynomials, each written once over [`PolyOps`](crate::ops::PolyOps).
//!
//! Operands are reduced. A polynomial is *trimmed* if it has no leading zero.

pub(crate) mod calculus;
pub(crate) mod composition;
pub(crate) mod division;
mod domain;
pub(crate) mod factor;
pub(crate) mod gcd;
mod natural;
pub(crate) mod quotient;
pub(crate) mod recurrence;
pub(crate) mod series;
pub(crate) mod terms;

#[cfg(test)]
mod tests;
pub(crate) mod tree;
