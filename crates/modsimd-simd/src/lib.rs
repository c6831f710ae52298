#![doc = include_str!("../README.md")]

#[cfg(target_endian = "big")]
compile_error!("modsimd supports only little-endian targets");

mod backend;
mod error;
mod isa;
mod lane;
pub mod lanewise;
mod level;
#[cfg(any(doc, doctest))]
pub mod manual;
mod matrix;
mod memory;
mod simd;
mod slices;
mod stop;
mod transpose;
mod vector;

pub use backend::words::as_words;
pub use error::Error;
pub use isa::{Isa, UnavailableLevel};
pub use lane::{FloatLane, IntLane, Lane};
pub use level::{Level, UnknownLevel};
pub use memory::scratch::Scratch;
/// The scalar reductions, from which the lane-wise ones are built.
pub use modsimd_core as scalar;
pub use modsimd_core::{Error as ModulusError, Modulus, Word};
pub use simd::{Kernel, Simd};
pub use slices::{MontgomerySlices, Slices};
pub use transpose::Transpose;
pub use vector::{Mask, Vector};

/// What the other modsimd crates share. Not part of the public interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::backend::carry::CarryChains;
    pub use crate::backend::float_state::{FloatUse, rounding_to_nearest, with_default_floats};
    pub use crate::backend::fork::{fork_depth, is_forked_child, is_thread_of_this_process};
    pub use crate::backend::prefetch::{prefetch, prefetch_far};
    pub use crate::backend::strided::Strided;
    pub use crate::lanewise::factor::difference_of_products;
    pub use crate::lanewise::sum::add;
    pub use crate::level::PerLevel;
    pub use crate::matrix::folded::Folded;
    pub use crate::memory::scratch::Limited;
    pub use crate::memory::{allocate, cache::Cache, pool::release_pool};
    pub use crate::stop::{Stop, Stopped};
}
