//! Products of sequences and of matrices over the integers.
//!
//! Integers of any size travel packed: the limbs of all the magnitudes in one `bytes`, and in an
//! array the number of limbs of each, at least one, with the sign of the integer.

use bytemuck::cast_slice;
use modsimd_bigint::{Entry, Integers};
use modsimd_poly::IntegerRing;
use modsimd_simd::internal::allocate::{collected, with_capacity};
use numpy::{IntoPyArray, PyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Object, Words};
use crate::error::Result;
use crate::naturals::{Bytes, limbs, to_bytes};
use crate::ring::matrix_words;
use crate::run::run;

type Packed<'py> = (Bytes<'py>, Bound<'py, PyArray1<i64>>);

/// The product of two `int64` arrays: as such an array if that holds it, and otherwise packed. It
/// is `None` if it may be past `i128`.
#[pyfunction]
pub fn convolve_words(py: Python, a: Words, b: Words) -> Result<Option<Object>> {
    let (a, b) = (a.into_signed()?, b.into_signed()?);
    let convolve = || match modsimd_poly::convolve(&a, &b) {
        Err(modsimd_poly::Error::Overflow) => Ok(None),
        outcome => outcome.map(Some),
    };
    let Some(product) = run(py, a.len() + b.len(), convolve)? else {
        return Ok(None);
    };
    if product.iter().all(|&x| i64::try_from(x).is_ok()) {
        let words = collected(product.iter().map(|&x| x as i64))?;
        return Ok(Some(words.into_pyarray(py).into_any().unbind()));
    }
    let magnitudes = collected(product.iter().map(|x| x.unsigned_abs()))?;
    let pairs = cast_slice(&magnitudes).chunks_exact(2).zip(&product);
    let entries = pairs.map(|(magnitude, &x)| Entry::new(x < 0, magnitude));
    Ok(Some(pack(py, entries)?.into_py_any(py)?))
}

#[pyfunction]
pub fn convolve_packed<'py>(
    py: Python<'py>,
    a: (Bytes, Words),
    b: (Bytes, Words),
) -> Result<Packed<'py>> {
    let (a_limbs, b_limbs) = (limbs(a.0.as_bytes())?, limbs(b.0.as_bytes())?);
    let (a, b) = (unpack(&a_limbs, a.1)?, unpack(&b_limbs, b.1)?);
    let words = a_limbs.len() + b_limbs.len();
    let product = run(py, words, || IntegerRing::new().mul(&a, &b))?;
    pack(py, product.coefficients())
}

#[pyfunction]
pub fn matmul_packed<'py>(
    py: Python<'py>,
    shape: [usize; 3],
    a: (Bytes, Words),
    b: (Bytes, Words),
) -> Result<Packed<'py>> {
    let (a_limbs, b_limbs) = (limbs(a.0.as_bytes())?, limbs(b.0.as_bytes())?);
    let (a, b) = (unpack(&a_limbs, a.1)?, unpack(&b_limbs, b.1)?);
    let words = matrix_words(shape).saturating_add(a_limbs.len() + b_limbs.len());
    let product = run(py, words, || Integers::new().mul_matrices(shape, &a, &b))?;
    pack(py, product.entries())
}

/// Consumes `sizes`, so that its borrow ends before the product starts.
fn unpack<'a>(mut limbs: &'a [u64], sizes: Words) -> Result<Vec<Entry<'a>>> {
    let sizes: &[i64] = cast_slice(sizes.bits()?);
    let mut entries = with_capacity(sizes.len())?;
    for &size in sizes {
        let magnitude = limbs
            .split_off(..size.unsigned_abs() as usize)
            .ok_or_else(|| PyValueError::new_err("the packed integers lack limbs"))?;
        entries.push(Entry::new(size < 0, magnitude));
    }
    Ok(entries)
}

fn pack<'a, 'py>(
    py: Python<'py>,
    entries: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
) -> Result<Packed<'py>> {
    let magnitude = |entry: Entry<'a>| match entry.magnitude() {
        [] => &[0],
        limbs => limbs,
    };
    let mut limbs = with_capacity(entries.clone().map(|entry| magnitude(entry).len()).sum())?;
    let sizes = collected(entries.map(|entry| {
        limbs.extend_from_slice(magnitude(entry));
        let size = magnitude(entry).len() as i64;
        if entry.is_negative() { -size } else { size }
    }))?;
    Ok((to_bytes(py, &limbs)?, sizes.into_pyarray(py)))
}
