#![doc = include_str!("../README.md")]

#[cfg(target_endian = "big")]
compile_error!("modsimd supports only little-endian targets");

mod backend;
mod isa;
mod lane;
pub mod lanewise;
mod level;
mod matrix;
mod shape;
mod simd;
mod slices;
mod transpose;
mod vector;

pub use isa::{Isa, UnavailableLevel};
pub use lane::{FloatLane, IntLane, Lane};
pub use level::{Level, UnknownLevel};
/// The scalar reductions, from which the lane-wise ones are built.
pub use modsimd_core as scalar;
pub use modsimd_core::{Modulus, Word};
pub use shape::ShapeError;
pub use simd::{Kernel, Simd};
pub use slices::{MontgomerySlices, Slices};
pub use transpose::Transpose;
pub use vector::{Mask, Vector};

/// Safe wrappers of unsafe code that the other modsimd crates need. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::backend::carry::CarryChains;
    pub use crate::backend::pages::{prefer_huge_pages, prefetch, prefetch_far};
    pub use crate::backend::strided::Strided;
}
