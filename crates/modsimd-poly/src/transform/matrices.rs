//! A matrix product in which each entry is transformed once.

use std::sync::{Mutex, PoisonError};

use modsimd_fft::Convolution;
use modsimd_simd::IntLane;

use crate::buffer::collected;
use crate::context::Context;
use crate::error::Error;
use crate::layout::{Job, Layout};
use crate::transform::operands::{Fields, Operand, read, request};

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
