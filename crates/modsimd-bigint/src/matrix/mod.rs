//! Products of integer matrices.
//!
//! Each operand is the sum of a dense part and its outliers. The dense parts are multiplied by
//! residues or by transforms, and every term with an outlier is added directly. Until the end, each
//! entry of the result is a *slot* of limbs in two's complement, as wide as that entry may need.

mod basis;
mod choice;
mod direct;
mod entry;
mod multimodular;
mod operand;
mod product;
mod transformed;

pub use entry::{Entry, Matrix};
