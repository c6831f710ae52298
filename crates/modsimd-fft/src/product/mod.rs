//! The one pipeline of all products: load, transform, multiply pointwise, invert, recombine.
//!
//! A product's points are laid out as rows, as in Algorithm 1 of the paper. The truncated transform
//! runs down the columns, a cache-sized strip at a time, fused with the load and with Garner's
//! step. Each row is then one block of a whole transform. So each buffer is only as long as the
//! product, crosses memory twice, and is cut into many independent tasks.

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
