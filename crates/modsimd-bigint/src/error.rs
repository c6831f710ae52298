//! Why a product was refused.

use modsimd_simd::internal::allocate::OutOfMemory;

/// Why a product was refused. The caller's data is as it was.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A slice does not have the length that the other arguments call for.
    #[error("{what} has length {found}, but must have length {expected}")]
    #[non_exhaustive]
    WrongLength {
        /// Which slice.
        what: &'static str,
        /// The length that would fit, or `usize::MAX` if it overflows.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// The product is longer than the library, or the algorithm that was asked for, serves.
    #[error("a product of {len} limbs is past the limit of {limit} for this algorithm")]
    #[non_exhaustive]
    TooLong {
        /// The limbs of both operands together, or `usize::MAX` if that overflows.
        len: usize,
        /// The most that the algorithm serves.
        limit: usize,
    },
    /// The allocator refused.
    #[error("could not allocate {bytes} bytes")]
    #[non_exhaustive]
    OutOfMemory {
        /// The size asked for, or `usize::MAX` if it overflows.
        bytes: usize,
    },
    /// The transforms refused for another reason, such as a matrix whose sums no primes cover.
    #[error(transparent)]
    Transform(modsimd_fft::Error),
}

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(OutOfMemory { bytes }: OutOfMemory) -> Self {
        Self::OutOfMemory { bytes }
    }
}

impl Error {
    pub(crate) fn of_word_matrices(error: modsimd_simd::Error) -> Self {
        match error {
            modsimd_simd::Error::OutOfMemory { bytes, .. } => Self::OutOfMemory { bytes },
            _ => unreachable!("the shapes were checked: {error}"),
        }
    }

    #[inline]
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
            modsimd_fft::Error::OutOfMemory { bytes, .. } => Self::OutOfMemory { bytes },
            _ => Self::Transform(error),
        }
    }
}
