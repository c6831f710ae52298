//! This crate's pages of the manual. The module exists only in the documentation.
//!
//! The whole manual, with the pages on performance, architecture, testing and Python, is the folder
//! `docs` of the repository.

// The included files are symbolic links into `docs`, which `cargo package` replaces by copies.
// A checkout without symbolic links still builds, and shows each page's path in place of its text.

// The pages use square brackets in formulas.
#![allow(rustdoc::broken_intra_doc_links)]

/// Where to start in any of the crates, and the conventions that they share.
///
#[doc = include_str!("links.txt")]
#[doc = include_str!("guide.md")]
pub mod guide {}

/// Products, division, gcd, series, recurrences and evaluation: guide, algorithms and limits.
///
#[doc = include_str!("links.txt")]
#[doc = include_str!("polynomials.md")]
pub mod polynomials {}

/// Roots, factorisation, quotient rings, and polynomials over the integers.
///
#[doc = include_str!("links.txt")]
#[doc = include_str!("factoring.md")]
pub mod factoring {}

/// The publications behind the algorithms of all five crates.
///
#[doc = include_str!("links.txt")]
#[doc = include_str!("references.md")]
pub mod references {}

// The README and the guide use all five crates, and only this one depends on the other four.
#[cfg(doctest)]
#[doc = include_str!("readme.md")]
mod readme {}
