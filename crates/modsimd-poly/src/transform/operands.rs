//! The way into the pipeline and out of it.

use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_fft::internal::{Load, Primes, Request, Residues, Words, product_budget};
use modsimd_simd::{IntLane, Slices};

use crate::base::Base;
use crate::context::Context;
use crate::error::Error;
use crate::layout::{Job, Layout};
use crate::part::{Part, product_len};

/// The primes that a transform may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fields {
    /// The modulus itself.
    Own,
    /// Those of the pipeline, with the Chinese remainder theorem.
    Fixed,
    /// Whichever is cheaper.
    Cheapest,
}

/// Reduced coefficients of any word.
#[derive(Clone, Copy)]
pub(super) struct Operand<'a, W>(pub &'a [W]);

impl<W: IntLane> Load for Operand<'_, W> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a> {
        let run = &self.0[start..][..buffer.len()];
        match W::BITS {
            32.. => as_words(run),
            _ => widen(buffer, run.iter().copied()),
        }
    }
}

/// Any words, reduced a run at a time as they are loaded.
struct Unreduced<'a, W: IntLane>(&'a [W], &'a Slices<W>);

impl<W: IntLane> Load for Unreduced<'_, W> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a> {
        let run = &self.0[start..][..buffer.len()];
        if W::BITS < 32 {
            return widen(buffer, run.iter().map(|&x| self.1.modulus().reduce(x)));
        }
        let reduced = &mut cast_slice_mut(buffer)[..run.len()];
        self.1.reduce_into(reduced, run);
        as_words(reduced)
    }
}

/// Needs words of 32 or 64 bits.
fn as_words<W: IntLane>(run: &[W]) -> Words<'_> {
    match W::BITS {
        64 => Words::U64(cast_slice(run)),
        _ => Words::U32(cast_slice(run)),
    }
}

fn widen<W: IntLane>(buffer: &mut [u64], run: impl ExactSizeIterator<Item = W>) -> Words<'_> {
    let widened: &mut [u32] = &mut cast_slice_mut(buffer)[..run.len()];
    for (to, from) in widened.iter_mut().zip(run) {
        *to = from.to_u64() as u32;
    }
    Words::U32(widened)
}

type Step<'a, const N: usize> = dyn FnMut([&dyn Load; N]) -> Result<(), modsimd_fft::Error> + 'a;

/// The pipeline checks each coefficient as it loads it. So reduced operands need no pass of their
/// own, and the others are refused, most often at once, and then loaded again with a reduction.
pub(super) fn loading<W: IntLane, const N: usize>(
    operands: [&[W]; N],
    base: &Base<W>,
    step: &mut Step<N>,
) -> Result<(), modsimd_fft::Error> {
    match step(operands.map(Operand).each_ref().map(|x| x as _)) {
        Err(modsimd_fft::Error::CoefficientOutOfRange { .. }) => {
            let operands = operands.map(|x| Unreduced(x, &base.slices));
            step(operands.each_ref().map(|x| x as _))
        }
        result => result,
    }
}

/// Lends `a`, no longer than the period of `part`.
pub(super) fn with_folded<W: IntLane, R>(
    a: &[W],
    part: Part,
    context: &mut Context<W>,
    body: impl FnOnce(&[W], &mut Context<W>) -> Result<R, Error>,
) -> Result<R, Error> {
    match part {
        Part::Cyclic(n) | Part::Negacyclic(n) if a.len() > n => {
            context.with_buffer(n, |folded, context| {
                context.base.take_part(folded, part, a);
                body(folded, context)
            })
        }
        _ => body(a, context),
    }
}

/// What to ask of the pipeline. Operands longer than a period are taken to be folded or cut.
#[inline]
pub(super) fn request<W: IntLane>(
    context: &Context<W>,
    job: Job,
    layout: Layout,
    fields: Fields,
) -> Request {
    let base = context.base;
    let largest = base.modulus.max_residue().to_u64();
    let within = |n: usize| Request::new(job.a_len.min(n), job.b_len.min(n), largest);
    let request = match layout {
        Layout::Whole => within(usize::MAX),
        Layout::Cyclic(n) => within(n).cyclic(n),
        Layout::Negacyclic(n) => within(n).negacyclic(n),
    };
    let request = request.with_isa(base.isa).within(budget(job, context));
    match (fields, largest.checked_add(1)) {
        (Fields::Own, modulus) => request
            .modulo(modulus.unwrap_or(0))
            .with_primes(Primes::Modulus),
        (Fields::Cheapest, Some(modulus)) => request.modulo(modulus),
        _ => request,
    }
}

/// A part of a product may use as much memory as the whole, if the user's call has that much left.
#[inline]
pub(super) fn budget<W: IntLane>(job: Job, context: &Context<W>) -> usize {
    let left = context
        .rules
        .budget
        .saturating_sub(context.scratch.lent_bytes());
    match product_budget(product_len(job.a_len, job.b_len), size_of::<W>()) {
        usize::MAX => usize::MAX,
        own => left.clamp(own / 4, own),
    }
}

/// Overwrites `out` with the coefficients from `start`, and zeros past their end.
pub(super) fn read<W: IntLane>(out: &mut [W], start: usize, product: Residues, base: &Base<W>) {
    let start = start.min(product.len());
    let (out, beyond) = out.split_at_mut(out.len().min(product.len() - start));
    beyond.fill(W::ZERO);
    product.reduce_into(out, start, &base.modulus);
}
