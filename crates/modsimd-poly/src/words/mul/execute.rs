//! The step from a recipe of `modsimd-fft` to residues.

use modsimd_fft::internal::{self as fft, Second};
use modsimd_simd::IntLane;

use crate::error::Error;
use crate::words::context::Context;

/// Sums the products of the recipe's pieces into `out`.
#[inline(never)]
pub(super) fn run_transform<W: IntLane>(
    recipe: &fft::Recipe,
    out: &mut [W],
    a: &[W],
    b: Second<'_, fft::Kept>,
    context: &mut Context<W>,
) -> Result<(), Error> {
    /// The coefficients that are added to the output at a time.
    const RUN: usize = 512;
    let base = context.base;
    let mut written: usize = 0;
    Ok(recipe.run(&a, b, context.scratch, &mut |first, piece| {
        let out = &mut out[first..][..piece.len()];
        let (overlap, new) = out.split_at_mut((written - first).min(piece.len()));
        piece.reduce_into(new, overlap.len(), &base.modulus);
        for (sums, start) in overlap.chunks_mut(RUN).zip((0..).step_by(RUN)) {
            let terms = &mut [W::ZERO; RUN][..sums.len()];
            piece.reduce_into(terms, start, &base.modulus);
            base.add_assign(sums, terms);
        }
        written = written.max(first + piece.len());
    })?)
}
