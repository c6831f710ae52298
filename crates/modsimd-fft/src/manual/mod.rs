//! This crate's pages of the manual. The module exists only in the documentation.
//!
//! The whole manual, with the pages on performance, architecture, testing and Python, is the folder
//! `docs` of the repository.

// The included files are symbolic links into `docs`, which `cargo package` replaces by copies.
// A checkout without symbolic links still builds, and shows each page's path in place of its text.

// The pages use square brackets in formulas.
#![allow(rustdoc::broken_intra_doc_links)]

/// NTT, TFT, negacyclic rings, coset LDE and the complex FFT: guide, algorithms and limits.
///
#[doc = include_str!("links.txt")]
#[doc = include_str!("transforms.md")]
pub mod transforms {}

/// Exact products by the floating-point FFT, with the proof of the error bound.
///
#[doc = include_str!("links.txt")]
#[doc = include_str!("complex.md")]
pub mod complex {}
