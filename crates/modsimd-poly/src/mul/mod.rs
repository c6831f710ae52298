//! The product of two polynomials.

mod calls;
#[allow(dead_code, reason = "the algorithms are being moved onto it")]
pub(crate) mod spectra;
