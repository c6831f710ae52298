//! The exception for each error of the library.

use modsimd_simd::internal::allocate::OutOfMemory;
use pyo3::exceptions::{PyMemoryError, PyValueError, PyZeroDivisionError};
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

impl From<OutOfMemory> for Error {
    fn from(OutOfMemory { bytes }: OutOfMemory) -> Self {
        Self(PyMemoryError::new_err(format!(
            "could not allocate {bytes} bytes"
        )))
    }
}

impl From<modsimd_simd::Error> for Error {
    fn from(error: modsimd_simd::Error) -> Self {
        let cause = error.to_string();
        Self(match error {
            modsimd_simd::Error::OutOfMemory { .. } => PyMemoryError::new_err(cause),
            _ => PyValueError::new_err(cause),
        })
    }
}

impl From<modsimd_fft::Error> for Error {
    fn from(error: modsimd_fft::Error) -> Self {
        use modsimd_fft::Error::{NotPrime, OutOfMemory, TooLong};
        let cause = error.to_string();
        Self(match error {
            OutOfMemory { .. } | TooLong { .. } => PyMemoryError::new_err(cause),
            // The library's own message points to a Rust crate.
            NotPrime { modulus, .. } => PyValueError::new_err(format!(
                "{modulus} is not prime, and a transform needs a prime modulus"
            )),
            _ => PyValueError::new_err(cause),
        })
    }
}

impl From<modsimd_bigint::Error> for Error {
    fn from(error: modsimd_bigint::Error) -> Self {
        use modsimd_bigint::Error::*;
        let cause = error.to_string();
        Self(match error {
            Transform(error) => return error.into(),
            OutOfMemory { .. } | TooLong { .. } => PyMemoryError::new_err(cause),
            DivisionByZero { .. } => PyZeroDivisionError::new_err(cause),
            NotInvertible { .. } => {
                PyValueError::new_err("base is not invertible for the given modulus")
            }
            _ => PyValueError::new_err(cause),
        })
    }
}

impl From<modsimd_poly::Error> for Error {
    fn from(error: modsimd_poly::Error) -> Self {
        use modsimd_poly::Error::{DivisionByZero, OutOfMemory, Transform};
        let cause = error.to_string();
        Self(match error {
            Transform(error) => return error.into(),
            OutOfMemory { .. } => PyMemoryError::new_err(cause),
            DivisionByZero => PyZeroDivisionError::new_err(cause),
            _ => PyValueError::new_err(cause),
        })
    }
}
