//! The multi-prime NTT: a product modulo each of up to five NTT primes, a residue number system
//! (RNS), recombined by the Chinese remainder theorem (CRT) in Garner's mixed-radix form.
//!
//! The TFT first splits each operand into a few power-of-two blocks, one for each binary digit of the
//! product's rounded length. One depth-first recursion then transforms, multiplies and inverts each
//! block, with as few passes over memory as possible.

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
