//! One product by transforms.

use std::ptr;

use modsimd_fft::Convolution;
use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::layout::{Job, Layout};
use crate::part::Window;
use crate::transform::operands::{Fields, Operand, read, request, with_folded};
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
    convolution.prepare_into(spectrum, &Operand(short), scratch)?;
    by_blocks(
        out,
        start,
        long,
        short.len(),
        period,
        |out, start, piece| {
            let product = convolution.mul_prepared(&Operand(piece), spectrum, scratch)?;
            read(out, start, product, base);
            Ok(())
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
    let product = match ptr::eq(a, b) {
        true => convolution.square(&Operand(a), scratch)?,
        false => convolution.mul(&Operand(a), &Operand(b), scratch)?,
    };
    read(out, job.start(), product, context.base);
    Ok(())
}
