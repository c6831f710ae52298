//! The SIMD kernels of the floating-point FFT.
//!
//! `ComplexFft` and the exact products share the complex vectors, the butterflies, the roots and the
//! passes.

#![expect(
    clippy::needless_range_loop,
    reason = "an index is also a power, or runs over several arrays"
)]

pub(crate) mod butterfly;
pub(crate) mod digits;
mod leaves;
pub(crate) mod passes;
pub(crate) mod pointwise;
pub(crate) mod roots;
pub(crate) mod rounding;
pub(crate) mod row;
pub(crate) mod tables;
pub(crate) mod walk;
