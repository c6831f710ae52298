//! Products of operands that may be unreduced, with no allocation outside the scratch.

use std::ptr;

use modsimd_fft::internal::product_budget;
use modsimd_simd::IntLane;

use crate::choice::single::Plan;
use crate::context::{Context, Writer};
use crate::error::Error;
use crate::layout::Job;
use crate::part::{Part, Window, product_len};
use crate::prepared::Prepared;
use crate::transform::operands::Fields;
use crate::transform::single::mul_window;

/// With `Auto`, short products skip the dynamic call, and long ones the copy of unreduced operands.
pub(crate) fn mul_part<W: IntLane>(
    context: &mut Context<W>,
    out: &mut [W],
    part: Part,
    a: &[W],
    b: &[W],
) -> Result<(), Error> {
    let (base, Part::From(start), true) = (context.base, part, context.is_auto) else {
        return by_multiplier(context, out, part, a, b);
    };
    Window::fill(out, start, a, b, |window| {
        let Window {
            start, long, short, ..
        } = window;
        match base.costs.choose(Job::of_window(&window)) {
            Plan::Schoolbook if base.is_reduced(long) && base.is_reduced(short) => {
                base.schoolbook(window);
                Ok(())
            }
            Plan::Transform => mul_window(window, Fields::Cheapest, context),
            _ => by_multiplier(context, window.out, Part::From(start), long, short),
        }
    })
}

#[inline(never)]
fn by_multiplier<W: IntLane>(
    context: &mut Context<W>,
    out: &mut [W],
    part: Part,
    a: &[W],
    b: &[W],
) -> Result<(), Error> {
    let multiplier = context.multiplier;
    context.rules.budget = product_budget(product_len(a.len(), b.len()), size_of::<W>());
    guarded(context, out, &|out, context| {
        with_reduced(a, context, &mut |reduced, context| match ptr::eq(a, b) {
            true => multiplier.mul_part_into(out, part, reduced, reduced, context),
            false => with_reduced(b, context, &mut |b, context| {
                multiplier.mul_part_into(out, part, reduced, b, context)
            }),
        })
    })
}

pub(crate) fn mul_prepared<W: IntLane>(
    context: &mut Context<W>,
    out: &mut [W],
    a: &[W],
    b: &Prepared<W>,
) -> Result<(), Error> {
    b.check_modulus(context.modulus())?;
    guarded(context, out, &|out, context| {
        with_reduced(a, context, &mut |a, context| {
            context.mul_prepared(out, Part::From(0), a, b)
        })
    })
}

fn guarded<W: IntLane>(
    context: &mut Context<W>,
    out: &mut [W],
    write: &Writer<W>,
) -> Result<(), Error> {
    match context.is_auto {
        true => write(out, context),
        false => context.all_or_nothing(out, write),
    }
}

type Reader<'a, W> = dyn FnMut(&[W], &mut Context<W>) -> Result<(), Error> + 'a;

fn with_reduced<W: IntLane>(
    a: &[W],
    context: &mut Context<W>,
    body: &mut Reader<W>,
) -> Result<(), Error> {
    if context.base.is_reduced(a) {
        return body(a, context);
    }
    context.with_buffer(a.len(), |reduced, context| {
        context.base.slices.reduce_into(reduced, a);
        body(reduced, context)
    })
}
