//! The engine that convolves small digits in complex doubles, and rounds the result.
//!
//! Two digits share a point, modulo `x^n - i`. A scheme runs only once [`bound`] has shown that
//! the error stays below a half: for all operands, or for the norms of those at hand.

mod bound;
mod cut;
mod engine;
mod excess;
mod readout;
mod scheme;
#[cfg(test)]
mod tests;

pub(super) use bound::Strain;
pub(super) use cut::Norms;
pub(super) use engine::ComplexEngine;
pub(super) use scheme::ComplexScheme;
