//! Power series. Each result has exactly the number of coefficients that was asked for.

pub(crate) mod composition;
pub(crate) mod exponential;
pub(crate) mod power;
pub(crate) mod quotient;
mod relaxed;
pub(crate) mod sqrt;
