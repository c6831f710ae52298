//! Exact products by the floating-point FFT: operands are split into small balanced digits, convolved
//! in complex doubles, and rounded.
//!
//! Two digits share a complex point, in a right-angle convolution modulo `x^n - i`. A scheme runs
//! only once [`bound`] has shown that the rounding error stays below 1/2: for all operands, or for
//! the norms of those at hand.

mod bound;
mod cut;
mod engine;
mod excess;
mod readout;
mod scheme;
#[cfg(test)]
mod tests;

pub(super) use bound::ErrorTerms;
pub(super) use cut::Norms;
pub(super) use engine::ComplexEngine;
pub(super) use scheme::ComplexScheme;
