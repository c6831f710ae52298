//! The public transforms: immutable plans that a user builds once and shares.

pub(crate) mod complex;
pub(crate) mod direction;
pub(crate) mod extension;
pub(crate) mod ntt;
pub(crate) mod order;
pub(crate) mod ring;
mod sequence;
pub(crate) mod split;
