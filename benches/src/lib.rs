//! The paper's tables and the speed targets of modsimd, and the harness that measures them.
//!
//! A table or a target is a [`Comparison`]: columns of sizes, rows of contenders, and goals on
//! their ratios. Each is one file under [`cases`]. The package in `benches/peers` adds the rows and
//! the targets that need other libraries.
//!
//! `--released` compiles both packages a second time, against the latest release and with
//! `cfg(released)`. Whatever needs a newer interface or a hidden item goes under `#[cfg(not(released))]`.

pub mod cases;
pub mod harness;
pub mod input;
pub mod sizes;

pub use harness::{Benchmark, Comparison, Contender, Goal, RELEASE, Unit};
