//! The cost model of the planner. `cargo xtask tune` prints the constants for one instruction set.

use crate::kernels::complex::tables::Shape;
use crate::kernels::passes::ArithmeticKind;
use modsimd_simd::Level;
use modsimd_simd::internal::PerLevel;

/// The costs on one instruction set: for each arithmetic, the time per point of one butterfly layer
/// in the three NTTs of a product. The unit is about a picosecond on a Zen 5.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    bits30: f64,
    bits31: f64,
    bits32: f64,
    /// Without FMA, 50-bit primes use the same arithmetic as 62-bit ones.
    bits50: f64,
    bits62: f64,
    bits64: f64,
    /// The costs of the floating-point FFT, if this instruction set has it.
    pub(crate) complex: Option<ComplexTuning>,
}

/// The costs of the floating-point FFT, in which a complex point holds two digits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ComplexTuning {
    pub shape: Shape,
    layer: f64,
    /// The fixed cost of a product.
    pub overhead: f64,
}

/// The costs of NEON are estimated from operation counts, not measured.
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

/// Loading the operands and the CRT cost about as much as this many butterfly layers.
pub(crate) const LINEAR_LAYERS: u32 = 3;
/// The fixed cost of a transform, in points times layers.
pub(crate) const TRANSFORM_OVERHEAD: f64 = 1500.0;
/// The shortest transform used for the sequences of an unbalanced product.
pub(crate) const SHORTEST_PIECES: usize = 256;
/// The fixed cost of a product modulo one prime, in the unit of [`Tuning`].
pub(crate) const PRIME_OVERHEAD: f64 = 280e3;
/// Up to `2^16` points, four planes of complex doubles take 4 MiB, and the FFT is not memory-bound.
const LOG_CACHED_POINTS: u32 = 16;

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

    /// The costs on `level`.
    #[inline]
    pub fn of(level: Level) -> &'static Self {
        TUNING.get(level)
    }

    /// The time of a layer for an arithmetic in lanes of `bits`.
    pub(crate) fn layer(&self, kind: ArithmeticKind, bits: u32) -> f64 {
        match (kind, bits) {
            (ArithmeticKind::TwoSpareBits, 32) => self.bits30,
            (ArithmeticKind::OneSpareBit, _) => self.bits31,
            (ArithmeticKind::Montgomery, 32) => self.bits32,
            (ArithmeticKind::Ifma | ArithmeticKind::Float, _) => self.bits50,
            (ArithmeticKind::TwoSpareBits, _) => self.bits62,
            (ArithmeticKind::Montgomery | ArithmeticKind::Goldilocks, _) => self.bits64,
        }
    }
}

impl ComplexTuning {
    /// The time of a product by transforms of `len` points, for operands split into so many digit
    /// `sequences`, with `excess` wrapped digits to correct.
    #[inline]
    pub fn cost(&self, len: usize, sequences: usize, excess: usize) -> f64 {
        let transforms = (4 * sequences - 1) as f64 / 3.0;
        // An odd radix takes about as long as the next power of two.
        let layers = f64::from(len.next_power_of_two().ilog2() + LINEAR_LAYERS);
        let direct = (excess * sequences).pow(2) as f64;
        // The four planes of split residues outgrow the caches long before those of the NTT do.
        let octaves = len
            .next_power_of_two()
            .ilog2()
            .saturating_sub(LOG_CACHED_POINTS);
        let slowdown = 1.0 + 0.3 * f64::from(octaves.min(3)) * (sequences - 1) as f64;
        transforms * (len as f64 * layers * self.layer * slowdown + self.overhead)
            + direct * self.layer
    }
}
