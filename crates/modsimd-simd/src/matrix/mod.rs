//! The product of matrices modulo a word.
//!
//! Blocks of both operands are packed as limbs in 64-bit lanes. A tile of the result then stays in
//! registers while products are summed into it, and is reduced once. Small products skip the packing.

mod blocks;
pub(crate) mod folded;
mod operands;
mod product;
mod schemes;
mod small;
mod tile;
