//! The lengths at which division and its kin change algorithm.

use modsimd_simd::Level;

/// The lengths, in limbs, from which the operations beyond the product take their faster algorithms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Crossovers {
    /// An operand of many products is kept as a spectrum when both sides are this long.
    pub spectra: usize,
    /// A division is halved when the quotient and the divisor are this long. At least 2.
    pub halving: usize,
    /// A divisor of this length gets a reciprocal, if its quotients are long enough in all.
    pub barrett: usize,
    /// That length of all the quotients together.
    pub barrett_quotients: usize,
    /// A reciprocal of this length comes from Newton's iteration. At least 3.
    pub reciprocal: usize,
    /// A square root of this length comes from Newton's iteration. At least 4.
    pub root: usize,
    /// A number of this length is split before it is written as text. At least 2.
    pub to_text: usize,
    /// The same for reading. At least 2.
    pub from_text: usize,
    /// The leading limbs of a pair are reduced by a half-gcd when they are this many. At least 6.
    pub half_gcd: usize,
    /// From this length an odd modulus is divided by, and no longer takes Montgomery's reduction.
    pub divided_modulus: usize,
}

impl Crossovers {
    /// The crossovers in force on `level`.
    #[inline]
    pub fn of(level: Level) -> &'static Self {
        match level {
            Level::Avx512 => &Self {
                spectra: 150,
                halving: 20,
                barrett: 32,
                barrett_quotients: 600,
                reciprocal: 100,
                root: 1000,
                to_text: 24,
                from_text: 32,
                half_gcd: 40,
                divided_modulus: 32,
            },
            _ => &Self {
                spectra: 90,
                halving: 24,
                barrett: 100,
                barrett_quotients: 500,
                reciprocal: 100,
                root: 800,
                to_text: 24,
                from_text: 32,
                half_gcd: 60,
                divided_modulus: 60,
            },
        }
    }
}
