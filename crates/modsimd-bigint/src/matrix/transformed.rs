//! The product of the dense parts as a product of polynomial matrices.

use super::entry::Entry;
use super::operand::Factors;
use crate::error::Error;
use crate::integers::Integers;
use crate::transform::{Chunks, Kind, Segmentation, Transform};
use modsimd_fft::internal::Convolution;
use modsimd_simd::Scratch;

pub(super) fn segmentation(integers: &Integers, factors: &Factors) -> Result<Segmentation, Error> {
    let Factors {
        shape,
        a,
        b,
        budget,
        ..
    } = *factors;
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
    let segmentation = segmentation(integers, factors)?;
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
