//! The SIMD kernels of the NTT and the FFT, and their twiddle tables.

mod arithmetic;
pub(crate) mod buffer;
pub(crate) mod cache;
pub(crate) mod complex;
pub(crate) mod field;
pub(crate) mod passes;
pub(crate) mod twiddles;
pub(crate) mod words;
