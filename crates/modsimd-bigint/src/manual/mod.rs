//! This crate's pages of the manual. The module exists only in the documentation.
//!
//! The whole manual, with the pages on performance, architecture, testing and Python, is the folder
//! `docs` of the repository.

// The included files are symbolic links into `docs`, which `cargo package` replaces by copies.
// A checkout without symbolic links still builds, and shows each page's path in place of its text.

// The pages use square brackets in formulas.
#![allow(rustdoc::broken_intra_doc_links)]

/// Big integers: guide, other big-integer crates, algorithms and limits.
///
#[doc = include_str!("links.txt")]
#[doc = include_str!("integers.md")]
#[cfg(any(not(doctest), feature = "num-bigint"))] // A snippet needs the feature.
pub mod integers {}
