//! The x86-64 back ends. Each file names its intrinsics without their width, and takes the
//! primitives that differ in nothing else from [`shared`].

pub(super) mod avx2;
pub(super) mod avx512;
mod shared;
pub(super) mod sse42;
