//! One product by transforms. The operands of a window may be unreduced.

use std::ptr;

use modsimd_fft::internal::{Convolution, Plan};
use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::layout::{Job, Layout};
use crate::part::Window;
use crate::transform::operands::{Fields, loading, read, request, with_folded};
use crate::transform::pieces;
use crate::transform::spectrum::by_blocks;

/// A window, by the shortest transform that holds it, or in blocks if it is lopsided.
pub(crate) fn mul_window<W: IntLane>(
    window: Window<W>,
    fields: Fields,
    context: &mut Context<W>,
) -> Result<(), Error> {
    let job = Job::of_window(&window);
    if let Some(period) = job.block_period() {
        let plan = Plan::new(&request(context, job, Layout::Cyclic(period), fields).prepared())?;
        if is_allowed(&plan, fields) {
            return mul_lopsided(window, period, &plan, context);
        }
    }
    let plan = Plan::new(&request(
        context,
        job,
        job.layout().unwrap_or(Layout::Whole),
        fields,
    ))?;
    match is_allowed(&plan, fields) {
        true => mul(
            window.out,
            window.start,
            &plan,
            [window.long, window.short],
            context,
        ),
        false => pieces::mul(window, context),
    }
}

/// A multiplier that the user named is not second-guessed.
fn is_allowed(plan: &Plan, fields: Fields) -> bool {
    plan.fits() || fields != Fields::Cheapest
}

fn mul_lopsided<W: IntLane>(
    window: Window<W>,
    period: usize,
    plan: &Plan,
    context: &mut Context<W>,
) -> Result<(), Error> {
    let (base, convolution) = (context.base, Convolution::new(plan)?);
    let Window {
        out,
        start,
        long,
        short,
    } = window;
    Ok(loading([short], base, &mut |[operand]| {
        convolution.with_prepared(operand, context.scratch, |prepared, scratch| {
            by_blocks(
                out,
                start,
                long,
                short.len(),
                period,
                |out, start, piece| {
                    loading([piece], base, &mut |[piece]| {
                        read(out, start, prepared.mul(piece, scratch)?, base);
                        Ok(())
                    })
                },
            )
        })
    })?)
}

/// A product that wraps around the period of `layout`, unless that would pass the bound on memory.
pub(crate) fn mul_wrapped<W: IntLane>(
    out: &mut [W],
    job: Job,
    layout: Layout,
    [a, b]: [&[W]; 2],
    fields: Fields,
    context: &mut Context<W>,
) -> Result<bool, Error> {
    let plan = Plan::new(&request(context, job, layout, fields))?;
    if !is_allowed(&plan, fields) {
        return Ok(false);
    }
    with_folded(a, job.part, context, |folded, context| {
        if ptr::eq(a, b) {
            return mul(out, 0, &plan, [folded, folded], context);
        }
        with_folded(b, job.part, context, |b, context| {
            mul(out, 0, &plan, [folded, b], context)
        })
    })?;
    Ok(true)
}

fn mul<W: IntLane>(
    out: &mut [W],
    start: usize,
    plan: &Plan,
    [a, b]: [&[W]; 2],
    context: &mut Context<W>,
) -> Result<(), Error> {
    let (base, is_square) = (context.base, ptr::eq(a, b));
    Ok(loading([a, b], base, &mut |[a, b]| {
        let convolution = Convolution::for_operands(plan, a, b)?;
        let product = match is_square {
            true => convolution.square(a, context.scratch)?,
            false => convolution.mul(a, b, context.scratch)?,
        };
        read(out, start, product, base);
        Ok(())
    })?)
}
