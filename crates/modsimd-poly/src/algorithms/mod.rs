//! The ring's products of operands that may be unreduced.

pub(crate) mod matrices;
pub(crate) mod products;
