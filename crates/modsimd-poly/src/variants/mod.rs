//! The multipliers.

pub(crate) mod auto;
pub(crate) mod karatsuba;
pub(crate) mod kronecker;
pub(crate) mod schoolbook;
pub(crate) mod threshold;
