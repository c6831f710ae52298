//! Multipoint evaluation, interpolation and the CRT, over a subproduct tree.

pub(crate) mod crt;
mod groups;
mod lagrange;
pub(crate) mod multipoint;
mod node;
pub(crate) mod subproducts;
