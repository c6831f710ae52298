//! Products through the pipeline of `modsimd-fft`.

pub(crate) mod matrices;
pub(crate) mod operands;
pub(crate) mod single;
pub(crate) mod spectrum;
