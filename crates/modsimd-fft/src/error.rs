//! Why a plan or a call was refused.

use modsimd_simd::internal::allocate::OutOfMemory;

/// Why a plan or a call was refused. The caller's data is as it was.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A transform needs a prime modulus.
    #[error(
        "{modulus} is not prime, and a transform needs a prime modulus (`modsimd-poly` multiplies modulo any word)"
    )]
    #[non_exhaustive]
    NotPrime {
        /// The number given.
        modulus: u64,
    },
    /// The power of two in `prime - 1` is too small for the length.
    #[error(
        "length {len} needs a root of unity of order {order}, and {order} does not divide {prime} - 1; the longest that fits is {longest}",
        order = order_needed(*.prime, *.len, *.longest)
    )]
    #[non_exhaustive]
    TooFewRoots {
        /// The prime.
        prime: u64,
        /// The length asked for.
        len: usize,
        /// The longest length of the same kind that the prime serves.
        longest: u64,
    },
    /// The caller's root does not have the order that the plan needs.
    #[error("{root} is not a root of unity of order exactly {order}; {example} is one")]
    #[non_exhaustive]
    WrongRoot {
        /// The root given.
        root: u64,
        /// The order needed.
        order: u64,
        /// A root of that order.
        example: u64,
    },
    /// A length or width of 0.
    #[error("the length or the width is 0; each must be at least 1")]
    ZeroLength,
    /// The operation exists only for powers of two.
    #[error("{len} is not a power of two, which this operation needs")]
    #[non_exhaustive]
    NotPowerOfTwo {
        /// The length given.
        len: usize,
    },
    /// The width of a split does not divide the length.
    #[error("a split of width {width} needs a length that it divides: pad {len} to {padded}")]
    #[non_exhaustive]
    UnevenSplit {
        /// The width given.
        width: usize,
        /// The plan's length.
        len: usize,
        /// The next length that would fit.
        padded: usize,
    },
    /// A slice does not have the length that the plan needs.
    #[error("{what} has length {found}, but must have length {expected}")]
    #[non_exhaustive]
    WrongLength {
        /// Which slice.
        what: &'static str,
        /// The length that would fit.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A length is past a limit: the plan's, the primes' or the address space's.
    #[error("the length {len} is past the limit of {limit}")]
    #[non_exhaustive]
    TooLong {
        /// The length asked for, or `usize::MAX` if it overflows.
        len: usize,
        /// The largest that would fit.
        limit: usize,
    },
    /// A spectrum was made by a ring with another prime, length or sign.
    #[error("the spectrum comes from another ring; transform its polynomial again with this one")]
    ForeignSpectrum,
    /// Between the modsimd crates: an operand has a coefficient outside the range that was stated.
    #[doc(hidden)]
    #[error("a coefficient is outside the range {least} to {largest} that the plan was made for")]
    #[non_exhaustive]
    CoefficientOutOfRange {
        /// The least coefficient allowed.
        least: i128,
        /// The largest coefficient allowed.
        largest: u64,
    },
    /// The product's coefficients may exceed what the chosen primes can tell apart.
    #[error("the product's coefficients may need {bits} bits, more than the chosen primes hold")]
    #[non_exhaustive]
    TooFewPrimes {
        /// The size of the coefficient bound.
        bits: u32,
    },
    /// The allocator refused.
    #[error("could not allocate {bytes} bytes")]
    #[non_exhaustive]
    OutOfMemory {
        /// The size asked for, or `usize::MAX` if it overflows.
        bytes: usize,
    },
}

/// The longest length takes the whole power of two in `prime - 1`, and other lengths in proportion.
fn order_needed(prime: u64, len: usize, longest: u64) -> u128 {
    let points = (len as u128).next_power_of_two();
    // No length at all fits a negacyclic transform modulo 2.
    (points << (prime - 1).trailing_zeros())
        .checked_div(longest.into())
        .unwrap_or(2 * points)
}

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(OutOfMemory { bytes }: OutOfMemory) -> Self {
        Self::OutOfMemory { bytes }
    }
}

impl Error {
    pub(crate) fn check_len(what: &'static str, found: usize, expected: usize) -> Result<(), Self> {
        if found == expected {
            Ok(())
        } else {
            Err(Self::WrongLength {
                what,
                expected,
                found,
            })
        }
    }

    pub(crate) fn check_at_most(len: usize, limit: usize) -> Result<(), Self> {
        if len <= limit {
            Ok(())
        } else {
            Err(Self::TooLong { len, limit })
        }
    }

    pub(crate) fn check_power_of_two(len: usize) -> Result<(), Self> {
        match len {
            0 => Err(Self::ZeroLength),
            _ if len.is_power_of_two() => Ok(()),
            _ => Err(Self::NotPowerOfTwo { len }),
        }
    }
}
