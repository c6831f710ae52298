//! The errors of this crate.

use modsimd_simd::internal::allocate::OutOfMemory;
use std::fmt::{self, Display};
use std::num::NonZero;

/// Why a plan could not be built, or a call failed. The caller's data is unchanged.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A transform needs a prime modulus.
    #[error(
        "{} is not prime, and a transform needs a prime modulus (`modsimd-poly` multiplies modulo any word)",
        if *.is_two_to_64 { &"2^64" as &dyn Display } else { .modulus }
    )]
    #[non_exhaustive]
    NotPrime {
        /// The number given, or 0 for `2^64`.
        modulus: u64,
        #[doc(hidden)]
        is_two_to_64: bool,
    },
    /// The length is too long for the prime. Transforms are radix-2, so the limit comes from the
    /// largest power of two that divides `prime - 1`: the prime's two-adicity.
    #[error(
        "{what}, {len}, is too long for the prime {prime}: {}; the longest that fits is {longest}",
        missing_root(*.prime, *.len, *.longest)
    )]
    #[non_exhaustive]
    TooFewRoots {
        /// The prime.
        prime: u64,
        /// The length asked for.
        len: usize,
        /// The longest length of the same kind that the prime supports.
        longest: u64,
        #[doc(hidden)]
        what: &'static str,
    },
    /// The caller's root does not have the order that the plan needs.
    #[error(
        "{root} is not a root of unity of order exactly {order}; {example} is one (the order is the length rounded up to a power of two, or twice the length if negacyclic)"
    )]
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
    #[error("{what}, {len}, is not a power of two")]
    #[non_exhaustive]
    NotPowerOfTwo {
        /// The number given.
        len: usize,
        #[doc(hidden)]
        what: &'static str,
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
    #[error("{what} has length {found}, but {}", needed_length(*.expected, *.multiple_of))]
    #[non_exhaustive]
    WrongLength {
        /// Which slice.
        what: &'static str,
        /// The length that would fit.
        expected: usize,
        /// The length given.
        found: usize,
        #[doc(hidden)]
        multiple_of: Option<NonZero<usize>>,
    },
    /// A length exceeds a limit of the plan, of the CRT primes or of the address space.
    #[error("the length {} is past the limit of {limit}", saturated(*.len))]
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
    /// The product's coefficients may exceed the product of the chosen CRT primes.
    #[error("the product's coefficients may need {bits} bits, more than the chosen primes hold")]
    #[non_exhaustive]
    TooFewPrimes {
        /// The size of the coefficient bound.
        bits: u32,
    },
    /// An allocation failed.
    #[error("could not allocate {} bytes", saturated(*.bytes))]
    #[non_exhaustive]
    OutOfMemory {
        /// The size asked for, or `usize::MAX` if it overflows.
        bytes: usize,
    },
}

/// Why `len` is past `longest`. That takes the whole power of two in `prime - 1`, and other lengths
/// need a root of an order in proportion.
fn missing_root(prime: u64, len: usize, longest: u64) -> impl Display {
    let points = (len as u128).next_power_of_two();
    // No length at all fits a negacyclic transform modulo 2.
    let order = (points << (prime - 1).trailing_zeros())
        .checked_div(longest.into())
        .unwrap_or(2 * points);
    fmt::from_fn(move |f| {
        if len.is_power_of_two() {
            write!(f, "it")?;
        } else {
            write!(
                f,
                "transforms are radix-2, so it is rounded up to {points}, which"
            )?;
        }
        write!(
            f,
            " needs a root of unity of order {order}, and {order} does not divide {prime} - 1"
        )
    })
}

fn needed_length(expected: usize, multiple_of: Option<NonZero<usize>>) -> impl Display {
    fmt::from_fn(move |f| match multiple_of {
        Some(len) => write!(f, "must have a multiple of the plan's length, {len}"),
        None => write!(f, "must have length {}", saturated(expected)),
    })
}

/// A size in which `usize::MAX` may stand for an overflow.
fn saturated(size: usize) -> impl Display {
    fmt::from_fn(move |f| match size {
        usize::MAX => write!(f, "{size} or more"),
        _ => write!(f, "{size}"),
    })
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
                multiple_of: None,
            })
        }
    }

    pub(crate) fn check_multiple(what: &'static str, found: usize, len: usize) -> Result<(), Self> {
        if found.is_multiple_of(len) {
            Ok(())
        } else {
            Err(Self::WrongLength {
                what,
                expected: found.next_multiple_of(len),
                found,
                multiple_of: NonZero::new(len),
            })
        }
    }

    pub(crate) fn not_prime(modulus: u64) -> Self {
        Self::NotPrime {
            modulus,
            is_two_to_64: false,
        }
    }

    pub(crate) fn check_at_most(len: usize, limit: usize) -> Result<(), Self> {
        if len <= limit {
            Ok(())
        } else {
            Err(Self::TooLong { len, limit })
        }
    }

    pub(crate) fn check_power_of_two(what: &'static str, len: usize) -> Result<(), Self> {
        match len {
            0 => Err(Self::ZeroLength),
            _ if len.is_power_of_two() => Ok(()),
            _ => Err(Self::NotPowerOfTwo { len, what }),
        }
    }
}
