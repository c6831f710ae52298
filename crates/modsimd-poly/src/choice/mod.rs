//! The choice of an algorithm: pure functions of the sizes, which return data.

pub(crate) mod matrices;
pub(crate) mod single;
