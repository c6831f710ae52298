//! The one pipeline of all products: load, transform, multiply pointwise, invert, recombine.
//!
//! The truncated transform first splits each operand into a few whole blocks, whose sizes are the
//! binary digits of the product's rounded length. One depth-first walk then transforms, multiplies
//! and inverts each block, so that it crosses memory as seldom as it can.

mod bound;
mod convolution;
mod digits;
mod grid;
mod limbs;
mod matrices;
mod memory;
mod norms;
mod plan;
mod reader;
mod reduce;
mod request;
mod residues;
mod stage;

pub use convolution::{Convolution, Prepared};
pub use memory::{matrix_budget, product_budget, term_budget};
pub use plan::Plan;
pub use request::{Primes, Request};
pub use residues::Residues;
