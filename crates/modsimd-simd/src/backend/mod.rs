//! The instruction sets' primitives, and all the unsafe code of the libraries.

#![allow(unsafe_code)]

pub(crate) mod carry;
pub(crate) mod dispatch;
pub(crate) mod float_state;
pub(crate) mod fork;
pub(crate) mod heap;
pub(crate) mod list;
#[cfg(target_arch = "aarch64")]
mod neon;
pub(crate) mod pages;
mod portable;
pub(crate) mod prefetch;
pub(crate) mod primitives;
pub(crate) mod streams;
pub(crate) mod strided;
pub(crate) mod words;
#[cfg(target_arch = "x86_64")]
mod x86;
