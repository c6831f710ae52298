//! The quadratic product, with one reduction for each sum of products.

mod kernel;
mod scalar;
mod sums;

use modsimd_core::Modulus;
use modsimd_simd::{IntLane, Isa};

use crate::part::Window;
use crate::tuning::SCALAR_TERMS;
use kernel::{OVERREAD, Tile};
use sums::MAX_TERMS;
pub(crate) use sums::Reducer;

/// Computes `window`, whose operands are reduced.
#[inline]
pub(crate) fn mul<W: IntLane>(
    window: Window<W>,
    modulus: &Modulus<W>,
    reducer: &Reducer,
    isa: Isa,
) {
    let terms = window.short.len().saturating_mul(window.long.len());
    if terms <= SCALAR_TERMS || !reducer.is_vectorised(isa) {
        scalar::mul(window, reducer);
    } else if window.short.len() <= 16 && window.out.len() <= 32 {
        // Clearing the larger tiles would take longer than these products do.
        by_tiles::<W, 16, 32, { 48 + OVERREAD }>(window, modulus, reducer, isa);
    } else {
        by_tiles::<W, MAX_TERMS, 128, { MAX_TERMS + 128 + OVERREAD }>(
            window, modulus, reducer, isa,
        );
    }
}

/// Copies pieces of the operands to the stack, widened and padded with zeros, so that one kernel
/// serves every word and has no edge cases.
#[inline(never)]
fn by_tiles<W: IntLane, const SHORT: usize, const OUT: usize, const LONG: usize>(
    window: Window<W>,
    modulus: &Modulus<W>,
    reducer: &Reducer,
    isa: Isa,
) {
    let (mut reversed, mut padded, mut sums) = ([0; SHORT], [0; LONG], [0; OUT]);
    for (pass, short) in window.short.chunks(SHORT).enumerate() {
        let reversed = &mut reversed[..short.len()];
        for (to, from) in reversed.iter_mut().zip(short.iter().rev()) {
            *to = from.to_u64();
        }
        let top = pass * SHORT + short.len() - 1;
        for (index, out) in window.out.chunks_mut(OUT).enumerate() {
            // `padded[i]` is coefficient `first + i - top` of the long operand.
            let first = window.start + index * OUT;
            let reach = out.len() + short.len() - 1;
            let inside = |i: usize| (top + i).saturating_sub(first).min(reach);
            let live = inside(0)..inside(window.long.len());
            if pass + index > 0 {
                padded[..live.start].fill(0);
                padded[live.end..reach].fill(0);
            }
            let long = window.long.get(first.saturating_sub(top)..);
            for (to, from) in padded[live.clone()].iter_mut().zip(long.unwrap_or(&[])) {
                *to = from.to_u64();
            }
            isa.run(Tile {
                sums: &mut sums,
                len: out.len(),
                padded: &padded,
                live,
                reversed,
                reducer,
            });
            let pairs = out.iter_mut().zip(&sums);
            if pass == 0 {
                pairs.for_each(|(to, &sum)| *to = W::from_u64(sum));
            } else {
                pairs.for_each(|(to, &sum)| *to = modulus.add(*to, W::from_u64(sum)));
            }
        }
    }
}
