//! Why an operation was refused.

use std::fmt;

use modsimd_simd::internal::allocate::OutOfMemory;

/// Why an operation was refused. The caller's data is as it was.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is 0.
    #[error("the modulus is 0; it must be at least 1 (`Ring::wrapping` computes modulo 2^n)")]
    ZeroModulus,
    /// The operation needs a field, and the modulus is not prime.
    #[error("the modulus {modulus} is not prime; this operation needs a field")]
    #[non_exhaustive]
    NotPrime {
        /// The modulus, which is `2^n` for [`Ring::wrapping`](crate::Ring::wrapping).
        modulus: u128,
    },
    /// A slice does not have the length that the other arguments call for.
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
    /// Two matrices cannot be multiplied.
    #[error("the left matrix has {cols} columns, but the right one has {rows} rows")]
    #[non_exhaustive]
    ShapeMismatch {
        /// The columns of the left matrix.
        cols: usize,
        /// The rows of the right matrix.
        rows: usize,
    },
    /// An operand belongs to a ring with another modulus.
    #[error("the operand belongs to a ring with another modulus")]
    ModulusMismatch,
    /// A product modulo `x^0 ± 1` was asked for.
    #[error("a product modulo x^n - 1 or x^n + 1 needs n of at least 1")]
    ZeroPeriod,
    /// The divisor is the zero polynomial.
    #[error("division by the zero polynomial")]
    DivisionByZero,
    /// A divisor is led by a zero divisor, or one of two polynomials that have no monic gcd is.
    #[error("the leading coefficient {coefficient} of a divisor has no inverse")]
    #[non_exhaustive]
    LeadingNotInvertible {
        /// The coefficient, reduced.
        coefficient: u64,
    },
    /// The modulus is composite, and no monic polynomial is both a common divisor and a
    /// combination of the two operands.
    #[error(
        "the polynomials have no monic gcd: a remainder met the factor {factor} of the modulus"
    )]
    #[non_exhaustive]
    NoMonicGcd {
        /// A prime factor of the modulus.
        factor: u64,
    },
    /// A series has no inverse.
    #[error("the constant term {coefficient} of the series has no inverse")]
    #[non_exhaustive]
    ConstantNotInvertible {
        /// The constant term, reduced.
        coefficient: u64,
    },
    /// An element of a [`QuotientRing`](crate::QuotientRing) has no inverse.
    #[error("no inverse: the residue shares a factor of degree {degree} with the fixed polynomial")]
    #[non_exhaustive]
    ResidueNotInvertible {
        /// The degree of their gcd.
        degree: usize,
    },
    /// Roots or factors were asked of the zero polynomial.
    #[error("the polynomial is zero: everything is a root and a factor of it")]
    ZeroPolynomial,
    /// The caller asked for a computation to stop.
    #[doc(hidden)]
    #[error("the computation was stopped")]
    Stopped,
    /// A logarithm, exponential or composition of series needs another constant term.
    #[error("the constant term of the series is {found}, but must be {expected}")]
    #[non_exhaustive]
    WrongConstant {
        /// The constant term that the operation needs.
        expected: u64,
        /// The one given, reduced.
        found: u64,
    },
    /// An integral, logarithm, exponential or square root must divide by a factor of the modulus.
    #[error(
        "coefficient {index} of the result needs a division by {integer}, a factor of the modulus"
    )]
    #[non_exhaustive]
    IntegerNotInvertible {
        /// The first coefficient that cannot be found.
        index: usize,
        /// The prime by which it would be divided.
        integer: u64,
    },
    /// A series has no square root.
    #[error("the series is not a square, because of its term of degree {degree}")]
    #[non_exhaustive]
    NotASquare {
        /// The degree of the lowest term that no square has.
        degree: usize,
    },
    /// Two points of an interpolation have the same residue.
    #[error("point {first} is repeated as point {second}")]
    #[non_exhaustive]
    RepeatedPoint {
        /// The index of one.
        first: usize,
        /// The index of the other.
        second: usize,
    },
    /// Two points of an interpolation are equal modulo a factor of the modulus.
    #[error("the difference of points {first} and {second} has no inverse")]
    #[non_exhaustive]
    DifferenceNotInvertible {
        /// The index of one.
        first: usize,
        /// The index of the other.
        second: usize,
    },
    /// Two moduli of a Chinese remaindering have a common factor.
    #[error("polynomial {index} of the tree has a factor in common with another")]
    #[non_exhaustive]
    ModuliNotCoprime {
        /// The index of one of them.
        index: usize,
    },
    /// Values at points were asked of a tree that was built from polynomials.
    #[error("the tree was built from polynomials, not points: it has remainders, not values")]
    NotPoints,
    /// An exact convolution may not fit `i128`.
    #[error("the convolution may overflow i128: Σ|a|·max|b| or max|a|·Σ|b| must be below 2^127")]
    Overflow,
    /// The product is longer than the longest transform, or [`Transform`](crate::Transform) was
    /// given a modulus that is no prime with enough roots of unity.
    #[error(transparent)]
    Transform(modsimd_fft::Error),
    /// Memory could not be had.
    #[error("could not allocate {bytes} bytes")]
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the request, or `usize::MAX` if that overflows.
        bytes: usize,
    },
    /// A multiplier failed for a reason of its own. [`Error::multiplier`] makes one.
    #[error("the multiplier failed: {reason}")]
    #[non_exhaustive]
    Multiplier {
        /// What it said.
        reason: String,
    },
    /// A call to [`Modulus`](crate::Modulus) failed, in the caller's own code.
    #[error(transparent)]
    Modulus(modsimd_core::Error),
}

impl From<modsimd_core::Error> for Error {
    fn from(error: modsimd_core::Error) -> Self {
        match error {
            modsimd_core::Error::ZeroModulus => Self::ZeroModulus,
            _ => Self::Modulus(error),
        }
    }
}

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(OutOfMemory { bytes }: OutOfMemory) -> Self {
        Self::OutOfMemory { bytes }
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

impl Error {
    /// The error with which a [`Multiplier`](crate::Multiplier) of your own reports any failure.
    pub fn multiplier(reason: impl fmt::Display) -> Self {
        Self::Multiplier {
            reason: reason.to_string(),
        }
    }

    pub(crate) fn of_word_matrices(error: modsimd_simd::Error) -> Self {
        match error {
            modsimd_simd::Error::OutOfMemory { bytes, .. } => Self::OutOfMemory { bytes },
            _ => Self::multiplier(error),
        }
    }

    pub(crate) fn of_integers(error: modsimd_bigint::Error) -> Self {
        match error {
            modsimd_bigint::Error::OutOfMemory { bytes, .. } => Self::OutOfMemory { bytes },
            modsimd_bigint::Error::Stopped => Self::Stopped,
            modsimd_bigint::Error::Transform(error) => Self::Transform(error),
            _ => Self::multiplier(error),
        }
    }
}

#[inline]
pub(crate) fn check_len(what: &'static str, found: usize, expected: usize) -> Result<(), Error> {
    if found == expected {
        return Ok(());
    }
    Err(Error::WrongLength {
        what,
        expected,
        found,
    })
}
