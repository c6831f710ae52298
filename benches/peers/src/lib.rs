//! Thin safe wrappers for the libraries that modsimd is measured and tested against.
//!
//! Build through `cargo xtask`, which gives GMP and FLINT the environment of their best build.

pub mod blas;
pub mod cases;
#[cfg(not(released))]
pub mod differential;
pub mod fftw;
pub mod flint;
pub mod gmp;
pub mod native;
pub mod ntl;
