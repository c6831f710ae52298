//! Sums of products in vector lanes, with one reduction for each sum.

pub(super) mod narrow;
pub(super) mod wide;
