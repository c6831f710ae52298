//! The crossovers between algorithms, and the constants of the cost model.
//!
//! `cargo xtask tune` prints the record of an instruction set, and measures the crossovers of products
//! and short quotients.

use modsimd_simd::Level;
use modsimd_simd::internal::PerLevel;

/// The crossovers of one instruction set, for word moduli. Lengths count coefficients.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// For each class of modulus, the length of balanced operands from which Karatsuba's product
    /// is faster than the schoolbook one. [`Tuning::crossovers`] has the classes.
    karatsuba: [usize; 6],
    /// The same for the fastest transform.
    transform: [usize; 6],
    /// The same for the NTT alone, since the floating-point FFT serves neither cyclic products nor matrices.
    primes: [usize; 6],
    /// The longest operand that multiplies a long one by one scaling pass for each coefficient.
    pub scaled: [usize; 6],
    /// The longest residues, in bits, whose schoolbook product is faster on vectors than on words.
    pub(crate) vector_bits: u32,
    /// The longest quotient, of series or of polynomials, that is found term by term: for residues
    /// of up to 30 bits, and for longer ones. Neither may pass 256.
    pub term_quotient: [usize; 2],
    /// For each bit of the modulus, how many coefficients are scaled in the time of one inverse.
    pub(crate) scaled_per_bit: usize,
    pub(crate) algorithms: Thresholds,
}

/// The crossovers that the algorithms read, over any coefficient ring.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thresholds {
    /// The shortest block in a long quotient by a short divisor.
    pub quotient_block: usize,
    /// The shortest quotient and divisor whose remainder is found from a cyclic product.
    pub wrapped_remainder: usize,

    /// The shortest operands of a gcd that take the half-GCD. This and the next count bytes, since
    /// Euclid's steps are faster when more coefficients fit a vector.
    pub half_gcd_bytes: usize,
    /// The most degrees that the half-GCD descends without recursion.
    pub half_gcd_base_bytes: usize,

    /// The shortest polynomial that is evaluated over a subproduct tree.
    pub tree_len: usize,
    /// The fewest points that are interpolated over one.
    pub tree_interpolation: usize,
    /// The points of one tree, where a short polynomial is evaluated at many.
    pub tree_points: usize,

    /// The longest quotient by which a product in a quotient ring is reduced term by term.
    pub short_excess: usize,
    /// The rows of a matrix product that cost as much as the transform of one row.
    pub matrix_rows_per_transform: usize,
    /// The degrees that distinct-degree factorisation tries before it takes a gcd.
    pub degrees_per_gcd: usize,
}

const AVX512: Tuning = Tuning {
    karatsuba: [144; 6],
    transform: [108, 108, 184, 108, 448, 104],
    primes: [120, 240, 470, 112, 448, 120],
    scaled: [3, 3, 3, 8, 8, 10],
    vector_bits: 64,
    term_quotient: [256, 80],
    scaled_per_bit: 8,
    algorithms: Thresholds {
        quotient_block: 64,
        wrapped_remainder: 128,

        half_gcd_bytes: 8192,
        half_gcd_base_bytes: 512,

        tree_len: 256,
        tree_interpolation: 200,
        tree_points: 2048,

        short_excess: 3,
        matrix_rows_per_transform: 32,
        degrees_per_gcd: 128,
    },
};

/// Entries that an instruction set leaves out are those of AVX-512, untuned. NEON was never timed.
static TUNING: PerLevel<Tuning> = PerLevel {
    avx512: AVX512,
    avx2: Tuning {
        karatsuba: [144, 144, 144, 128, 128, 80],
        transform: [108, 112, 220, 44, 180, 88],
        primes: [120, 240, 480, 48, 180, 88],
        scaled: [3, 3, 3, 10, 10, 10],
        vector_bits: 56,
        term_quotient: [256, 104],
        ..AVX512
    },
    sse42: Tuning {
        karatsuba: [144, 144, 144, 80, 80, 80],
        transform: [100, 230, 320, 72, 160, 150],
        primes: [100, 230, 320, 72, 160, 150],
        vector_bits: 32,
        ..AVX512
    },
    portable: Tuning {
        karatsuba: [144, 144, 144, 80, 80, 80],
        transform: [280, 380, 900, 72, 400, 420],
        primes: [280, 380, 900, 72, 400, 420],
        vector_bits: 32,
        ..AVX512
    },
    neon: Tuning {
        karatsuba: [144, 144, 144, 80, 80, 80],
        transform: [100, 230, 320, 48, 130, 130],
        primes: [100, 230, 320, 48, 130, 130],
        vector_bits: 32,
        ..AVX512
    },
};

impl Tuning {
    /// The record in force on `level`.
    #[inline]
    pub fn of(level: Level) -> &'static Self {
        TUNING.get(level)
    }

    pub(crate) fn crossovers(&self, max_residue: u64) -> Crossovers {
        // A modulus with 2^7 dividing p - 1 is most likely an NTT prime, which needs no CRT.
        let has_roots = max_residue.trailing_zeros() >= 7;
        let class = match (u64::BITS - max_residue.leading_zeros(), has_roots) {
            (..=10, _) | (..=32, true) => 0, // One 30-bit prime holds the product.
            (..=20, _) => 1,
            (..=32, _) => 2,
            (..=50, true) => 3, // One 50-bit prime does.
            (..=51, _) => 4,
            _ => 5,
        };
        Crossovers {
            karatsuba: self.karatsuba[class],
            transform: self.transform[class],
            primes: self.primes[class],
            scaled: self.scaled[class],
        }
    }
}

/// The entries of [`Tuning`] for one modulus.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossovers {
    pub karatsuba: usize,
    pub transform: usize,
    pub primes: usize,
    pub scaled: usize,
}

/// Where `Karatsuba::default` hands over to the schoolbook product.
pub(crate) const KARATSUBA_DEFAULT: usize = 128;
/// The most terms that the schoolbook product sums on words rather than vectors.
pub(crate) const SCALAR_TERMS: usize = 36;
/// A product by scaling passes needs this many output coefficients for each one of the short operand.
pub(crate) const SCALED_LEN: usize = 32;
/// Up to this many coefficients of a product are found as dot products.
pub(crate) const DOTS_MOST: usize = 16;
/// That needs a short operand of this many terms for each of them.
pub(crate) const DOTS_LEN: usize = 64;
/// A cyclic product by an operand shorter than the period over this is faster as a plain product, folded.
pub(crate) const WRAPPED_SHARE: usize = 32;
/// The shortest slices that are searched for unreduced words on vectors.
pub(crate) const VECTOR_SCAN: usize = 9;
/// The cost of an exact convolution by transforms, in terms of its schoolbook sums: for each
/// coefficient of the result, for each unit of its recipe's cost, and the least for any recipe.
pub(crate) const EXACT_COEFFICIENT_TERMS: f64 = 3.0;
pub(crate) const EXACT_TRANSFORM_TERMS: f64 = 0.003;
pub(crate) const EXACT_LEAST_TERMS: f64 = 2000.0;

/// The most integers whose inverses are found one by one, rather than together on vectors.
pub(crate) const FEW_INTEGERS: usize = 128;
/// The most terms of a short series and its remainder that are found on words rather than vectors.
pub(crate) const SCALAR_SYSTEM: usize = 8;
/// `term_quotient` for a user who chose a multiplier, and so expects it to do the work.
pub(crate) const TERMS_BESIDE_MULTIPLIER: usize = 48;
/// A series is found in at most this many blocks, unless its divisor is short.
pub(crate) const SERIES_BLOCKS: usize = 4;
/// The shortest block of a series, or child in a tree, whose transform is worth caching.
pub(crate) const LEAST_SPECTRUM: usize = 32;
/// Planning and allocating a spectrum cost about as much as this many of its points.
pub(crate) const SPECTRUM_POINTS: u64 = 96;
/// The largest degree of a tree that caches the transforms of its nodes. They take several times the
/// memory of the nodes themselves.
pub(crate) const CACHED_TREE: usize = 1 << 17;
/// The shortest remainder whose step in Euclid's algorithm runs on vectors rather than words.
pub(crate) const SCALAR_STEP: usize = 6;

/// The points in a leaf of a tree: as many as leave enough leaves to fill some vectors.
pub(crate) fn group_size(points: usize) -> usize {
    (points.isqrt() * 2 / 3).clamp(1, 32).next_power_of_two()
}

/// The shortest operand over the integers whose coefficients of one limb are transformed as they are.
pub(crate) const WORD_TRANSFORM: usize = 128;

/// The rough cost of a product of integers of `a` and `b` limbs, in products of two limbs. Each limb
/// of the longer one costs a row of the schoolbook product, or its share of the transforms.
pub(crate) fn integer_product_cost(a: f64, b: f64) -> f64 {
    40.0 + a.max(b) * (a.min(b) + 4.0).min(120.0)
}

/// Loading and recombining cost about as much as this many layers of a transform.
pub(crate) const LINEAR_LAYERS: u32 = 3;

// Costs in a matrix product, in terms of a schoolbook sum.

/// The fixed cost of a single product.
pub(crate) const CALL_TERMS: f64 = 1200.0;
/// The fixed cost of a product of word matrices, and that of each of their entries.
pub(crate) const MATRIX_CALL_TERMS: f64 = 3000.0;
pub(crate) const WORD_MATRIX_ENTRY_TERMS: f64 = 12.0;
/// The fixed cost of transforming an entry, in points of a transform.
pub(crate) const SHARED_ENTRY_POINTS: f64 = 100.0;
/// One term at one point, as a share of that point's transform.
pub(crate) const POINTWISE_TERM: f64 = 0.15;
/// Transforms of entries are padded to a multiple of this.
pub(crate) const SHARED_POINTS: usize = 16;
/// The most that a product of word matrices packs at a time.
pub(crate) const PACKED_WORD_BYTES: usize = 1 << 20;
