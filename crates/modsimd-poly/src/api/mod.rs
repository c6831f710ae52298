//! The public types modulo a word. Their methods check and reduce the input, and call an algorithm.

mod calculus;
pub(crate) mod compiled;
mod division;
mod factor;
pub(crate) mod matrix;
mod operators;
pub(crate) mod poly;
pub(crate) mod products;
pub(crate) mod quotient;
mod recurrence;
pub(crate) mod ring;
mod series;
mod sums;
pub(crate) mod tree;
