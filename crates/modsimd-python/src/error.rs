//! The exception for each error of the library, reworded where its message is in Rust's terms.

use modsimd_simd::internal::Stopped;
use modsimd_simd::internal::allocate::OutOfMemory;
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyValueError, PyZeroDivisionError};
use pyo3::prelude::*;

/// An exception, into which `?` turns any error of the library.
pub struct Error(PyErr);

pub type Result<T> = std::result::Result<T, Error>;

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        error.0
    }
}

impl From<PyErr> for Error {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl Error {
    fn value(cause: impl ToString) -> Self {
        Self(PyValueError::new_err(cause.to_string()))
    }

    fn too_long() -> Self {
        Self(PyMemoryError::new_err(
            "the result is too long for any memory",
        ))
    }

    /// A size that overflowed arrives as `usize::MAX`.
    fn out_of_memory(bytes: usize) -> Self {
        match isize::try_from(bytes) {
            Ok(_) => Self(PyMemoryError::new_err(format!(
                "could not allocate {bytes} bytes"
            ))),
            Err(_) => Self::too_long(),
        }
    }
}

impl From<OutOfMemory> for Error {
    fn from(OutOfMemory { bytes }: OutOfMemory) -> Self {
        Self::out_of_memory(bytes)
    }
}

/// The exception that the signal handler raised takes the place of this one.
impl From<Stopped> for Error {
    fn from(_: Stopped) -> Self {
        Self(PyKeyboardInterrupt::new_err(()))
    }
}

impl From<modsimd_simd::Error> for Error {
    fn from(error: modsimd_simd::Error) -> Self {
        match error {
            modsimd_simd::Error::OutOfMemory { bytes, .. } => Self::out_of_memory(bytes),
            _ => Self::value(error),
        }
    }
}

impl From<modsimd_fft::Error> for Error {
    fn from(error: modsimd_fft::Error) -> Self {
        use modsimd_fft::Error::*;
        match error {
            OutOfMemory { bytes, .. } => Self::out_of_memory(bytes),
            TooLong { .. } => Self::too_long(),
            NotPrime { modulus, .. } => Self::value(format!(
                "the modulus {modulus} is not prime, which an NTT needs"
            )),
            ZeroLength => Self::value("the length is 0, but must be at least 1"),
            NotPowerOfTwo { len, .. } => Self::value(format!(
                "the length {len} is not a power of two; only a cyclic Ntt with bit_reversed=True takes other lengths"
            )),
            _ => Self::value(error),
        }
    }
}

impl From<modsimd_bigint::Error> for Error {
    fn from(error: modsimd_bigint::Error) -> Self {
        use modsimd_bigint::Error::*;
        match error {
            Transform(error) => error.into(),
            OutOfMemory { bytes, .. } => Self::out_of_memory(bytes),
            TooLong { .. } => Self::too_long(),
            DivisionByZero { .. } => Self(PyZeroDivisionError::new_err(error.to_string())),
            NotInvertible { .. } => Self::value("base is not invertible for the given modulus"),
            _ => Self::value(error),
        }
    }
}

impl From<modsimd_poly::Error> for Error {
    fn from(error: modsimd_poly::Error) -> Self {
        use modsimd_poly::Error::*;
        match error {
            Transform(error) => error.into(),
            OutOfMemory { bytes, .. } => Self::out_of_memory(bytes),
            DivisionByZero => Self(PyZeroDivisionError::new_err(error.to_string())),
            ResidueNotInvertible { degree, .. } => Self::value(format!(
                "the base has no inverse modulo the divisor: their gcd has degree {degree}"
            )),
            RepeatedPoint { first, second, .. } => Self::value(format!(
                "points[{first}] is repeated as points[{second}], modulo the modulus"
            )),
            DifferenceNotInvertible { first, second, .. } => Self::value(format!(
                "the difference of points[{first}] and points[{second}] has no inverse"
            )),
            _ => Self::value(error),
        }
    }
}
