//! Thin schoolbook products, as passes over slices: by a very short operand, or for very few coefficients.

use modsimd_simd::{IntLane, Kernel, Simd};

use crate::words::base::BaseRing;
use crate::words::mul::request::PolyRequest;

/// The coefficients that are handled at a time, so that they stay in the first-level cache.
const RUN: usize = 1024;

/// Adds up the long operand times each coefficient of the short one. Both are reduced.
#[inline(never)]
pub(super) fn scaled<W: IntLane>(request: PolyRequest<W>, base: &BaseRing<W>) {
    let PolyRequest {
        out,
        start,
        long,
        short,
    } = request;
    for (out, first) in out.chunks_mut(RUN).zip((start..).step_by(RUN)) {
        for (shift, &factor) in short.iter().enumerate() {
            let out_skip = shift.saturating_sub(first).min(out.len());
            let terms = long.get(first.saturating_sub(shift)..).unwrap_or_default();
            let len = terms.len().min(out.len() - out_skip);
            let (reached, beyond) = out[out_skip..].split_at_mut(len);
            if shift == 0 {
                base.slices.scale_into(reached, &terms[..len], factor);
                beyond.fill(W::ZERO);
            } else {
                base.slices.scale_add_assign(reached, &terms[..len], factor);
            }
        }
    }
}

/// Finds each coefficient as the dot product of the long operand with the short one reversed. They
/// may be unreduced: a pass of its own to check that would take as long as the product.
#[inline(never)]
pub(super) fn dots<W: IntLane>(request: PolyRequest<W>, base: &BaseRing<W>) {
    let PolyRequest {
        out,
        start,
        long,
        short,
    } = request;
    let mut reversed = [W::ZERO; RUN];
    let mut reduced = [W::ZERO; 2 * RUN];
    out.fill(W::ZERO);
    // From the top of the short operand down, so that the long one is read upwards.
    for (run, top) in short.rchunks(RUN).zip((0..short.len()).rev().step_by(RUN)) {
        let reversed = &mut reversed[..run.len()];
        base.isa.run(Reverse(reversed, run));
        if !base.is_reduced(reversed) {
            base.slices.reduce_assign(reversed);
        }
        // `reversed[i]` meets coefficient `k - top + i` of the long operand in coefficient `k`.
        let bottom = start.saturating_sub(top).min(long.len());
        let end = (start + out.len() + run.len() - 1)
            .saturating_sub(top)
            .min(long.len());
        let mut terms = &long[bottom..end];
        if !base.is_reduced(terms) {
            base.slices.reduce_into(&mut reduced[..terms.len()], terms);
            terms = &reduced[..terms.len()];
        }
        for (sum, k) in out.iter_mut().zip(start..) {
            let x = reversed.get(top.saturating_sub(k)..).unwrap_or_default();
            let y = terms
                .get(k.saturating_sub(top) - bottom..)
                .unwrap_or_default();
            let len = x.len().min(y.len());
            *sum = base
                .modulus
                .add(*sum, base.slices.dot(&x[..len], &y[..len]));
        }
    }
}

/// Copies the second slice to the first, backwards. As a kernel it is compiled with vector shuffles.
struct Reverse<'a, W>(&'a mut [W], &'a [W]);

impl<W: IntLane> Kernel for Reverse<'_, W> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let Self(to, from) = self;
        for (to, &from) in to.iter_mut().zip(from.iter().rev()) {
            *to = from;
        }
    }
}
