//! Why a product was refused.

/// Why a product was refused. The caller's data is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The output is not as long as the operands together.
    #[error("the output has {found} limbs, and the product needs exactly {expected}")]
    WrongLength {
        /// The length that would fit.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A slice does not hold the entries of its shape.
    #[error("a {rows} by {cols} matrix was given as {found} entries")]
    WrongShape {
        /// The rows that the shape gives this operand.
        rows: usize,
        /// Its columns.
        cols: usize,
        /// The length of the slice.
        found: usize,
    },
    /// The product is longer than the library, or the algorithm that was asked for, serves.
    #[error("a product of {len} limbs is past the limit of {limit} for this algorithm")]
    TooLong {
        /// The limbs of both operands together, or `usize::MAX` if that overflows.
        len: usize,
        /// The most that the algorithm serves.
        limit: usize,
    },
    /// The allocator refused.
    #[error("could not allocate {bytes} bytes")]
    OutOfMemory {
        /// The size asked for, or `usize::MAX` if it overflows.
        bytes: usize,
    },
    /// The transforms refused for another reason, such as a matrix whose sums no primes cover.
    #[error(transparent)]
    Transform(modsimd_fft::Error),
}

impl Error {
    #[inline]
    pub(crate) fn check_len(found: usize, expected: usize) -> Result<(), Self> {
        if found == expected {
            Ok(())
        } else {
            Err(Self::WrongLength { expected, found })
        }
    }

    #[inline]
    pub(crate) fn check_at_most(len: usize, limit: usize) -> Result<(), Self> {
        if len <= limit {
            Ok(())
        } else {
            Err(Self::TooLong { len, limit })
        }
    }
}

impl From<modsimd_fft::Error> for Error {
    fn from(error: modsimd_fft::Error) -> Self {
        match error {
            modsimd_fft::Error::OutOfMemory { bytes } => Self::OutOfMemory { bytes },
            _ => Self::Transform(error),
        }
    }
}
