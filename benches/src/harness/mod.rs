//! Describes, measures, judges and prints a comparison.
//!
//! The contenders of one column are checked against each other, then timed in one process, in short
//! alternating rounds. A ratio is the other side's time over ours: the median over those rounds.

mod command;
mod comparison;
mod contender;
mod goal;
mod machine;
mod measure;
mod release;
mod render;
mod report;
mod samples;
mod statistics;
mod summary;

pub use command::main;
pub use comparison::{Benchmark, Comparison};
pub use contender::{Contender, Outcome, Work};
pub use goal::{Goal, RELEASE};
pub use report::Unit;
