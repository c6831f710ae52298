//! The conformance suite, run on every level of this CPU.

mod lanes;
