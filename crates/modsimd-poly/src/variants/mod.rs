//! The multipliers.

pub(crate) mod auto;
pub(crate) mod karatsuba;
pub(crate) mod kronecker;
mod matrices;
pub(crate) mod schoolbook;
pub(crate) mod threshold;
pub(crate) mod transform;
