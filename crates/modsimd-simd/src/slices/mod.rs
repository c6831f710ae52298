//! Modular arithmetic on whole slices.

mod compiled;
pub(crate) mod dot;
mod floats;
mod montgomery;
mod operations;
mod plan;
mod products;
mod words;

pub use montgomery::MontgomerySlices;
pub use operations::Slices;
