//! The engine that transforms modulo primes, and recombines by the Chinese remainder theorem.
//!
//! The truncated transform first splits each operand into a few whole blocks, whose sizes are the
//! binary digits of the product's rounded length. One depth-first walk then transforms, multiplies
//! and inverts each block, so that it crosses memory as seldom as it can.

mod bound;
mod digits;
mod engine;
mod grid;
mod limbs;
mod matrices;
mod norms;
mod points;
mod reader;
mod readout;
mod reduce;
mod scheme;
mod stage;

pub(super) use engine::PrimeEngine;
pub(super) use scheme::PrimeScheme;
