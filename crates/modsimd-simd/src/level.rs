//! The names of the instruction sets.

use std::fmt;
use std::str::FromStr;

/// An instruction set that has a back end, whether or not this CPU runs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Plain Rust, for every CPU.
    Portable,
    /// x86-64 with SSE4.2.
    Sse42,
    /// x86-64 with AVX2, FMA and BMI2.
    Avx2,
    /// x86-64 with the AVX-512 extensions of Ice Lake, IFMA among them.
    Avx512,
    /// AArch64 with NEON.
    Neon,
}

impl Level {
    /// Every instruction set, the slower before the faster on each architecture.
    pub const ALL: &'static [Level] = &[
        Self::Portable,
        Self::Sse42,
        Self::Avx2,
        Self::Avx512,
        Self::Neon,
    ];

    /// The name that [`Display`](fmt::Display) prints and [`FromStr`] reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Sse42 => "sse4.2",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        }
    }

    /// [`Simd::HAS_FMA`](crate::Simd::HAS_FMA), for plans made outside a kernel.
    #[doc(hidden)]
    #[inline]
    pub const fn has_fma(self) -> bool {
        match self {
            Self::Portable | Self::Sse42 => false,
            Self::Avx2 | Self::Avx512 | Self::Neon => true,
        }
    }

    /// [`Simd::HAS_IFMA`](crate::Simd::HAS_IFMA), for plans made outside a kernel.
    #[doc(hidden)]
    #[inline]
    pub const fn has_ifma(self) -> bool {
        match self {
            Self::Portable | Self::Sse42 | Self::Avx2 | Self::Neon => false,
            Self::Avx512 => true,
        }
    }

    /// The size of a [`Vector`](crate::Vector), for plans made outside a kernel.
    #[doc(hidden)]
    #[inline]
    pub const fn vector_bytes(self) -> usize {
        match self {
            Self::Portable | Self::Sse42 | Self::Neon => 16,
            Self::Avx2 => 32,
            Self::Avx512 => 64,
        }
    }

    /// Whether every CPU that runs `self` also runs `other`.
    pub(crate) fn includes(self, other: Self) -> bool {
        match other {
            Self::Portable => true,
            Self::Sse42 => matches!(self, Self::Sse42 | Self::Avx2 | Self::Avx512),
            Self::Avx2 => matches!(self, Self::Avx2 | Self::Avx512),
            Self::Avx512 | Self::Neon => self == other,
        }
    }
}

/// One value for each level. [`Level`] may gain variants, so another crate cannot match it
/// exhaustively; with this, a new level does not compile until each table has its value.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each field is named after its level")]
pub struct PerLevel<T> {
    pub portable: T,
    pub sse42: T,
    pub avx2: T,
    pub avx512: T,
    pub neon: T,
}

impl<T> PerLevel<T> {
    /// The value for `level`.
    #[inline]
    pub const fn get(&self, level: Level) -> &T {
        match level {
            Level::Portable => &self.portable,
            Level::Sse42 => &self.sse42,
            Level::Avx2 => &self.avx2,
            Level::Avx512 => &self.avx512,
            Level::Neon => &self.neon,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Level {
    type Err = UnknownLevel;

    /// Ignores case and punctuation, so `AVX-512` and `sse42` are read too.
    fn from_str(name: &str) -> Result<Self, UnknownLevel> {
        let plain = |name: &str| name.replace(['.', '-', '_'], "").to_ascii_lowercase();
        let known = Self::ALL
            .iter()
            .find(|level| plain(level.name()) == plain(name));
        known.copied().ok_or_else(|| UnknownLevel(name.to_owned()))
    }
}

/// A string that names no [`Level`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("unknown instruction set `{0}`; the names are portable, sse4.2, avx2, avx512 and neon")]
pub struct UnknownLevel(String);
