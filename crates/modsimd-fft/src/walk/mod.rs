//! The recursion of the NTT and the TFT: the order in which the passes visit the blocks. It has no
//! vector code.

pub(crate) mod blocks;
pub(crate) mod leaves;
pub(crate) mod truncated;
