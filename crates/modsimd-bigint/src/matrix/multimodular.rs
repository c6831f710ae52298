//! The multimodular product: reduce modulo many primes, multiply word matrices, and recombine by the CRT.

use super::operands::{IntegerMatrices, limbs, slot_len, sum_bits};
use super::rns::{MAX_LEN, MAX_PRIMES, PRIME_BITS, RnsBasis, first_primes};
use crate::error::Error;
use crate::limbs::dot;
use crate::signed::Entry;
use crate::tuning::{CONVERSION, CONVERSION_LIMB, PRIME, Tuning, threads_for_matrix};
use modsimd_core::{Modulus, Montgomery, Word};
use modsimd_fft::internal::matrix::{Estimate, Tile, Tiles};
use modsimd_fft::internal::try_each_run;
use modsimd_simd::{Isa, Scratch, Slices};

/// The number of primes whose product is at least four times any entry of the result. They are so
/// near `2^PRIME_BITS` that all together lose less than one bit.
fn prime_count(inner: usize, bits: [usize; 2]) -> Result<usize, Error> {
    let bits = bits[0] + bits[1];
    Error::check_at_most(slot_len(bits, inner), MAX_LEN)?;
    Ok((sum_bits(bits, inner) + 3).div_ceil(PRIME_BITS as usize))
}

pub(super) fn estimate(isa: Isa, shape: [usize; 3], bits: [usize; 2]) -> Option<Estimate> {
    let primes = prime_count(shape[1], bits).ok()? as f64;
    let [rows, inner, cols] = shape.map(|n| n as f64);
    let convert = |limbs: usize| CONVERSION + limbs as f64 * CONVERSION_LIMB;
    let per_prime = PRIME
        + rows * inner * convert(limbs(bits[0]))
        + inner * cols * convert(limbs(bits[1]))
        + (rows * cols + 20.0) * convert(slot_len(bits[0] + bits[1], shape[1]))
        + rows * inner * cols * Tuning::of(isa.level()).residue_term;
    let words = primes * (rows * cols + primes) + (rows + cols) * inner;
    Some(Estimate {
        cost: primes * per_prime,
        bytes: (8.0 * words) as usize,
    })
}

pub(super) fn mul(
    operands: &IntegerMatrices,
    tiles: Tiles<'_, '_, u64>,
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let [rows, inner, cols] = tiles.shape;
    let bits = tiles.sizes;
    let count = prime_count(inner, bits)?;
    let len = slot_len(bits[0] + bits[1], inner);
    let threads = threads_for_matrix((rows * cols).saturating_mul(len)).min(count);

    let mut lease = scratch.list(first_primes(count))?;
    let (primes, scratch) = lease.split();
    let mut lease = scratch.lease(RnsBasis::memory_len(count) + count * rows * cols)?;
    let (memory, scratch) = lease.split();
    let (memory, planes) = memory.split_at_mut(RnsBasis::memory_len(count));
    let basis = &RnsBasis::new(primes, memory);

    tiles.each(scratch, &mut |tile, slots, scratch| {
        let stride = slots.len();
        let planes = &mut planes[..count * stride];
        let factors = TileFactors {
            operands,
            tile,
            bits,
            runs: [0, 1].map(|side| operands.run(side, tile)),
        };
        let parts = scratch.parts(threads)?;
        try_each_run(planes, stride, parts, |i, plane, scratch| {
            operands.poll(plane.len())?;
            let slices = Slices::from(basis.primes[i]).with_isa(operands.integers.isa);
            mul_modulo(plane, factors, &slices, basis.inverses[i], scratch)
        })?;
        try_each_run(slots, tile.shape()[2], parts, |row, slots, _| {
            operands.poll(slots.len() * len)?;
            recombine(slots, &planes[row * slots.len()..], stride, len, basis);
            Ok(())
        })
    })
}

/// The two matrices of a tile, and the size of their largest entries.
#[derive(Clone, Copy)]
struct TileFactors<'a> {
    operands: &'a IntegerMatrices<'a>,
    tile: Tile<'a>,
    bits: [usize; 2],
    /// The entries of each, if they lie in one run. Every prime reads them, and a run is read faster.
    runs: [Option<&'a [Entry<'a>]>; 2],
}

/// Sets `plane` to the product times `scale`.
fn mul_modulo(
    plane: &mut [u64],
    factors: TileFactors,
    slices: &Slices<u64>,
    scale: u64,
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let shape @ [rows, inner, cols] = factors.tile.shape();
    let mut lease = scratch.lease((rows + cols) * inner)?;
    let (residues, scratch) = lease.split();
    let (a, b) = residues.split_at_mut(rows * inner);
    reduce(a, factors, 0, &slices.modulus(), scale);
    reduce(b, factors, 1, &slices.modulus(), 1);
    slices
        .mul_matrices_into(plane, shape, a, b, scratch)
        .map_err(Error::of_word_matrices)
}

/// One of the matrices times `scale`, modulo `prime`.
fn reduce(
    residues: &mut [u64],
    factors: TileFactors,
    side: usize,
    prime: &Modulus<u64>,
    scale: u64,
) {
    // Signs are unpredictable, so they index a table and take no branch.
    let len = limbs(factors.bits[side]);
    let mut weights = [0; 2 * MAX_LEN];
    let (positive, negative) = weights[..2 * len].split_at_mut(len);
    // The weights carry a factor `2^64`, which a step of Montgomery's reduction takes off each sum.
    let inverse = Montgomery::<u64, 0>::try_from(*prime)
        .expect("the primes are odd")
        .inverse();
    let mut weight = prime.reduce_wide(0, scale);
    for (positive, negative) in positive.iter_mut().zip(&mut *negative) {
        *positive = weight;
        *negative = prime.neg(weight);
        weight = prime.reduce_wide(0, weight);
    }
    let weights = [positive, negative];
    let residue = |entry: Entry| {
        let sum = dot(entry.magnitude(), weights[usize::from(entry.is_negative())]);
        let multiple = (sum as u64).wrapping_mul(inverse).mul_wide(prime.get()).1;
        prime.reduce((sum >> 64) as u64 + prime.get() - multiple)
    };
    if let Some(run) = factors.runs[side] {
        for (out, &entry) in residues.iter_mut().zip(run) {
            *out = residue(entry);
        }
    } else {
        let indices = factors.tile.entries(side).enumerate();
        indices.for_each(|(i, index)| residues[i] = residue(factors.operands.entry(side, index)));
    }
}

/// Sets each slot to a value of at most `len` limbs, whose residues lie `stride` apart.
fn recombine(
    slots: &mut [&mut [u64]],
    planes: &[u64],
    stride: usize,
    len: usize,
    basis: &RnsBasis,
) {
    let digits = &mut [0; MAX_PRIMES + 1][..=basis.primes.len()];
    for (index, slot) in slots
        .iter_mut()
        .enumerate()
        .filter(|(_, slot)| !slot.is_empty())
    {
        for (digit, plane) in digits.iter_mut().zip(planes.chunks(stride)) {
            *digit = plane[index];
        }
        let (value, above) = slot.split_at_mut(len.min(slot.len()));
        basis.recombine(value, digits);
        above.fill((value[value.len() - 1] as i64 >> 63) as u64);
    }
}
