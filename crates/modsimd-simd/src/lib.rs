//! Exact modular arithmetic on SIMD lanes, slices and matrices, dispatched at run time.

#[cfg(target_endian = "big")]
compile_error!("modsimd supports only little-endian targets");

mod backend;
mod isa;
mod lane;
mod level;
mod simd;
mod vector;

pub use backend::carry::CarryChains;
pub use isa::{Isa, UnavailableLevel};
pub use lane::{FloatLane, IntLane, Lane};
pub use level::{Level, UnknownLevel};
pub use modsimd_core::Word;
pub use simd::{Kernel, Simd};
pub use vector::{Mask, Vector};

/// Safe wrappers of unsafe code that the other modsimd crates need. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::backend::pages::prefer_huge_pages;
    pub use crate::backend::strided::Strided;
}
