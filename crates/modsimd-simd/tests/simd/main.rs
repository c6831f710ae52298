//! The conformance suite, run on every level of this CPU.

mod carry;
mod lanes;
