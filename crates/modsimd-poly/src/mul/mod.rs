//! The product of two polynomials.

mod calls;
pub(crate) mod spectra;
