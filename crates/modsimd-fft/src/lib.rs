//! Number-theoretic, truncated and complex Fourier transforms on SIMD.

#![forbid(unsafe_code)]
