//! The one pipeline of all products: load, transform, multiply pointwise, invert, recombine.
//!
//! A product's points are laid out as rows, as in Algorithm 1 of the paper. The truncated transform
//! runs down the columns, and each row is then one block of a whole transform, which is multiplied
//! and inverted while it is in the cache.

mod bound;
mod convolution;
mod digits;
mod limbs;
mod matrices;
mod plan;
mod reduce;
mod request;
mod residues;
mod stage;

pub use convolution::{Convolution, Prepared};
pub use plan::Plan;
pub use request::{Primes, Request};
pub use residues::Residues;
