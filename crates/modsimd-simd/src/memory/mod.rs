//! Memory for every crate from this one up. No allocation of a size that the caller controls aborts.

pub mod allocate;
pub(crate) mod cache;
pub(crate) mod pool;
pub(crate) mod scratch;
