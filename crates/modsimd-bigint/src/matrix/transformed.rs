//! The product of the dense parts as a product of polynomial matrices.

use super::entry::Entry;
use super::operand::Factors;
use crate::error::Error;
use crate::multiplier::Multiplier;
use crate::scratch::collect;
use crate::transform::{Chunks, Segmentation, Transform};
use modsimd_fft::Scratch;
use std::sync::{Mutex, PoisonError};

pub(super) fn segmentation(
    multiplier: &Multiplier,
    factors: &Factors,
) -> Result<Segmentation, Error> {
    let lens = [factors.a.len, factors.b.len];
    Segmentation::new(
        multiplier.isa,
        multiplier.algorithm.primes(),
        lens,
        Some(factors.shape[1]),
    )
}

pub(super) fn mul<'a>(
    multiplier: &Multiplier,
    slots: &mut [&mut [u64]],
    factors: &Factors<'a>,
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let transform = Transform::new(multiplier.chains, segmentation(multiplier, factors)?)?;
    let chunks = |entry: Entry<'a>| Chunks {
        is_negated: entry.is_negative(),
        ..transform.chunks(entry.magnitude())
    };
    let (a, b) = (
        collect(factors.a.dense().map(chunks))?,
        collect(factors.b.dense().map(chunks))?,
    );
    // Entries arrive from any thread, each once, so no lock is ever waited for.
    let slots = collect(slots.iter_mut().map(Mutex::new))?;
    transform
        .convolution()
        .mul_matrices(factors.shape, &a, &b, scratch, |index, residues| {
            let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
            transform.carries(residues, true).write(&mut slot);
        })?;
    Ok(())
}
