//! Products of sequences and of matrices over the integers.
//!
//! Integers of any size travel packed: the limbs of all the magnitudes in one `bytes`, and in an
//! array the number of limbs of each, at least one, with the sign of the integer. A result is packed
//! only if no array of words holds it.

use bytemuck::cast_slice;
use modsimd_bigint::Entry;
use modsimd_poly::IntegerRing;
use modsimd_simd::internal::allocate::{collected, with_capacity};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::error::Result;
use crate::interrupt::STOP;
use crate::matrices::matrix_words;
use crate::naturals::{Bytes, integers, limbs, to_bytes};
use crate::operands::Words;
use crate::results::{Object, array};
use crate::run::run;

/// The product of two arrays of words, or `None` if they may be past `i64` or it past `i128`.
#[pyfunction]
pub fn convolve_words(py: Python, a: Words, b: Words) -> Result<Option<Object>> {
    let (Some(a), Some(b)) = (a.into_signed()?, b.into_signed()?) else {
        return Ok(None);
    };
    let convolve = || match modsimd_poly::convolve(&a, &b) {
        Err(modsimd_poly::Error::Overflow) => Ok(None),
        outcome => outcome.map(Some),
    };
    let Some(product) = run(py, a.len() + b.len(), convolve)? else {
        return Ok(None);
    };
    let shape = &[product.len()];
    if let Some(words) = word_array(py, shape, product.iter().copied())? {
        return Ok(Some(words));
    }
    let magnitudes = collected(product.iter().map(|x| x.unsigned_abs()))?;
    let pairs = cast_slice(&magnitudes).chunks_exact(2).zip(&product);
    pack(
        py,
        pairs.map(|(magnitude, &x)| Entry::new(x < 0, magnitude)),
    )
    .map(Some)
}

#[pyfunction]
pub fn convolve_packed(py: Python, a: (Bytes, Words), b: (Bytes, Words)) -> Result<Object> {
    let (a_limbs, b_limbs) = (limbs(a.0.as_bytes())?, limbs(b.0.as_bytes())?);
    let (a, b) = (unpack(&a_limbs, a.1)?, unpack(&b_limbs, b.1)?);
    let words = a_limbs.len() + b_limbs.len();
    let product = run(py, words, || IntegerRing::new().with_stop(STOP).mul(&a, &b))?;
    let entries = product.coefficients();
    array_or_packed(py, &[entries.len()], entries)
}

#[pyfunction]
pub fn matmul_packed(
    py: Python,
    shape: [usize; 3],
    a: (Bytes, Words),
    b: (Bytes, Words),
) -> Result<Object> {
    let (a_limbs, b_limbs) = (limbs(a.0.as_bytes())?, limbs(b.0.as_bytes())?);
    let (a, b) = (unpack(&a_limbs, a.1)?, unpack(&b_limbs, b.1)?);
    let words = matrix_words(shape).saturating_add(a_limbs.len() + b_limbs.len());
    let product = run(py, words, || integers().mul_matrices(shape, &a, &b))?;
    array_or_packed(py, &[product.rows(), product.cols()], product.entries())
}

/// An array of the first of `int64` and `uint64` that holds all the values.
fn word_array(
    py: Python,
    shape: &[usize],
    values: impl Iterator<Item = i128> + Clone,
) -> Result<Option<Object>> {
    if values.clone().all(|x| i64::try_from(x).is_ok()) {
        array(py, shape, values.map(|x| x as i64)).map(Some)
    } else if values.clone().all(|x| u64::try_from(x).is_ok()) {
        array(py, shape, values.map(|x| x as u64)).map(Some)
    } else {
        Ok(None)
    }
}

fn array_or_packed<'a>(
    py: Python,
    shape: &[usize],
    entries: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
) -> Result<Object> {
    let saturated = |entry: Entry| match *entry.magnitude() {
        [] => 0,
        [limb] if entry.is_negative() => -i128::from(limb),
        [limb] => i128::from(limb),
        _ => i128::MAX,
    };
    word_array(py, shape, entries.clone().map(saturated))?.map_or_else(|| pack(py, entries), Ok)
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

fn pack<'a>(
    py: Python,
    entries: impl ExactSizeIterator<Item = Entry<'a>> + Clone,
) -> Result<Object> {
    let magnitude = |entry: Entry<'a>| match entry.magnitude() {
        [] => &[0],
        limbs => limbs,
    };
    let mut limbs = with_capacity(entries.clone().map(|entry| magnitude(entry).len()).sum())?;
    let count = entries.len();
    let sizes = entries.map(|entry| {
        limbs.extend_from_slice(magnitude(entry));
        let size = magnitude(entry).len() as i64;
        if entry.is_negative() { -size } else { size }
    });
    let sizes = array(py, &[count], sizes)?;
    Ok((to_bytes(py, &limbs)?, sizes).into_py_any(py)?)
}
