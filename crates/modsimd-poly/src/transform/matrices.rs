//! A matrix product in which each entry is transformed once.

use std::sync::{Mutex, PoisonError};

use modsimd_fft::{Convolution, Plan};
use modsimd_simd::IntLane;

use crate::base::Base;
use crate::buffer::collected;
use crate::context::Context;
use crate::error::Error;
use crate::layout::{Job, Layout};
use crate::thresholds::FREE_PADDING;
use crate::transform::operands::{Fields, Operand, read, request};

/// Whether the pipeline can keep within three times the operands and the result. It holds at least a
/// row of one matrix, a column of the other, and for each prime an entry of the product and tables.
pub(crate) fn fits<W: IntLane>(
    job: Job,
    layout: Layout,
    shape: [usize; 3],
    fields: Fields,
    base: &Base<W>,
) -> Result<bool, Error> {
    let [rows, inner, cols] = shape.map(|n| n as f64);
    let [a, b, out] = [job.a_len, job.b_len, job.len].map(|len| len as f64);
    let data = (rows * a + cols * b) * inner + rows * cols * out;
    if data <= FREE_PADDING {
        return Ok(true);
    }
    let plan = Plan::new(&request(base, job, layout, fields).sums(shape[1]))?;
    let lane = if plan.primes()[0] >> 32 == 0 {
        4.0
    } else {
        8.0
    };
    let planes = 2.0 * inner + 3.0 * plan.primes().len() as f64;
    Ok(planes * lane * plan.points() as f64 <= 3.0 * data * size_of::<W>().max(4) as f64)
}

/// `job` describes the longest entries. Those that are longer still count as zero.
pub(crate) fn mul<W: IntLane>(
    out: &mut [&mut [W]],
    job: Job,
    layout: Layout,
    shape: [usize; 3],
    [a, b]: [&[&[W]]; 2],
    fields: Fields,
    context: &mut Context<W>,
) -> Result<(), Error> {
    fn operands<'a, W>(entries: &[&'a [W]], len: usize) -> Result<Vec<Operand<'a, W>>, Error> {
        collected(
            entries
                .iter()
                .map(|&x| Operand(if x.len() <= len { x } else { &[] })),
        )
    }
    let base = context.base;
    let convolution = Convolution::new(&request(base, job, layout, fields).sums(shape[1]))?;
    let (a, b) = (operands(a, job.a_len)?, operands(b, job.b_len)?);
    // Each entry is locked once, by whichever thread finishes it.
    let out = collected(out.iter_mut().map(Mutex::new))?;
    let (scratch, _) = context.scratch.for_transforms();
    convolution.mul_matrices(shape, &a, &b, scratch, |index, product| {
        let mut out = out[index].lock().unwrap_or_else(PoisonError::into_inner);
        read(&mut out, job.start(), product, base);
    })?;
    Ok(())
}
