//! Products.

#[allow(dead_code, reason = "division and its kin will call it")]
pub(crate) mod spectra;
