//! The passes of the NTT: vector loops that are generic over `Arithmetic`, and are called through
//! `dyn Passes`.
//!
//! A pass does some thousands of operations, so the indirect call costs nothing. In return all the
//! code above it is compiled once for each word, not for each arithmetic and instruction set.

mod contract;
mod convert;
mod lanes;
mod layers;
mod matrices;
mod pointwise;
mod select;
mod sweeps;

pub(crate) use contract::Way;
pub(crate) use convert::{EarlierDigits, WordReduction};
pub(crate) use lanes::GROUP;
pub(crate) use matrices::{Factors, packed_len};
pub use select::TransformWord;
pub(crate) use select::{ArithmeticKind, PrimePasses};
pub(crate) use sweeps::{Map, Step};
