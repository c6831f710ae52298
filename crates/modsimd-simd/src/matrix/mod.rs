//! The product of matrices modulo a word.
//!
//! As in Goto's GEMM, blocks of both operands are packed, here as limbs in 64-bit lanes. A tile of the result
//! stays in registers while products are summed into it, with delayed reduction. Small and thin products skip
//! the packing.

mod blocks;
pub(crate) mod folded;
mod operands;
mod product;
mod schemes;
mod small;
mod thin;
mod tile;
