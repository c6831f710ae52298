//! The quadratic product, with one reduction for each sum of products.

mod kernel;
mod scalar;
mod sums;

use modsimd_core::Modulus;
use modsimd_simd::{IntLane, Isa};

use crate::base::Base;
use crate::context::Context;
use crate::error::Error;
use crate::mul::multiplier::{Multiplier, by_windows};
use crate::mul::request::Request;
use crate::part::{Part, check_output};
use crate::tuning::SCALAR_TERMS;
use kernel::{OVERREAD, Tile};
use sums::MAX_TERMS;
pub(crate) use sums::Reducer;

/// The quadratic product, vectorised, with one reduction for each 128 terms of a coefficient.
/// It computes only the coefficients that are asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Schoolbook;

impl<W: IntLane> Multiplier<W> for Schoolbook {
    fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        check_output(out, a, b)?;
        self.mul_part_into(out, Part::From(0), a, b, context)
    }

    #[inline(never)]
    fn mul_part_into(
        &self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        by_windows(self, out, part, [a, b], context, |request, context| {
            mul(request, context.base);
            Ok(())
        })
    }
}

/// Computes `request`, whose operands are reduced.
#[inline]
pub(super) fn mul<W: IntLane>(request: Request<W>, base: &Base<W>) {
    let Base {
        modulus,
        reducer,
        isa,
        ..
    } = base;
    let isa = *isa;
    let terms = request.short.len().saturating_mul(request.long.len());
    if terms <= SCALAR_TERMS || reducer.bits > base.tuning.vector_bits {
        scalar::mul(request, reducer);
    } else if request.short.len() <= 16 && request.out.len() <= 32 {
        // Clearing the larger tiles would take longer than these products do.
        by_tiles::<W, 16, 32, { 48 + OVERREAD }>(request, modulus, reducer, isa);
    } else {
        by_tiles::<W, MAX_TERMS, 128, { MAX_TERMS + 128 + OVERREAD }>(
            request, modulus, reducer, isa,
        );
    }
}

/// Copies pieces of the operands to the stack, widened and padded with zeros, so that one kernel
/// serves every word and has no edge cases.
#[inline(never)]
fn by_tiles<W: IntLane, const SHORT: usize, const OUT: usize, const LONG: usize>(
    request: Request<W>,
    modulus: &Modulus<W>,
    reducer: &Reducer,
    isa: Isa,
) {
    let (mut reversed, mut padded, mut sums) = ([0; SHORT], [0; LONG], [0; OUT]);
    for (pass, short) in request.short.chunks(SHORT).enumerate() {
        let reversed = &mut reversed[..short.len()];
        for (to, from) in reversed.iter_mut().zip(short.iter().rev()) {
            *to = from.to_u64();
        }
        let top = pass * SHORT + short.len() - 1;
        for (index, out) in request.out.chunks_mut(OUT).enumerate() {
            // `padded[i]` is coefficient `first + i - top` of the long operand.
            let first = request.start + index * OUT;
            let reach = out.len() + short.len() - 1;
            let inside = |i: usize| (top + i).saturating_sub(first).min(reach);
            let live = inside(0)..inside(request.long.len());
            if pass + index > 0 {
                padded[..live.start].fill(0);
                padded[live.end..reach].fill(0);
            }
            let long = request.long.get(first.saturating_sub(top)..);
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
