//! Every measured constant of the crate. `cargo xtask tune` prints the record of a level, and
//! measures its crossovers afresh.

use modsimd_fft::internal::Tasks;
use modsimd_simd::Level;
use modsimd_simd::internal::PerLevel;

/// All that depends on the level. Lengths count limbs, and times nanoseconds on a Zen 5.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Tuning {
    /// Karatsuba multiplication starts when the shorter operand is this long.
    pub karatsuba: usize,
    /// The same for squares.
    pub karatsuba_square: usize,
    /// Transforms start when the operands are this long on average.
    pub transform: usize,
    /// They also need the shorter operand to be this long.
    pub transform_lopsided: usize,
    /// Transforms start at this length for squares.
    pub transform_square: usize,
    /// What `transform` would be without the floating-point FFT, which has no cyclic products.
    pub(crate) transform_cyclic: usize,
    /// The crossovers of division, roots, radix conversion, GCDs, powers and trees.
    pub(crate) jobs: JobCrossovers,

    /// The time of a product of two limbs within a long schoolbook product.
    pub(crate) limb_product: f64,
    /// The time of one term of a product of matrices of 52-bit residues.
    pub(crate) residue_term: f64,
    /// The longest inner dimension at which one-limb entries are summed as they are.
    pub(crate) word_terms: usize,
}

/// The lengths, in limbs, from which the operations beyond the product take their faster algorithms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JobCrossovers {
    /// An operand of many products has its transform cached when both sides are this long.
    pub spectra: usize,
    /// Burnikel-Ziegler division starts when the quotient and the divisor are this long. At least 2.
    pub burnikel_ziegler: usize,
    /// Barrett division starts at a divisor of this length, if its quotients are long enough in all.
    pub barrett: usize,
    /// That length of all the quotients together.
    pub barrett_quotients: usize,
    /// A reciprocal of this length comes from Newton's iteration. At least 3.
    pub reciprocal: usize,
    /// A square root of this length comes from Newton's iteration. At least 4.
    pub root: usize,
    /// Conversion to digits is by divide and conquer from this length. At least 2.
    pub to_digits: usize,
    /// The same for conversion from digits. At least 2.
    pub from_digits: usize,
    /// The leading limbs of a pair are reduced by a half-GCD when they are this many. At least 6.
    pub half_gcd: usize,
    /// An odd modulus takes Montgomery reduction below this length, and a division from there on.
    pub montgomery_limit: usize,
    /// A shorter number is divided by each modulus of a tree in turn. At least 1.
    pub remainder_tree: usize,
}

const SSE42: Tuning = Tuning {
    karatsuba: 24,
    karatsuba_square: 44,
    transform: 480,
    transform_lopsided: 128,
    transform_square: 490,
    transform_cyclic: 480,
    jobs: JobCrossovers {
        spectra: 180,
        burnikel_ziegler: 24,
        barrett: 200,
        barrett_quotients: 1000,
        reciprocal: 200,
        root: 1600,
        to_digits: 24,
        from_digits: 32,
        half_gcd: 60,
        montgomery_limit: 60,
        remainder_tree: 10,
    },
    limb_product: 0.6,
    residue_term: 0.7,
    word_terms: 256,
};

/// NEON is untuned. `jobs` is measured for AVX2, and elsewhere estimated from the costs of the products.
static TUNING: PerLevel<Tuning> = PerLevel {
    avx512: Tuning {
        karatsuba: 280,
        karatsuba_square: 417,
        transform: 208,
        transform_lopsided: 88,
        transform_square: 280,
        transform_cyclic: 450,
        jobs: JobCrossovers {
            spectra: 150,
            burnikel_ziegler: 20,
            barrett: 32,
            barrett_quotients: 600,
            reciprocal: 100,
            root: 1000,
            to_digits: 24,
            from_digits: 32,
            half_gcd: 40,
            montgomery_limit: 32,
            remainder_tree: 10,
        },
        limb_product: 0.09,
        residue_term: 0.15,
        word_terms: 64,
    },
    avx2: Tuning {
        karatsuba: 30,
        karatsuba_square: 52,
        transform: 92,
        transform_lopsided: 32,
        transform_square: 88,
        transform_cyclic: 230,
        jobs: JobCrossovers {
            spectra: 56,
            burnikel_ziegler: 36,
            barrett: 70,
            barrett_quotients: 220,
            reciprocal: 100,
            root: 320,
            to_digits: 18,
            from_digits: 24,
            half_gcd: 70,
            montgomery_limit: 80,
            remainder_tree: 10,
        },
        limb_product: 0.4,
        residue_term: 0.35,
        word_terms: 256,
    },
    sse42: SSE42,
    neon: Tuning {
        karatsuba: 28,
        karatsuba_square: 52,
        ..SSE42
    },
    portable: Tuning {
        karatsuba: 28,
        karatsuba_square: 56,
        transform: 1800,
        transform_lopsided: 650,
        transform_square: 2000,
        transform_cyclic: 1800,
        jobs: JobCrossovers {
            spectra: 650,
            burnikel_ziegler: 28,
            barrett: 700,
            barrett_quotients: 3000,
            reciprocal: 700,
            root: 5000,
            to_digits: 24,
            from_digits: 32,
            half_gcd: 60,
            montgomery_limit: 60,
            remainder_tree: 10,
        },
        limb_product: 0.6,
        residue_term: 0.7,
        word_terms: 256,
    },
};

impl Tuning {
    /// The record in force on `level`.
    #[inline]
    pub fn of(level: Level) -> &'static Self {
        TUNING.get(level)
    }
}

/// The threads among which a matrix product with so many `limbs` of result shares its primes or rows.
/// Each limb takes some times the work that it would in a transform.
pub(crate) fn threads_for_matrix(limbs: usize) -> usize {
    Tasks::for_bytes(limbs.saturating_mul(4 * size_of::<u64>())).threads()
}

// Times in a matrix product, on every level.

/// A call of the integer product and the addition of its result, besides the work on limbs.
pub(crate) const DIRECT_TERM: f64 = 30.0;
/// What each limb of that result adds.
pub(crate) const DIRECT_LIMB: f64 = 2.0;
/// One limb of a conversion to or from residues, and the rest of that conversion.
pub(crate) const CONVERSION_LIMB: f64 = 0.8;
pub(crate) const CONVERSION: f64 = 7.0;
/// The constants of one prime.
pub(crate) const PRIME: f64 = 250.0;
/// The unit of the cost of `modsimd-fft`'s recipes, for a single product and for a matrix.
pub(crate) const TRANSFORM_UNIT: f64 = 0.0022;
pub(crate) const MATRIX_UNIT: f64 = 0.003;
/// What that leaves out for each entry of a matrix.
pub(crate) const TRANSFORM_ENTRY: f64 = 600.0;
