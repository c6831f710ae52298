//! The constants from which the planner estimates times. `cargo xtask tune` prints those of a level.

use crate::kernels::complex::tables::Shape;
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
    /// Exact products in complex doubles, where they are offered.
    pub(crate) complex: Option<ComplexTuning>,
}

/// The same for complex doubles, where a point holds two digits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ComplexTuning {
    pub shape: Shape,
    layer: f64,
    /// The fixed cost of a product.
    pub overhead: f64,
}

/// NEON is untuned, from counts of operations.
static TUNING: PerLevel<Tuning> = PerLevel {
    avx512: Tuning::new([85, 100, 140, 130, 260, 380]).with_complex(
        Shape { lanes: 8, radix: 8 },
        140.0,
        200e3,
    ),
    avx2: Tuning::new([155, 185, 310, 250, 810, 1050]).with_complex(
        Shape { lanes: 4, radix: 4 },
        210.0,
        250e3,
    ),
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
            complex: None,
        }
    }

    const fn with_complex(self, shape: Shape, layer: f64, overhead: f64) -> Self {
        Self {
            complex: Some(ComplexTuning {
                shape,
                layer,
                overhead,
            }),
            ..self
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

impl ComplexTuning {
    /// The time of a product in `len` points of operands in so many `pieces`, with its `excess`.
    #[inline]
    pub fn cost(&self, len: usize, pieces: usize, excess: usize) -> f64 {
        let transforms = (4 * pieces - 1) as f64 / 3.0;
        // An odd radix takes about as long as the next power of two.
        let layers = f64::from(len.next_power_of_two().ilog2() + LINEAR_LAYERS);
        let direct = (excess * pieces).pow(2) as f64;
        transforms * (len as f64 * layers * self.layer + self.overhead) + direct * self.layer
    }
}
