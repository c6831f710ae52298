//! The schoolbook product, with one reduction for each sum of products.

mod kernel;
mod scalar;

use modsimd_simd::{IntLane, Kernel};

use crate::error::Error;
use crate::part::{Part, check_output};
use crate::tuning::SCALAR_TERMS;
use crate::words::base::BaseRing;
use crate::words::context::Context;
use crate::words::mul::multiplier::{Multiplier, by_windows};
use crate::words::mul::request::PolyRequest;
use crate::words::scalar::convert;
use crate::words::sums::wide::MAX_TERMS;
use kernel::{OVERREAD, SchoolbookTile};

/// The quadratic product, vectorised, with one reduction for each 128 terms of a coefficient.
/// It computes only the coefficients that are asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias("nmod_poly_mul_classical", "PlainMul"))]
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
pub(super) fn mul<W: IntLane>(request: PolyRequest<W>, base: &BaseRing<W>) {
    let reducer = &base.reducer;
    let terms = request.short.len().saturating_mul(request.long.len());
    if terms <= SCALAR_TERMS || reducer.bits > base.tuning.vector_bits {
        scalar::mul(request, reducer);
    } else if const { W::BITS <= 32 } || reducer.bits <= 32 {
        in_lanes::<W, u32>(request, base);
    } else {
        in_lanes::<W, u64>(request, base);
    }
}

#[inline(always)]
fn in_lanes<W: IntLane, T: IntLane>(request: PolyRequest<W>, base: &BaseRing<W>)
where
    for<'a> SchoolbookTile<'a, T>: Kernel,
{
    // Clearing the larger tiles would take longer than the smaller products do.
    if request.short.len() <= 16 && request.out.len() <= 32 {
        by_tiles::<W, T, 16, 32, { 48 + OVERREAD }>(request, base);
    } else {
        by_tiles::<W, T, MAX_TERMS, 128, { MAX_TERMS + 128 + OVERREAD }>(request, base);
    }
}

/// Copies pieces of the operands to the stack, as lanes of `T` padded with zeros, so that one kernel
/// serves every word and has no edge cases.
#[inline(never)]
fn by_tiles<W: IntLane, T: IntLane, const SHORT: usize, const OUT: usize, const LONG: usize>(
    request: PolyRequest<W>,
    base: &BaseRing<W>,
) where
    for<'a> SchoolbookTile<'a, T>: Kernel,
{
    let mut factors = [T::ZERO; SHORT];
    let mut padded = [T::ZERO; LONG];
    let mut sums = [T::ZERO; OUT];
    for (pass, short) in request.short.chunks(SHORT).enumerate() {
        convert(&mut factors, short);
        let top = pass * SHORT + short.len() - 1;
        for (index, out) in request.out.chunks_mut(OUT).enumerate() {
            // `padded[i]` is coefficient `first + i - top` of the long operand.
            let first = request.start + index * OUT;
            let reach = out.len() + short.len() - 1;
            let inside = |i: usize| (top + i).saturating_sub(first).min(reach);
            let live = inside(0)..inside(request.long.len());
            if pass + index > 0 {
                padded[..live.start].fill(T::ZERO);
                padded[live.end..reach].fill(T::ZERO);
            }
            let long = request.long.get(first.saturating_sub(top)..);
            convert(&mut padded[live.clone()], long.unwrap_or(&[]));
            base.isa.run(SchoolbookTile {
                sums: &mut sums,
                len: out.len(),
                padded: &padded,
                live,
                short: &factors[..short.len()],
                reducer: &base.reducer,
            });
            if pass == 0 {
                convert(out, &sums);
            } else {
                for (to, sum) in out.iter_mut().zip(&sums) {
                    *to = base.modulus.add(*to, W::from_u64(sum.to_u64()));
                }
            }
        }
    }
}
