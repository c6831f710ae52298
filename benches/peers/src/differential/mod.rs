//! Seeded differential tests of every operation, against FLINT, GMP and the other peers.
//!
//! `cargo test` runs the first seeds of each check, and `cargo xtask soak` runs on from any seed.

/// A check that calls a generic one at one of the listed types.
macro_rules! at_any_width {
    ($check:ident: $($lane:ty)*) => {
        |draw| draw.pick(&[$($check::<$lane> as fn(&mut Draw)),*])(draw)
    };
}

#[cfg(feature = "bigint")]
mod bigint;
#[cfg(feature = "bigint")]
mod bigint_jobs;
#[cfg(feature = "bigint")]
mod bigint_values;
mod draw;
#[cfg(feature = "fft")]
mod evaluations;
#[cfg(feature = "fft")]
mod fft;
#[cfg(feature = "simd")]
mod lanes;
mod mod_int;
#[cfg(feature = "poly")]
mod poly;
mod scalar;
#[cfg(feature = "simd")]
mod simd;

use std::fmt::{self, Debug, Display};
use std::panic;

pub use draw::Draw;

/// The number of consecutive seeds whose short cases share their primes.
pub const BATCH: u64 = 1024;

/// A name, a weight, and a function that draws one case and panics if modsimd and its oracle disagree.
///
/// The weight is the number of short cases that the soak runs in each batch, from 1 to [`BATCH`].
/// It is lower for a dear check, so that none takes much over 8 ms of a batch.
pub type Check = (&'static str, u64, fn(&mut Draw));

/// The size of a case. Every check draws both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A few dozen words, so that rare values come up among very many cases.
    Short,
    /// Any length, to well past the thresholds between algorithms.
    Long,
}

impl Class {
    /// Both classes.
    pub const ALL: [Self; 2] = [Self::Short, Self::Long];
}

impl Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Short => "short",
            Self::Long => "long",
        })
    }
}

/// The checks of the enabled features.
pub fn all() -> Vec<Check> {
    let modules: &[&[Check]] = &[
        scalar::CHECKS,
        mod_int::CHECKS,
        #[cfg(feature = "simd")]
        simd::CHECKS,
        #[cfg(feature = "simd")]
        lanes::CHECKS,
        #[cfg(feature = "fft")]
        fft::CHECKS,
        #[cfg(feature = "fft")]
        evaluations::CHECKS,
        #[cfg(feature = "poly")]
        &poly::MODULES.concat(),
        #[cfg(feature = "bigint")]
        bigint::CHECKS,
        #[cfg(feature = "bigint")]
        bigint_jobs::CHECKS,
        #[cfg(feature = "bigint")]
        bigint_values::CHECKS,
    ];
    modules.concat()
}

/// The checks of `class` whose `name` or `class/name` starts with `prefix`.
/// A whole `class/name` selects that check alone, even if it begins the name of another.
pub fn select(class: Class, prefix: &str) -> Vec<Check> {
    let full_name = |check: &Check| format!("{class}/{}", check.0);
    let mut checks = all();
    if let Some(&check) = checks.iter().find(|check| full_name(check) == prefix) {
        return vec![check];
    }
    checks.retain(|check| check.0.starts_with(prefix) || full_name(check).starts_with(prefix));
    checks
}

/// Runs one case. The error says how to run it again.
pub fn run((name, _, check): Check, class: Class, seed: u64) -> Result<(), String> {
    panic::catch_unwind(|| check(&mut Draw::new(class, seed))).map_err(|_| {
        let again = format!("cargo xtask soak --check {class}/{name} --seed {seed} --minutes 0");
        format!("`{name}` failed. Again: {again}")
    })
}

/// As `assert_eq!`, but prints only the first difference of two long slices.
#[track_caller]
pub fn assert_same<T: PartialEq + Debug>(ours: &[T], oracle: &[T], case: impl Display) {
    assert_eq!(ours.len(), oracle.len(), "the lengths differ: {case}");
    if let Some(index) = ours.iter().zip(oracle).position(|(a, b)| a != b) {
        assert_eq!(ours[index], oracle[index], "at index {index}: {case}");
    }
}

/// The same values as narrower words.
pub fn narrow<W: modsimd_core::Word>(values: &[u64]) -> Vec<W> {
    values.iter().map(|&value| W::from_u64(value)).collect()
}
