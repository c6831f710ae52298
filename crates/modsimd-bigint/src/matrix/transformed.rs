//! The product of the dense parts as a product of polynomial matrices.

use super::entry::Entry;
use super::operand::Factors;
use crate::error::Error;
use crate::integers::Integers;
use crate::transform::{Chunks, Kind, Segmentation, Transform};
use modsimd_fft::internal::{Convolution, matrix_budget};
use modsimd_simd::Scratch;

/// `lent_bytes` of the bound on memory are already spent.
pub(super) fn segmentation(
    integers: &Integers,
    factors: &Factors,
    lent_bytes: usize,
) -> Result<Segmentation, Error> {
    let Factors {
        shape: shape @ [rows, _, cols],
        a,
        b,
    } = *factors;
    let result = (rows * cols).saturating_mul(factors.dense_len());
    let limbs = result
        .saturating_add(a.total_len)
        .saturating_add(b.total_len);
    let budget = matrix_budget(limbs, size_of::<u64>()).saturating_sub(lent_bytes);
    Segmentation::new(
        integers.isa,
        integers.algorithm.primes(),
        [a.len, b.len],
        Kind::Matrices(shape),
        budget,
    )
}

pub(super) fn mul<'a>(
    integers: &Integers,
    slots: &mut [&mut [u64]],
    factors: &Factors<'a>,
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let segmentation = segmentation(integers, factors, scratch.lent_bytes())?;
    let transform = Transform {
        chains: integers.chains,
        segmentation,
    };
    let chunks = |entry: Entry<'a>| Chunks {
        is_negated: entry.is_negative(),
        ..transform.chunks(entry.magnitude())
    };
    Ok(Convolution::new(&segmentation.plan()?)?.mul_matrices(
        slots,
        [&|index| chunks(factors.a.dense(index)), &|index| {
            chunks(factors.b.dense(index))
        }],
        scratch,
        |slot, residues| transform.carries(residues, true).write(slot),
    )?)
}
