//! The constants from which the planner estimates times. `cargo xtask tune` prints those of a level.

use crate::kernels::passes::Kind;
use modsimd_simd::Level;
use modsimd_simd::internal::PerLevel;

/// All that depends on the level: for each arithmetic, the time of one layer of three transforms at
/// one point. The unit is about a picosecond on a Zen 5.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    bits30: f64,
    bits31: f64,
    bits32: f64,
    /// Without a fused multiply-add, such primes take the arithmetic of the next.
    bits50: f64,
    bits62: f64,
    bits64: f64,
}

/// NEON is untuned, from counts of operations.
static TUNING: PerLevel<Tuning> = PerLevel {
    avx512: Tuning::new([85, 100, 140, 130, 260, 380]),
    avx2: Tuning::new([155, 185, 310, 250, 810, 1050]),
    neon: Tuning::new([300, 380, 600, 520, 1200, 1700]),
    sse42: Tuning::new([290, 365, 650, 1200, 1200, 1700]),
    portable: Tuning::new([1150, 1500, 1450, 1200, 1200, 1700]),
};

/// Loading and recombining cost about as much as this many layers of a transform.
pub(crate) const LINEAR_LAYERS: u32 = 3;
/// The fixed cost of a transform, in points times layers.
pub(crate) const TRANSFORM_OVERHEAD: f64 = 1500.0;
/// The fewest points of a product of pieces.
pub(crate) const SHORTEST_PIECES: usize = 256;
/// The fixed cost of a product modulo one prime, in the unit of [`Tuning`].
pub(crate) const PRIME_OVERHEAD: f64 = 280e3;

impl Tuning {
    const fn new([bits30, bits31, bits32, bits50, bits62, bits64]: [u32; 6]) -> Self {
        Self {
            bits30: bits30 as f64,
            bits31: bits31 as f64,
            bits32: bits32 as f64,
            bits50: bits50 as f64,
            bits62: bits62 as f64,
            bits64: bits64 as f64,
        }
    }

    /// The record in force on `level`.
    #[inline]
    pub fn of(level: Level) -> &'static Self {
        TUNING.get(level)
    }

    /// The time of a layer for an arithmetic in lanes of `bits`.
    pub(crate) fn layer(&self, kind: Kind, bits: u32) -> f64 {
        match (kind, bits) {
            (Kind::TwoSpareBits, 32) => self.bits30,
            (Kind::OneSpareBit, _) => self.bits31,
            (Kind::Montgomery, 32) => self.bits32,
            (Kind::Ifma | Kind::Float, _) => self.bits50,
            (Kind::TwoSpareBits, _) => self.bits62,
            (Kind::Montgomery | Kind::Goldilocks, _) => self.bits64,
        }
    }
}
