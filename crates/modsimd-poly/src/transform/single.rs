//! One product by transforms. The operands of a window may be unreduced.

use std::ptr;

use modsimd_fft::{Convolution, Load};
use modsimd_simd::IntLane;

use crate::base::Base;
use crate::context::Context;
use crate::error::Error;
use crate::layout::{Job, Layout};
use crate::part::Window;
use crate::transform::operands::{Fields, Operand, Unreduced, read, request, with_folded};
use crate::transform::spectrum::by_blocks;

/// A window, by the shortest transform that holds it, or in blocks if it is lopsided.
pub(crate) fn mul_window<W: IntLane>(
    window: Window<W>,
    fields: Fields,
    context: &mut Context<W>,
) -> Result<(), Error> {
    let job = Job::of_window(&window);
    let Window {
        out,
        start,
        long,
        short,
    } = window;
    let Some(period) = job.block_period() else {
        let layout = job.layout().unwrap_or(Layout::Whole);
        return mul(out, job, layout, [long, short], fields, context);
    };
    let base = context.base;
    let convolution = Convolution::new(&request(base, job, Layout::Cyclic(period), fields))?;
    let (scratch, spectrum) = context.scratch.for_transforms();
    loading([short], base, &mut |[short]| {
        convolution.prepare_into(spectrum, short, scratch)
    })?;
    by_blocks(
        out,
        start,
        long,
        short.len(),
        period,
        |out, start, piece| {
            loading([piece], base, &mut |[piece]| {
                read(
                    out,
                    start,
                    convolution.mul_prepared(piece, spectrum, scratch)?,
                    base,
                );
                Ok(())
            })
        },
    )
}

/// A product that wraps around the period of `layout`.
pub(crate) fn mul_wrapped<W: IntLane>(
    out: &mut [W],
    job: Job,
    layout: Layout,
    [a, b]: [&[W]; 2],
    fields: Fields,
    context: &mut Context<W>,
) -> Result<(), Error> {
    with_folded(a, job.part, context, |folded, context| {
        if ptr::eq(a, b) {
            return mul(out, job, layout, [folded, folded], fields, context);
        }
        with_folded(b, job.part, context, |b, context| {
            mul(out, job, layout, [folded, b], fields, context)
        })
    })
}

fn mul<W: IntLane>(
    out: &mut [W],
    job: Job,
    layout: Layout,
    [a, b]: [&[W]; 2],
    fields: Fields,
    context: &mut Context<W>,
) -> Result<(), Error> {
    let convolution = Convolution::new(&request(context.base, job, layout, fields))?;
    let (scratch, _) = context.scratch.for_transforms();
    let (base, is_square) = (context.base, ptr::eq(a, b));
    loading([a, b], base, &mut |[a, b]| {
        let product = match is_square {
            true => convolution.square(a, scratch)?,
            false => convolution.mul(a, b, scratch)?,
        };
        read(out, job.start(), product, base);
        Ok(())
    })
}

type Step<'a, const N: usize> = dyn FnMut([&dyn Load; N]) -> Result<(), modsimd_fft::Error> + 'a;

/// The pipeline checks each coefficient as it loads it. So reduced operands need no pass of their
/// own, and the others are refused, most often at once, and then loaded again with a reduction.
fn loading<W: IntLane, const N: usize>(
    operands: [&[W]; N],
    base: &Base<W>,
    step: &mut Step<N>,
) -> Result<(), Error> {
    match step(operands.map(Operand).each_ref().map(|x| x as _)) {
        Err(modsimd_fft::Error::CoefficientOutOfRange { .. }) => {
            let operands = operands.map(|x| Unreduced(x, &base.slices));
            Ok(step(operands.each_ref().map(|x| x as _))?)
        }
        result => Ok(result?),
    }
}
