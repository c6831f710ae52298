//! Seeded differential tests of every operation, against FLINT, GMP and the other peers.
//!
//! `cargo test` runs the first seeds of each check, and `cargo xtask soak` runs on from any seed.

/// Calls a generic check at one of the listed types.
#[cfg(any(feature = "simd", feature = "fft", feature = "poly"))]
macro_rules! at_any_width {
    ($draw:ident, $check:ident: $($lane:ty)*) => {
        $draw.pick(&[$($check::<$lane> as fn(&mut Draw)),*])($draw)
    };
}

#[cfg(feature = "bigint")]
mod bigint;
#[cfg(feature = "bigint")]
mod bigint_jobs;
mod draw;
#[cfg(feature = "poly")]
mod factoring;
#[cfg(feature = "fft")]
mod fft;
#[cfg(feature = "poly")]
mod poly;
#[cfg(feature = "simd")]
mod simd;

use std::panic;

pub use draw::Draw;

/// A name, and a function that draws one case and panics if modsimd and its oracle disagree.
pub type Check = (&'static str, fn(&mut Draw));

/// The checks of the enabled features.
pub fn all() -> Vec<Check> {
    let crates: &[&[Check]] = &[
        #[cfg(feature = "simd")]
        simd::CHECKS,
        #[cfg(feature = "fft")]
        fft::CHECKS,
        #[cfg(feature = "poly")]
        poly::CHECKS,
        #[cfg(feature = "poly")]
        factoring::CHECKS,
        #[cfg(feature = "bigint")]
        bigint::CHECKS,
        #[cfg(feature = "bigint")]
        bigint_jobs::CHECKS,
    ];
    crates.concat()
}

/// Runs one case. The error says how to run it again.
pub fn run((name, check): Check, seed: u64) -> Result<(), String> {
    panic::catch_unwind(|| check(&mut Draw::new(seed))).map_err(|_| {
        format!("`{name}` failed. Again: cargo xtask soak --check {name} --seed {seed} --minutes 0")
    })
}

/// As `assert_eq!`, but prints only the first difference of two long slices.
#[track_caller]
pub fn assert_same<T: PartialEq + std::fmt::Debug>(ours: &[T], oracle: &[T], case: &str) {
    assert_eq!(ours.len(), oracle.len(), "the lengths differ: {case}");
    if let Some(index) = ours.iter().zip(oracle).position(|(a, b)| a != b) {
        assert_eq!(ours[index], oracle[index], "at index {index}: {case}");
    }
}

/// The same values as narrower words.
pub fn narrow<W: modsimd_core::Word>(values: &[u64]) -> Vec<W> {
    values.iter().map(|&value| W::from_u64(value)).collect()
}
