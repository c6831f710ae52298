//! The choice of an algorithm: a pure function of the lengths and the instruction set.

use crate::error::Error;
use crate::thresholds::Thresholds;
use crate::transform::Segmentation;
use modsimd_fft::internal::Primes;
use modsimd_simd::Isa;

/// The most limbs in a product: `2^35`, which is 256 GiB, or `2^23` on a 32-bit target.
pub const MAX_LEN: usize = 1 << if usize::BITS >= 64 { 35 } else { 23 };

/// How [`Integers`](crate::Integers) multiplies two integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest for the lengths.
    #[default]
    Auto,
    /// Every limb times every limb.
    Schoolbook,
    /// Karatsuba's three half-size products, and the schoolbook product below `from` limbs.
    Karatsuba {
        /// The least length of the shorter operand that is halved. Less than 2 counts as 2.
        from: usize,
    },
    /// Kronecker segmentation, and transforms modulo the primes that cost least.
    Transform,
    /// The same modulo 998244353, 985661441 and 943718401, as in section 5.3 of the paper. Two
    /// operands of equal length can have up to 71,303,168 bits each.
    PaperPrimes,
}

/// How [`Integers`](crate::Integers) multiplies the entries of two matrices that are alike in
/// size. Entries far longer than the mean always go the direct way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatrixAlgorithm {
    /// The one of the least estimated time.
    #[default]
    Auto,
    /// One integer product for each term.
    Direct,
    /// Products of word matrices modulo many primes, for results of up to 256 limbs an entry.
    Multimodular,
    /// Each entry is transformed once for each prime, and the matrices are multiplied at each point.
    /// [`Algorithm::PaperPrimes`] chooses the primes here too.
    Transform,
}

/// How one product will be done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Plan {
    /// Every limb times every limb.
    Schoolbook,
    /// Karatsuba's recursion.
    #[non_exhaustive]
    Karatsuba {
        /// The least length of the shorter operand that is halved.
        from: usize,
    },
    /// A product of polynomials, by transforms.
    Transform(Segmentation),
}

impl Algorithm {
    /// The plan for operands of these lengths. If the first is cut into pieces, the second is
    /// transformed once for all of them.
    #[inline(always)]
    pub(crate) fn plan(
        self,
        isa: Isa,
        lens: [usize; 2],
        is_square: bool,
        budget: usize,
    ) -> Result<Plan, Error> {
        let (short, total) = (lens[0].min(lens[1]), lens[0].saturating_add(lens[1]));
        Error::check_at_most(total, MAX_LEN)?;
        let from = match self {
            _ if short == 0 => usize::MAX,
            Self::Schoolbook => usize::MAX,
            Self::Karatsuba { from } => from.max(2),
            Self::Transform | Self::PaperPrimes => return self.transform(isa, lens, budget),
            Self::Auto => {
                let thresholds = Thresholds::of(isa.level());
                let (karatsuba, transform) = match is_square {
                    true => (thresholds.karatsuba_square, thresholds.transform_square),
                    false => (thresholds.karatsuba, thresholds.transform),
                };
                if short >= thresholds.transform_lopsided && total >= 2 * transform {
                    return self.transform(isa, lens, budget);
                }
                karatsuba
            }
        };
        Ok(if short < from {
            Plan::Schoolbook
        } else {
            Plan::Karatsuba { from }
        })
    }

    fn transform(self, isa: Isa, lens: [usize; 2], budget: usize) -> Result<Plan, Error> {
        Segmentation::for_product(isa, self.primes(), lens, budget).map(Plan::Transform)
    }

    pub(crate) fn primes(self) -> Primes {
        if self == Self::PaperPrimes {
            Primes::Paper
        } else {
            Primes::Auto
        }
    }
}
