//! Every product by transforms: a caller states a [`Request`], the planner returns a [`Recipe`],
//! and [`Recipe::run`] carries it out on an engine.
//!
//! Sums of products go through a [`Convolution`] and its spectra, and matrices through [`matrix`].

mod coefficients;
mod complex;
mod engine;
pub(crate) mod load;
pub mod matrix;
mod memory;
mod output;
mod planner;
mod primes;
mod recipe;
mod request;
mod run;
mod scheme;
mod spectrum;

pub use coefficients::Coefficients;
pub use memory::{MIN_MEMORY_BOUND, bound_product};
pub use output::all_or_nothing;
pub use recipe::Recipe;
pub use request::{Primes, Request};
pub use run::Kept;
pub use spectrum::{Convolution, OperandSpectrum, Sum};
