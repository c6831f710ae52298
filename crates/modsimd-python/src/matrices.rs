//! Products of matrices modulo a word.

use modsimd_simd::{IntLane, Modulus, Scratch, Slices};
use pyo3::prelude::*;

use crate::by_word::{AnyModulus, by_word};
use crate::error::{Error, Result};
use crate::interrupt::STOP;
use crate::operands::Words;
use crate::results::{Object, residue_array};
use crate::run::run;

/// The rows between two polls for Ctrl-C. The library packs the right matrix about as often anyway.
const BAND_ROWS: usize = 1056;

/// The words of a polynomial product that takes about as long as a matrix product of this shape.
pub fn matrix_words([rows, inner, cols]: [usize; 3]) -> usize {
    rows.saturating_mul(cols).saturating_mul(1 + inner / 32)
}

/// The product modulo `max_residue + 1`.
#[pyfunction]
pub fn matmul_mod(
    py: Python,
    shape: [usize; 3],
    a: Words,
    b: Words,
    max_residue: u64,
) -> Result<Object> {
    let [rows, _, cols] = shape;
    by_word!(AnyModulus::from_max_residue(max_residue), modulus => {
        let memory = &mut Scratch::pooled();
        residue_array(py, &[rows, cols], mul(py, modulus, shape, a, b, memory)?, modulus)
    })
}

/// The copies and the product lie in `memory`: fresh pages would cost more than a thin product.
pub fn mul<'a, W: IntLane>(
    py: Python,
    modulus: Modulus<W>,
    shape @ [rows, inner, cols]: [usize; 3],
    a: Words,
    b: Words,
    memory: &'a mut Scratch,
) -> Result<&'a [W]> {
    let (len, a_len, b_len) = (rows * cols, a.bits()?.len(), b.bits()?.len());
    let (product, operands) = memory.take(len + a_len + b_len)?.split_at_mut(len);
    let (a_copy, b_copy) = operands.split_at_mut(a_len);
    a.copy_into(a_copy, modulus)?;
    b.copy_into(b_copy, modulus)?;
    run(py, matrix_words(shape), || {
        let (slices, scratch) = (Slices::from(modulus), &mut Scratch::pooled());
        for (index, out) in product.chunks_mut(BAND_ROWS * cols.max(1)).enumerate() {
            let band = [out.len() / cols, inner, cols];
            let a = &a_copy[index * BAND_ROWS * inner..][..band[0] * inner];
            STOP.check(matrix_words(band))?;
            slices.mul_matrices_into(out, band, a, b_copy, scratch)?;
        }
        Ok::<_, Error>(())
    })?;
    Ok(product)
}
