//! The product of the dense parts as products of word matrices, modulo many primes.

use super::basis::{Basis, MAX_LEN, MAX_PRIMES, PRIME_BITS, with_basis};
use super::operand::{Factors, Operand};
use crate::error::Error;
use crate::limbs::dot;
use crate::thresholds::threads_for_matrix;
use modsimd_core::Modulus;
use modsimd_fft::internal::try_each_run;
use modsimd_simd::{Isa, Scratch, Slices};

/// The number of primes whose product is at least `2^(bits + 2)`. They are so near `2^PRIME_BITS`
/// that all together lose less than one bit.
pub(super) fn prime_count(factors: &Factors) -> Result<usize, Error> {
    Error::check_at_most(factors.dense_len(), MAX_LEN)?;
    Ok((factors.dense_bits() + 3).div_ceil(PRIME_BITS.into()) as usize)
}

/// Nothing can fail once a slot is written.
pub(super) fn mul(
    isa: Isa,
    slots: &mut [&mut [u64]],
    factors: &Factors,
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let (primes, count) = (prime_count(factors)?, slots.len());
    let threads = threads_for_matrix(count.saturating_mul(factors.dense_len())).min(primes);
    with_basis(primes, scratch, |basis, scratch| {
        scratch.with_buffer(count.saturating_mul(primes), |planes, scratch| {
            let parts = scratch.parts(threads)?;
            try_each_run(planes, count, parts, |i, plane, scratch| {
                let slices = Slices::from(basis.primes[i]).with_isa(isa);
                mul_modulo(plane, factors, &slices, basis.inverses[i], scratch)
            })?;
            try_each_run(slots, factors.shape[2], parts, |row, slots, _| {
                recombine(
                    slots,
                    &planes[row * slots.len()..],
                    count,
                    factors.dense_len(),
                    basis,
                );
                Ok(())
            })
        })
    })
}

/// Sets `plane` to the product times `scale`.
fn mul_modulo(
    plane: &mut [u64],
    factors: &Factors,
    slices: &Slices<u64>,
    scale: u64,
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let Factors { shape, a, b, .. } = factors;
    scratch.with_buffer(a.entries.len() + b.entries.len(), |buffer, scratch| {
        let (x, y) = buffer.split_at_mut(a.entries.len());
        reduce(x, a, &slices.modulus(), scale);
        reduce(y, b, &slices.modulus(), 1);
        slices
            .mul_matrices_into(plane, *shape, x, y, scratch)
            .map_err(Error::of_word_matrices)
    })
}

/// The dense part of `operand` times `scale`, modulo `prime`.
fn reduce(residues: &mut [u64], operand: &Operand, prime: &Modulus<u64>, scale: u64) {
    // Signs are unpredictable, so they index a table and take no branch.
    let (mut weights, mut weight) = ([[0; 2]; MAX_LEN], scale);
    let (positive, negative) =
        weights.as_flattened_mut()[..2 * operand.len].split_at_mut(operand.len);
    for (positive, negative) in positive.iter_mut().zip(&mut *negative) {
        (*positive, *negative) = (weight, prime.neg(weight));
        weight = prime.reduce_wide(0, weight);
    }
    let weights = [positive, negative];
    for (index, residue) in residues.iter_mut().enumerate() {
        let entry = operand.dense(index);
        let sum = dot(entry.magnitude(), weights[usize::from(entry.is_negative())]);
        *residue = prime.reduce_wide(sum as u64, (sum >> 64) as u64);
    }
}

/// Sets each slot to a value of `len` limbs, whose residues lie `stride` apart.
fn recombine(slots: &mut [&mut [u64]], planes: &[u64], stride: usize, len: usize, basis: &Basis) {
    let digits = &mut [0; MAX_PRIMES + 1][..=basis.primes.len()];
    for (index, slot) in slots.iter_mut().enumerate() {
        for (digit, plane) in digits.iter_mut().zip(planes.chunks(stride)) {
            *digit = plane[index];
        }
        let (value, above) = slot.split_at_mut(len);
        basis.recombine(value, digits);
        above.fill((value[len - 1] as i64 >> 63) as u64);
    }
}
