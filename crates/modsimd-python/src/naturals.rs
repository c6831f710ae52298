//! Natural numbers, which come and go as the little-endian `bytes` of whole limbs.

use std::borrow::Cow;

use bytemuck::{cast_slice, pod_read_unaligned, try_cast_slice};
use modsimd_bigint::Integers;
use modsimd_simd::internal::allocate::collected;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::error::Result;
use crate::interrupt::STOP;
use crate::run::{run, run_detached};

pub type Bytes<'py> = Bound<'py, PyBytes>;

/// Big-integer arithmetic that answers Ctrl-C.
pub fn integers() -> Integers {
    Integers::new().with_stop(STOP)
}

/// A `bytes` object never changes, so its limbs need a copy only if they are not aligned.
pub fn limbs(bytes: &[u8]) -> Result<Cow<'_, [u64]>> {
    Ok(match try_cast_slice(bytes) {
        Ok(limbs) => Cow::Borrowed(limbs),
        Err(_) => Cow::Owned(collected(bytes.chunks_exact(8).map(pod_read_unaligned))?),
    })
}

/// Unlike `PyBytes::new`, this does not panic if memory cannot be had.
pub fn to_bytes<'py, T: bytemuck::Pod>(py: Python<'py>, items: &[T]) -> Result<Bytes<'py>> {
    Ok(PyBytes::new_with(py, size_of_val(items), |out| {
        out.copy_from_slice(cast_slice(items));
        Ok(())
    })?)
}

/// The same object twice is squared.
#[pyfunction]
pub fn mul<'py>(py: Python<'py>, a: &[u8], b: &[u8]) -> Result<Bytes<'py>> {
    let (a, b) = (limbs(a)?, limbs(b)?);
    let product = run(py, a.len() + b.len(), || integers().mul(&a, &b))?;
    to_bytes(py, &product)
}

#[pyfunction]
pub fn div_rem<'py>(py: Python<'py>, a: &[u8], b: &[u8]) -> Result<(Bytes<'py>, Bytes<'py>)> {
    let (a, b) = (limbs(a)?, limbs(b)?);
    let (quotient, remainder) = run(py, a.len(), || integers().div_rem(&a, &b))?;
    Ok((to_bytes(py, &quotient)?, to_bytes(py, &remainder)?))
}

#[pyfunction]
pub fn sqrt<'py>(py: Python<'py>, a: &[u8]) -> Result<Bytes<'py>> {
    let a = limbs(a)?;
    let (root, _) = run(py, a.len(), || integers().sqrt_rem(&a))?;
    to_bytes(py, &root)
}

#[pyfunction]
pub fn gcd<'py>(py: Python<'py>, a: &[u8], b: &[u8]) -> Result<Bytes<'py>> {
    let (a, b) = (limbs(a)?, limbs(b)?);
    let gcd = run(py, a.len() + b.len(), || integers().gcd(&a, &b))?;
    to_bytes(py, &gcd)
}

#[pyfunction]
pub fn inv_mod<'py>(py: Python<'py>, a: &[u8], m: &[u8]) -> Result<Bytes<'py>> {
    let (a, m) = (limbs(a)?, limbs(m)?);
    let inverse = run(py, a.len() + m.len(), || integers().inv_mod(&a, &m))?;
    to_bytes(py, &inverse)
}

#[pyfunction]
pub fn pow<'py>(py: Python<'py>, base: &[u8], exponent: u64) -> Result<Bytes<'py>> {
    let base = limbs(base)?;
    let words = usize::try_from(exponent).map_or(usize::MAX, |n| n.saturating_mul(base.len()));
    let power = run(py, words, || integers().pow(&base, exponent))?;
    to_bytes(py, &power)
}

#[pyfunction]
pub fn pow_mod<'py>(py: Python<'py>, base: &[u8], exponent: &[u8], m: &[u8]) -> Result<Bytes<'py>> {
    let (base, exponent, m) = (limbs(base)?, limbs(exponent)?, limbs(m)?);
    let power = run_detached(py, base.len() + m.len(), || {
        integers().pow_mod(&base, &exponent, &m)
    })?;
    to_bytes(py, &power)
}

/// The digits, in ASCII.
#[pyfunction]
pub fn to_digits<'py>(py: Python<'py>, a: &[u8], base: u32) -> Result<Bytes<'py>> {
    let a = limbs(a)?;
    let digits = run(py, a.len(), || integers().to_str_radix(&a, base))?;
    to_bytes(py, digits.as_bytes())
}

#[pyfunction]
pub fn from_digits<'py>(py: Python<'py>, digits: &str, base: u32) -> Result<Bytes<'py>> {
    let words = digits.len() / 16;
    let number = run(py, words, || integers().from_str_radix(digits, base))?;
    to_bytes(py, &number)
}
