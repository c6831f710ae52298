//! The product of matrices of residues.
//!
//! Blocks of both operands are packed as limbs in 64-bit lanes. A tile of the result then stays in
//! registers while products are summed into it, and is reduced once.

mod blocks;
pub(crate) mod folded;
mod product;
mod schemes;
mod tile;
