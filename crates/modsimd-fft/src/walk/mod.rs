//! The order in which the passes visit the blocks of a transform. No vector code stands here.

pub(crate) mod blocks;
pub(crate) mod leaves;
pub(crate) mod truncated;
