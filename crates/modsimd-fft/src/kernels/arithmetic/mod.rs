//! Modular arithmetic in vector lanes, in one form for each size of prime. The passes are generic
//! over these.
//!
//! Reduction is lazy, as in Harvey's butterflies: values stay in one of two ranges, *narrow* and
//! *wide*, that each arithmetic defines. A *canonical* value is an integer in `[0, p)`.
//!
//! | Arithmetic | Primes below | narrow | wide |
//! |---|---|---|---|
//! | [`Lazy`], two spare bits | `2^(n-2)` | `[0, 2p)` | `[0, 4p)` |
//! | [`Lazy`], one spare bit | `2^(n-1)` | `[0, p)` | `[0, 2p)` |
//! | [`Ifma`] | `2^50` | `[0, 2p)` | `[0, 4p)` |
//! | [`Float`] | `2^50` | `±1.5p` | `±3p` |
//! | [`Montgomery`] | `2^n` | `[0, p)` | `[0, p)` |
//!
//! A forward transform takes and returns wide values, an inverse one narrow values.

mod contract;
mod float;
mod ifma;
mod lazy;
mod montgomery;

pub(crate) use contract::{Arithmetic, Pair, V};
pub(crate) use float::Float;
pub(crate) use ifma::Ifma;
pub(crate) use lazy::Lazy;
pub(crate) use montgomery::{GOLDILOCKS, Montgomery};
