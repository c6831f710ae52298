//! Products through the pipeline of `modsimd-fft`.

pub(crate) mod matrices;
pub(crate) mod operands;
mod pieces;
pub(crate) mod single;
pub(crate) mod spectrum;
