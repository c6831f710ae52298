//! Fallible allocation, scratch memory and caches, for this crate and those above it.
//! No allocation of a size that the caller controls aborts.

pub mod allocate;
pub(crate) mod cache;
pub(crate) mod pool;
pub(crate) mod scratch;
