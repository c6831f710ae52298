//! Every size at which one algorithm takes over from another, and the constants of the cost model.
//!
//! `cargo xtask tune` measures the crossovers of the product. They were timed on an AMD Zen 5 at
//! each x86 level. The other figures serve every level, and are untuned except for AVX-512.

use modsimd_simd::Level;

/// The lengths of balanced operands from which an algorithm is the fastest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossovers {
    pub karatsuba: usize,
    pub transform: usize,
}

pub(crate) fn crossovers(max_residue: u64, level: Level) -> Crossovers {
    // A modulus with this many roots of unity is most likely a prime that serves alone.
    let has_roots = max_residue.trailing_zeros() >= 7;
    let class = match (u64::BITS - max_residue.leading_zeros(), has_roots) {
        (..=10, _) | (..=32, true) => 0,
        (..=20, _) => 1,
        (..=32, _) => 2,
        (..=50, true) => 3,
        (..=51, _) => 4,
        _ => 5,
    };
    // Columns: one 30-bit prime; up to 20 bits; up to 32; one 50-bit prime; up to 51; up to 64.
    let (karatsuba, transform) = match level {
        Level::Avx512 => ([144; 6], [156, 240, 470, 144, 480, 144]),
        Level::Avx2 => ([144, 144, 144, 128, 128, 80], [120, 240, 480, 48, 180, 88]),
        Level::Sse42 => ([144, 144, 144, 80, 80, 80], [100, 230, 320, 72, 160, 150]),
        Level::Portable => ([144, 144, 144, 80, 80, 80], [280, 380, 900, 72, 400, 420]),
        // Untuned: NEON was never timed.
        _ => ([144, 144, 144, 80, 80, 80], [100, 230, 320, 48, 130, 130]),
    };
    Crossovers {
        karatsuba: karatsuba[class],
        transform: transform[class],
    }
}

/// Where `Karatsuba::default` hands over to the schoolbook product.
pub(crate) const KARATSUBA_DEFAULT: usize = 128;
/// The most terms that the schoolbook product sums on words rather than vectors.
pub(crate) const SCALAR_TERMS: usize = 36;
/// The shortest slices that are searched for unreduced words on vectors.
pub(crate) const VECTOR_SCAN: usize = 9;
/// The shortest operand of an exact convolution by transforms.
pub(crate) const EXACT_TRANSFORM: usize = 48;

/// The longest series that is inverted term by term.
pub(crate) const NEWTON_SERIES: usize = 8;
/// The shortest quotient that is found by products.
pub(crate) const NEWTON_QUOTIENT: usize = 32;
/// The least length of a block of the quotient, for short divisors.
pub(crate) const QUOTIENT_BLOCK: usize = 32;
/// The shortest operands of a gcd that take the half-gcd.
pub(crate) const HALF_GCD: usize = 1024;
/// The shortest operands that the half-gcd splits.
pub(crate) const HALF_GCD_BASE: usize = 384;
/// The shortest polynomial that is evaluated over a tree.
pub(crate) const TREE_LEN: usize = 256;
/// The points of one tree, where a short polynomial is evaluated at many.
pub(crate) const TREE_POINTS: usize = 2048;

/// The points in a leaf of a tree: as many as leave enough leaves to fill some vectors.
pub(crate) fn group_size(points: usize) -> usize {
    (points.isqrt() * 2 / 3).clamp(1, 32).next_power_of_two()
}

/// Loading and recombining cost about as much as this many layers of a transform.
pub(crate) const LINEAR_LAYERS: u32 = 3;
/// The fixed cost of a transform, in points times layers.
pub(crate) const BLOCK_OVERHEAD: f64 = 1500.0;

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
/// The coefficients of padding that are always allowed.
pub(crate) const FREE_PADDING: f64 = 65536.0;
