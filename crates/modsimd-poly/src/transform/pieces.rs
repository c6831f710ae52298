//! A product whose transforms would pass the bound on memory, as a sum of smaller ones.
//!
//! Residues take at least 32 bits, so this is mostly for long operands in `u8`.

use modsimd_fft::internal::{Convolution, Plan};
use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::layout::{Job, Layout};
use crate::part::{Window, product_len};
use crate::transform::operands::{Fields, budget, loading, request};

/// The coefficients that are added to the output at a time.
const RUN: usize = 1024;

/// All pieces share one plan, so only the first can lack memory, before anything is written.
pub(super) fn mul<W: IntLane>(window: Window<W>, context: &mut Context<W>) -> Result<(), Error> {
    let (base, job) = (context.base, Job::of_window(&window));
    let mut counts = [1, 1];
    let ([a_len, b_len], plan) = loop {
        let lens @ [a_len, b_len] = [job.a_len.div_ceil(counts[0]), job.b_len.div_ceil(counts[1])];
        let request = request(
            context,
            Job {
                a_len,
                b_len,
                ..job
            },
            Layout::Whole,
            Fields::Cheapest,
        );
        let plan = Plan::new(&request.within(budget(job, context)))?;
        if plan.fits() {
            break (lens, plan);
        }
        counts[usize::from(a_len < b_len)] += 1;
    };
    let convolution = Convolution::new(&plan)?;
    let Window {
        out,
        start,
        long,
        short,
    } = window;
    for (a, a_start) in long.chunks(a_len).zip((0..).step_by(a_len)) {
        for (b, first) in short.chunks(b_len).zip((a_start..).step_by(b_len)) {
            loading([a, b], base, &mut |[x, y]| {
                let product = convolution.mul(x, y, context.scratch)?;
                if first == 0 {
                    out.fill(W::ZERO);
                }
                let end = (first + product_len(a.len(), b.len())).min(start + out.len());
                let mut run = [W::ZERO; RUN];
                for degree in (first.max(start)..end).step_by(RUN) {
                    let run = &mut run[..RUN.min(end - degree)];
                    product.reduce_into(run, degree - first, &base.modulus);
                    base.add_assign(&mut out[degree - start..], run);
                }
                Ok(())
            })?;
        }
    }
    Ok(())
}
