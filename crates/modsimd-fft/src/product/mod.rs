//! Exact convolutions by the multi-prime NTT or the floating-point FFT, the two *engines*. A caller
//! states a [`Request`], the planner returns a [`Recipe`], and [`Recipe::run`] executes it.
//!
//! Cached transforms and sums of products go through a [`Convolution`], and matrices through
//! [`matrix`].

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
