//! Every measured constant of the crate. `cargo xtask tune` measures the crossovers afresh.

use modsimd_fft::internal::Tasks;
use modsimd_simd::Level;

/// The lengths, in limbs, at which [`Algorithm::Auto`](crate::Algorithm::Auto) changes algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Thresholds {
    /// Karatsuba's product starts when the shorter operand is this long.
    pub karatsuba: usize,
    /// The same for squares.
    pub karatsuba_square: usize,
    /// Transforms start when the operands are this long on average.
    pub transform: usize,
    /// They also need the shorter operand to be this long.
    pub transform_lopsided: usize,
    /// Transforms start at this length for squares.
    pub transform_square: usize,
}

impl Thresholds {
    /// The thresholds in force on `level`. Those of x86-64 and of portable code were measured on a
    /// Zen 5. Those of NEON are untuned.
    #[inline]
    pub const fn of(level: Level) -> Self {
        let [
            karatsuba,
            karatsuba_square,
            transform,
            transform_lopsided,
            transform_square,
        ] = match level {
            Level::Avx512 => [280, 417, 450, 170, 650],
            Level::Avx2 => [30, 52, 230, 60, 220],
            Level::Sse42 => [24, 44, 480, 128, 490],
            Level::Neon => [28, 52, 480, 128, 490],
            _ => [28, 56, 1800, 650, 2000],
        };
        Self {
            karatsuba,
            karatsuba_square,
            transform,
            transform_lopsided,
            transform_square,
        }
    }
}

/// A lopsided product is cut into products of at least this many times the short operand, which
/// keeps the overlaps small, and of at least this many limbs, which keeps the calls few.
pub(crate) const PIECE_RATIO: usize = 6;
pub(crate) const SHORTEST_PIECE: usize = 2048;

/// The threads among which a matrix product with so many `limbs` of result shares its rows or primes.
/// Each limb takes some times the work that it would in a transform.
pub(crate) fn threads_for_matrix(limbs: usize) -> usize {
    Tasks::for_bytes(limbs.saturating_mul(4 * size_of::<u64>())).threads()
}

/// Times in nanoseconds on a Zen 5, from which the algorithm of a matrix product is chosen.
#[derive(Clone, Copy)]
pub(crate) struct Costs {
    /// A product of two limbs within a long schoolbook product.
    pub limb_product: f64,
    /// One term of a product of matrices of 52-bit residues.
    pub residue_term: f64,
}

impl Costs {
    /// A call of the integer product and the addition of its result, besides the work on limbs.
    pub const DIRECT_TERM: f64 = 30.0;
    /// What each limb of that result adds.
    pub const DIRECT_LIMB: f64 = 2.0;
    /// One limb of a conversion to or from residues, and the rest of that conversion.
    pub const CONVERSION_LIMB: f64 = 0.6;
    pub const CONVERSION: f64 = 7.0;
    /// The constants of one prime.
    pub const PRIME: f64 = 250.0;
    /// The unit of the cost of `modsimd-fft`'s plans, for a single product and for a matrix.
    pub const TRANSFORM_UNIT: f64 = 0.0022;
    pub const MATRIX_UNIT: f64 = 0.003;
    /// What that leaves out for each entry of a matrix.
    pub const TRANSFORM_ENTRY: f64 = 1200.0;

    /// Those of NEON are untuned.
    pub fn of(level: Level) -> Self {
        let (limb_product, residue_term) = match level {
            Level::Avx512 => (0.09, 0.15),
            Level::Avx2 => (0.4, 0.35),
            _ => (0.6, 0.7),
        };
        Self {
            limb_product,
            residue_term,
        }
    }
}
