//! Linear recurrences with constant coefficients.

pub(crate) mod berlekamp_massey;
pub(crate) mod bostan_mori;
