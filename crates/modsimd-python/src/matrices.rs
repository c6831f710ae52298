//! Products of word matrices: modulo a word, and exact where the result fits `i64`.

use modsimd_simd::{IntLane, Modulus, Scratch, Slices, Word};
use pyo3::prelude::*;

use crate::by_word::{ByWord, by_word};
use crate::error::{Error, Result};
use crate::interrupt::STOP;
use crate::operands::Words;
use crate::results::{Object, array, residue_array};
use crate::run::run;

type AnyModulus = ByWord<Modulus<u32>, Modulus<u64>>;

/// The rows between two polls for Ctrl-C. The library packs the right matrix about as often anyway.
const BAND_ROWS: usize = 1056;

/// The multiplications for each entry from which the multimodular product is faster than one modulo
/// a power of two above `2^32`, in spite of its conversions.
const MULTIMODULAR_WORK: usize = 100;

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

/// The exact product, as the signed residues modulo a power of two. It is `None` if that would not
/// fit a word, or would be slower than the product of big integers.
#[pyfunction]
pub fn matmul_words(py: Python, shape: [usize; 3], a: Words, b: Words) -> Result<Option<Object>> {
    let [rows, inner, cols] = shape;
    // The sums are at most `inner · 2^term_bits` in absolute value, and need a sign.
    let term_bits = a.magnitude_bits()? + b.magnitude_bits()?;
    let bits = term_bits + (usize::BITS - inner.leading_zeros()) + 1;
    let entries = (rows * cols).saturating_add(a.bits()?.len() + b.bits()?.len());
    let work = (rows * cols).saturating_mul(inner);
    if bits > 64 || (bits > 32 && work / MULTIMODULAR_WORK > entries) {
        return Ok(None);
    }
    let spare = 64 - bits;
    by_word!(AnyModulus::from_max_residue(u64::MAX >> spare), modulus => {
        let memory = &mut Scratch::pooled();
        let residues = mul(py, modulus, shape, a, b, memory)?.iter();
        let signed = residues.map(|x| (x.to_u64() << spare).cast_signed() >> spare);
        array(py, &[rows, cols], signed).map(Some)
    })
}

/// The copies and the product lie in `memory`: fresh pages would cost more than a thin product.
fn mul<'a, W: IntLane>(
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
