//! Exact products whose entries fit `i64`, as the signed residues modulo a power of two.
//!
//! Such a product converts no entry to a wider integer.

use modsimd_poly::Ring;
use modsimd_simd::{IntLane, Scratch};
use pyo3::prelude::*;

use crate::by_word::{AnyModulus, by_word};
use crate::error::Result;
use crate::operands::Words;
use crate::results::{Object, array};
use crate::{matrices, ring};

/// The multiplications for each entry from which the multimodular matrix product is faster than one
/// modulo a power of two above `2^32`, in spite of its conversions.
const MULTIMODULAR_WORK: usize = 500;

/// The convolution, or `None` if it may not fit.
#[pyfunction]
pub fn convolve_small(py: Python, a: Words, b: Words) -> Result<Option<Object>> {
    let (a_len, b_len) = (a.bits()?.len(), b.bits()?.len());
    let bits = sum_bits(&a, &b, a_len.min(b_len))?;
    if bits > 64 {
        return Ok(None);
    }
    by_word!(power_of_two(bits), modulus => {
        let memory = &mut Scratch::pooled();
        let product = ring::mul(py, &Ring::from(modulus), a, Some(b), memory)?;
        signed_array(py, &[product.len()], product, bits).map(Some)
    })
}

/// The matrix product, or `None` if it may not fit or another route is faster.
#[pyfunction]
pub fn matmul_small(py: Python, shape: [usize; 3], a: Words, b: Words) -> Result<Option<Object>> {
    let [rows, inner, cols] = shape;
    let bits = sum_bits(&a, &b, inner)?;
    let entries = (rows * cols).saturating_add(a.bits()?.len() + b.bits()?.len());
    let work = (rows * cols).saturating_mul(inner);
    if bits > 64 || (bits > 32 && work / MULTIMODULAR_WORK > entries) {
        return Ok(None);
    }
    by_word!(power_of_two(bits), modulus => {
        let memory = &mut Scratch::pooled();
        let product = matrices::mul(py, modulus, shape, a, b, memory)?;
        signed_array(py, &[rows, cols], product, bits).map(Some)
    })
}

/// The bits that hold any sum of so many `terms`, in two's complement.
fn sum_bits(a: &Words, b: &Words, terms: usize) -> PyResult<u32> {
    // A term is at most `2^term_bits` in absolute value, and there are under `2^count_bits`.
    let term_bits = a.magnitude_bits()? + b.magnitude_bits()?;
    let count_bits = usize::BITS - terms.leading_zeros();
    Ok(term_bits + count_bits + 1)
}

fn power_of_two(bits: u32) -> AnyModulus {
    AnyModulus::from_max_residue(u64::MAX >> (64 - bits))
}

/// Extends the sign of each residue modulo `2^bits`.
fn signed_array<W: IntLane>(
    py: Python,
    shape: &[usize],
    residues: &[W],
    bits: u32,
) -> Result<Object> {
    let sign = 1 << (bits - 1);
    let extended = |x: &W| (x.to_u64() ^ sign).wrapping_sub(sign).cast_signed();
    array(py, shape, residues.iter().map(extended))
}
