//! Why a plan or a call was refused.

/// Why a plan or a call was refused. The caller's data is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A transform needs a prime modulus.
    #[error("{modulus} is not prime, and a transform needs a prime modulus")]
    NotPrime {
        /// The number given.
        modulus: u64,
    },
    /// The power of two in `prime - 1` is too small for the length.
    #[error(
        "{prime} has too few roots of unity for length {len}; the longest that fits is {longest}"
    )]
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
    WrongRoot {
        /// The root given.
        root: u64,
        /// The order needed.
        order: u64,
        /// A root of that order.
        example: u64,
    },
    /// A length or width of 0.
    #[error("the length is 0; it must be at least 1")]
    ZeroLength,
    /// The operation exists only for powers of two.
    #[error("{len} is not a power of two, which this operation needs")]
    NotPowerOfTwo {
        /// The length given.
        len: usize,
    },
    /// The width of a split does not divide the length.
    #[error("a split of width {width} needs a length that it divides: pad {len} to {padded}")]
    UnevenSplit {
        /// The width given.
        width: usize,
        /// The plan's length.
        len: usize,
        /// The next length that would fit.
        padded: usize,
    },
    /// A slice does not have the length that the plan needs.
    #[error("the slice has {found} elements, and the plan needs {expected}")]
    WrongLength {
        /// The length that would fit.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A length is past a limit: the plan's, the primes' or the address space's.
    #[error("the length {len} is past the limit of {limit}")]
    TooLong {
        /// The length asked for, or `usize::MAX` if it overflows.
        len: usize,
        /// The largest that would fit.
        limit: usize,
    },
    /// A transformed operand was made by a plan with other parameters.
    #[error("the transformed operand comes from another plan; transform it again with this one")]
    ForeignOperand,
    /// An operand has a coefficient outside the range that the request stated.
    #[error("a coefficient is outside the range {least} to {largest} that the plan was made for")]
    CoefficientOutOfRange {
        /// The least coefficient allowed.
        least: i128,
        /// The largest coefficient allowed.
        largest: u64,
    },
    /// The product's coefficients may exceed what the chosen primes can tell apart.
    #[error("the product's coefficients may need {bits} bits, more than the chosen primes hold")]
    TooFewPrimes {
        /// The size of the coefficient bound.
        bits: u32,
    },
    /// A matrix product has more terms in each entry than its request stated.
    #[error("the inner dimension is {inner}, and the request allowed sums of {limit} products")]
    TooManySums {
        /// The inner dimension given.
        inner: usize,
        /// The largest that would fit.
        limit: usize,
    },
    /// The allocator refused.
    #[error("could not allocate {bytes} bytes")]
    OutOfMemory {
        /// The size asked for, or `usize::MAX` if it overflows.
        bytes: usize,
    },
}

impl Error {
    pub(crate) fn check_len(found: usize, expected: usize) -> Result<(), Self> {
        if found == expected {
            Ok(())
        } else {
            Err(Self::WrongLength { expected, found })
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
