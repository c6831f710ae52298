//! Products of operands that may be unreduced, with no allocation outside the scratch.

use std::ptr;

use modsimd_simd::IntLane;

use crate::algorithms::engine::Engine;
use crate::choice::single::Algorithm;
use crate::error::Error;
use crate::layout::Job;
use crate::part::{Part, Window};
use crate::prepared::Prepared;
use crate::transform::operands::Fields;
use crate::transform::single::mul_window;

/// [`mul_part`] for an engine whose multiplier is `Auto`. Short products skip the dynamic call,
/// and long ones the copy of unreduced operands.
pub(crate) fn mul_part_by_auto<W: IntLane>(
    engine: &mut Engine<W>,
    out: &mut [W],
    part: Part,
    a: &[W],
    b: &[W],
) -> Result<(), Error> {
    let base = engine.context.base;
    if let Part::From(start) = part
        && let Some(window) = Window::clip(out, start, a, b)
    {
        match base.costs.choose(Job::of_window(&window)) {
            Algorithm::Schoolbook
                if base.is_reduced(window.long) && base.is_reduced(window.short) =>
            {
                base.schoolbook(window);
                return Ok(());
            }
            Algorithm::Transform => {
                return mul_window(window, Fields::Cheapest, &mut engine.context);
            }
            _ => {}
        }
    }
    mul_part(engine, out, part, a, b)
}

#[inline(never)]
pub(crate) fn mul_part<W: IntLane>(
    engine: &mut Engine<W>,
    out: &mut [W],
    part: Part,
    a: &[W],
    b: &[W],
) -> Result<(), Error> {
    let is_square = ptr::eq(a, b);
    if engine.context.base.is_reduced(a) && (is_square || engine.context.base.is_reduced(b)) {
        return engine.mul_part(out, part, a, b);
    }
    with_reduced(engine, a, &mut |engine, a| match is_square {
        true => engine.mul_part(out, part, a, a),
        false => with_reduced(engine, b, &mut |engine, b| engine.mul_part(out, part, a, b)),
    })
}

pub(crate) fn mul_prepared<W: IntLane>(
    engine: &mut Engine<W>,
    out: &mut [W],
    a: &[W],
    b: &Prepared<W>,
) -> Result<(), Error> {
    b.check_modulus(engine.context.modulus())?;
    with_reduced(engine, a, &mut |engine, a| {
        engine.mul_prepared(out, Part::From(0), a, b)
    })
}

type Continuation<'a, W> = dyn FnMut(&mut Engine<W>, &[W]) -> Result<(), Error> + 'a;

fn with_reduced<W: IntLane>(
    engine: &mut Engine<W>,
    a: &[W],
    then: &mut Continuation<W>,
) -> Result<(), Error> {
    if engine.context.base.is_reduced(a) {
        return then(engine, a);
    }
    let multiplier = engine.multiplier;
    engine.context.with_buffer(a.len(), |reduced, context| {
        context.base.slices.reduce_into(reduced, a);
        let context = context.reborrow();
        then(
            &mut Engine {
                multiplier,
                context,
            },
            reduced,
        )
    })
}
