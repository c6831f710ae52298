//! The error type.

use modsimd_simd::internal::allocate::OutOfMemory;
use std::fmt;

/// Why a call failed. The caller's data is as it was.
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
    /// The result is longer than the library, or the algorithm that was asked for, serves.
    #[error(fmt = describe_too_long)]
    #[non_exhaustive]
    TooLong {
        /// The limbs of the result, which for a product are those of both operands, or `usize::MAX` if that overflows.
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
    /// A divisor or a modulus is zero.
    #[error("{what} is zero{}", at(*position))]
    #[non_exhaustive]
    DivisionByZero {
        /// Which operand.
        what: &'static str,
        /// Its position, if it is one of a list.
        #[doc(hidden)]
        position: Option<usize>,
    },
    /// An operand is below zero, where the operation has no meaning for that.
    #[error("{what} is negative{}", at(*position))]
    #[non_exhaustive]
    Negative {
        /// Which operand.
        what: &'static str,
        /// Its position, if it is one of a list.
        #[doc(hidden)]
        position: Option<usize>,
    },
    /// A number has no inverse, since it shares a factor with the modulus.
    #[error("the number shares a factor with the modulus, and so has no inverse")]
    #[non_exhaustive]
    NotInvertible,
    /// The CRT needs pairwise coprime moduli.
    #[error(
        "the moduli at positions {index} and {other} have a common factor, but the Chinese remainder theorem needs pairwise coprime moduli"
    )]
    #[non_exhaustive]
    ModuliNotCoprime {
        /// The position, from 0, of the first modulus that shares a factor with another.
        index: usize,
        /// The position of the first such other.
        #[doc(hidden)]
        other: usize,
    },
    /// The radix is not from 2 to 36.
    #[error("the radix is {radix}, but must be from 2 to 36")]
    #[non_exhaustive]
    BadRadix {
        /// The radix given.
        radix: u32,
    },
    /// The string has no digits, or has a sign or another character where only a digit may stand.
    #[error(fmt = describe_expected_digit)]
    #[non_exhaustive]
    ExpectedDigit {
        /// The offset of the first byte that does not fit, or the length if the digits are missing.
        position: usize,
        /// The character there, or `None` if the digits are missing.
        found: Option<char>,
        /// The radix given.
        radix: u32,
    },
    /// The caller asked a long computation to stop.
    #[doc(hidden)]
    #[error("the computation was stopped")]
    Stopped,
    /// The transforms refused for another reason, such as a matrix whose sums no primes cover.
    #[error(transparent)]
    Transform(modsimd_fft::Error),
}

fn at(position: Option<usize>) -> impl fmt::Display {
    fmt::from_fn(move |f| position.map_or(Ok(()), |position| write!(f, ", at position {position}")))
}

fn describe_too_long(len: &usize, limit: &usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let bound = if *len == usize::MAX { "at least " } else { "" };
    write!(
        f,
        "a result of {bound}{len} limbs is past the limit of {limit} for this algorithm"
    )
}

fn describe_expected_digit(
    position: &usize,
    found: &Option<char>,
    radix: &u32,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    match found {
        None => f.write_str("the text has no digits"),
        Some('+' | '-') => write!(
            f,
            "the text has a sign at byte {position}, where only a digit may stand"
        ),
        Some(found) => write!(
            f,
            "{found:?} at byte {position} is not a digit in radix {radix}"
        ),
    }
}

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(OutOfMemory { bytes }: OutOfMemory) -> Self {
        Self::OutOfMemory { bytes }
    }
}

impl Error {
    /// The same error for the operand at `index` of a list.
    pub(crate) fn at(mut self, index: usize) -> Self {
        if let Self::DivisionByZero { position, .. } | Self::Negative { position, .. } = &mut self {
            *position = Some(index);
        }
        self
    }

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
