//! The conformance suite, run on every level of this CPU.

mod carry;
mod lanes;
mod lanewise;
mod matrices;
mod oracle;
mod slices;
