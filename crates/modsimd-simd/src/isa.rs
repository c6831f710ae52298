//! The choice of an instruction set at run time.

use crate::backend::dispatch::Detected;
use crate::level::Level;
use crate::simd::Kernel;
use std::fmt;

/// An instruction set that this CPU runs.
///
/// Plans store one, and exact results never depend on it.
///
/// ```
/// use modsimd_simd::{Isa, Level};
///
/// assert_eq!(Isa::available().last(), Some(Isa::best()));
/// assert_eq!(Isa::new(Level::Portable)?.level(), Level::Portable);
/// # Ok::<(), modsimd_simd::UnavailableLevel>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Isa(Detected);

impl Isa {
    /// The fastest instruction set of this CPU.
    #[inline]
    pub fn best() -> Self {
        Self(Detected::best())
    }

    /// The instruction set that every CPU runs.
    #[inline]
    pub const fn portable() -> Self {
        Self(Detected::PORTABLE)
    }

    /// The instruction set that `level` names.
    ///
    /// # Errors
    /// If this CPU does not run it.
    pub fn new(level: Level) -> Result<Self, UnavailableLevel> {
        let best = Self::best().level();
        Detected::new(level)
            .map(Self)
            .ok_or(UnavailableLevel { level, best })
    }

    /// Every instruction set of this CPU, from the slowest to the fastest.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        Level::ALL.iter().filter_map(|&level| Self::new(level).ok())
    }

    /// Its name.
    #[inline]
    pub fn level(self) -> Level {
        self.0.level()
    }

    /// Runs `kernel`, compiled for this instruction set.
    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        self.0.run(kernel)
    }
}

impl Default for Isa {
    fn default() -> Self {
        Self::best()
    }
}

impl fmt::Debug for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Isa").field(&self.level()).finish()
    }
}

impl fmt::Display for Isa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.level().fmt(f)
    }
}

/// A [`Level`] that this CPU does not run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("this CPU does not run {level}; its best instruction set is {best}")]
pub struct UnavailableLevel {
    level: Level,
    best: Level,
}
