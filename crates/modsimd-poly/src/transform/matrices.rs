//! A matrix product in which each entry is transformed once.

use modsimd_fft::internal::{Convolution, Plan};
use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::layout::{Job, Layout};
use crate::transform::operands::{Fields, Operand, read, request};

/// The plan that works in `budget` bytes, if there is one.
pub(crate) fn plan<W: IntLane>(
    job: Job,
    layout: Layout,
    shape: [usize; 3],
    budget: usize,
    fields: Fields,
    context: &Context<W>,
) -> Result<Option<Plan>, Error> {
    let request = request(context, job, layout, fields);
    Ok(Some(Plan::new(&request.matrices(shape).within(budget))?).filter(Plan::fits))
}

/// `job` describes the longest entries. Those that are longer still count as zero.
pub(crate) fn mul<'a, W: IntLane>(
    out: &mut [&mut [W]],
    job: Job,
    plan: &Plan,
    [a, b]: [&[&'a [W]]; 2],
    context: &mut Context<W>,
) -> Result<(), Error> {
    let operand = |entry: &'a [W], len| Operand(if entry.len() <= len { entry } else { &[] });
    let base = context.base;
    Ok(Convolution::new(plan)?.mul_matrices(
        out,
        [&|index| operand(a[index], job.a_len), &|index| {
            operand(b[index], job.b_len)
        }],
        context.scratch,
        |out, product| read(out, job.start(), product, base),
    )?)
}
