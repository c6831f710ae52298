//! An operand that stays transformed.

use modsimd_fft::internal::{Convolution, Plan, Prepared};
use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::layout::{Job, Layout};
use crate::part::{Part, product_len};
use crate::transform::operands::{Fields, Operand, read, request, with_folded};

#[derive(Debug)]
pub(crate) struct Spectrum {
    values: Prepared,
    layout: Layout,
    /// The longest other operand of one product.
    a_len: usize,
    /// The operand's length before any folding.
    b_len: usize,
}

impl Spectrum {
    /// Transforms `b` for `job` and smaller ones; `None` if no transform does the job.
    pub fn new<W: IntLane>(
        job: Job,
        b: &[W],
        fields: Fields,
        context: &mut Context<W>,
    ) -> Result<Option<Self>, Error> {
        if job.len == 0 || product_len(job.a_len, b.len()) == 0 {
            return Ok(None);
        }
        let Some(layout) = job.block_period().map(Layout::Cyclic).or(job.layout()) else {
            return Ok(None);
        };
        let a_len = match layout {
            Layout::Whole => job.a_len,
            Layout::Cyclic(period) | Layout::Negacyclic(period) => period,
        };
        let request = request(context, Job { a_len, ..job }, layout, fields);
        let convolution = Convolution::new(&Plan::new(&request)?)?;
        let values = with_folded(b, job.part, context, |b, context| {
            Ok(convolution.prepare(&Operand(b), context.scratch)?)
        })?;
        Ok(Some(Self {
            values,
            layout,
            a_len,
            b_len: b.len(),
        }))
    }

    /// Overwrites `out` with a part of the product by `a`, if this spectrum can give it.
    pub fn try_mul_into<W: IntLane>(
        &self,
        out: &mut [W],
        part: Part,
        a: &[W],
        context: &mut Context<W>,
    ) -> Result<bool, Error> {
        let job = Job {
            len: out.len(),
            part,
            a_len: a.len(),
            b_len: self.b_len,
        };
        let mut mul = |out: &mut [W], start, a: &[W]| {
            let product = self.values.mul(&Operand(a), context.scratch)?;
            read(out, start, product, context.base);
            Ok(())
        };
        let fits = a.len() <= self.a_len
            && match (part, self.layout) {
                (Part::From(_), Layout::Whole) => true,
                (Part::From(_), Layout::Cyclic(n)) => job.least_period() <= n,
                (Part::Cyclic(m), Layout::Cyclic(n)) => m == n,
                (Part::Negacyclic(m), Layout::Negacyclic(n)) => m == n,
                _ => false,
            };
        match (part, self.layout) {
            _ if fits => mul(out, job.start(), a)?,
            (Part::From(start), Layout::Cyclic(n)) if self.b_len <= n / 2 => {
                by_blocks(out, start, a, self.b_len, n, mul)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// A window of the product of `a` and an operand of `b_len ≥ 1` coefficients, a block at a time.
///
/// `mul(block, start, piece)` reads from `start` in the product of `piece` modulo `x^period - 1`.
/// The pieces overlap so that the wrap spoils only what lies below `start`: no block needs a sum.
pub(super) fn by_blocks<W: IntLane>(
    out: &mut [W],
    start: usize,
    a: &[W],
    b_len: usize,
    period: usize,
    mut mul: impl FnMut(&mut [W], usize, &[W]) -> Result<(), modsimd_fft::Error>,
) -> Result<(), modsimd_fft::Error> {
    let step = period - (b_len - 1);
    for (i, block) in out.chunks_mut(step).enumerate() {
        let first = start.saturating_add(i * step);
        let (from, to) = (
            first.saturating_sub(b_len - 1),
            first.saturating_add(block.len()),
        );
        mul(block, first - from, &a[from.min(a.len())..to.min(a.len())])?;
    }
    Ok(())
}
