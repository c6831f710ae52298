//! Cyclic and negacyclic products, modulo `x^n - 1` and `x^n + 1`, for every multiplier.
//!
//! The operands are folded to the period first, so that the cost depends on the length of the result.

use std::ptr;

use modsimd_fft::internal::{self as fft, Primes, Second, bound_product, live};
use modsimd_simd::IntLane;

use crate::error::Error;
use crate::words::base::BaseRing;
use crate::words::context::{Context, Output};
use crate::words::mul::execute::run_transform;
use crate::words::mul::recipe::transform_request;

use crate::part::{Part, product_len};
use crate::tuning::WRAPPED_SHARE;

/// How a multiplier overwrites a slice with the coefficients of a product from some index.
pub(super) type Window<'a, W> =
    dyn Fn(&mut [W], usize, &[W], &[W], &mut Context<W>) -> Result<(), Error> + 'a;

/// Whether a multiplier may use a cyclic or negacyclic NTT.
#[derive(Clone, Copy)]
pub(super) enum CyclicTransforms {
    Never,
    /// Always with these primes, or with any where that is fastest.
    Allowed(Option<Primes>),
}

/// Overwrites `out` with a wrapped part of `a · b`. It fails only before it writes.
#[inline(never)]
pub(super) fn mul<W: IntLane>(
    window: &Window<W>,
    transforms: CyclicTransforms,
    out: &mut [W],
    part: Part,
    [a, b]: [&[W]; 2],
    context: &mut Context<W>,
) -> Result<(), Error> {
    part.check()?;
    let (Part::From(period) | Part::Cyclic(period) | Part::Negacyclic(period)) = part;
    let base = context.base;
    let [a, b] = [a, b].map(|x| &x[..live(x).end]);
    let mut bounded = bound_product::<W>(context.scratch, [a.len(), b.len()]);
    let context = &mut Context {
        scratch: bounded.scratch(),
        ..*context
    };
    let product = WrappedProduct {
        window,
        transforms,
        part,
        period,
    };
    if a.len().max(b.len()) <= period {
        return product.of_folded(out, [a, b], context);
    }
    context.with_reduced([a, b], &mut |[a, b], context| {
        context.with_buffer(2 * period, |buffer, context| {
            let (a_buffer, b_buffer) = buffer.split_at_mut(period);
            let folded = folded(a_buffer, part, a, base);
            let other = if ptr::eq(a, b) {
                folded
            } else {
                self::folded(b_buffer, part, b, base)
            };
            product.of_folded(out, [folded, other], context)
        })
    })
}

/// `a` if it is no longer than `buffer`, and else its remainder there.
fn folded<'a, W: IntLane>(
    buffer: &'a mut [W],
    part: Part,
    a: &'a [W],
    base: &BaseRing<W>,
) -> &'a [W] {
    if a.len() <= buffer.len() {
        return a;
    }
    base.take_part(buffer, part, a);
    buffer
}

#[derive(Clone, Copy)]
struct WrappedProduct<'a, W: IntLane> {
    window: &'a Window<'a, W>,
    transforms: CyclicTransforms,
    part: Part,
    period: usize,
}

impl<W: IntLane> WrappedProduct<'_, W> {
    /// For operands of at most one period, whose product has less than two.
    fn of_folded(
        self,
        out: &mut [W],
        [a, b]: [&[W]; 2],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        let Self {
            window,
            part,
            period,
            ..
        } = self;
        let base = context.base;
        let whole = product_len(a.len(), b.len());
        if whole <= period || out.is_empty() {
            return window(out, 0, a, b, context);
        }
        let len = out.len().min(period);
        let wrap = |period| {
            if matches!(part, Part::Cyclic(_)) {
                Part::Cyclic(period)
            } else {
                Part::Negacyclic(period)
            }
        };

        if let Some(primes) = self.wrapping_primes([live(a).len(), live(b).len()], len, base) {
            let request = transform_request(base, [a.len(), b.len()], primes)
                .window(0, len)
                .within(context.scratch);
            let request = if part == Part::Cyclic(period) {
                request.cyclic(period)
            } else {
                request.negacyclic(period)
            };
            let second = if ptr::eq(a, b) {
                Second::Same
            } else {
                Second::Fresh(&b)
            };
            run_transform(&fft::Recipe::new(&request)?, out, a, second, context)?;
            out[len..].fill(W::ZERO);
            return Ok(());
        }

        // A short result needs only two short windows, one period apart.
        let is_short = len <= period / 4;
        let window_len = if is_short { len } else { whole };
        context.with_buffer(if is_short { 2 * len } else { whole }, |buffer, context| {
            context.output = Output::Fresh;
            for (buffer, start) in buffer.chunks_mut(window_len).zip([0, period]) {
                window(buffer, start, a, b, context)?;
            }
            base.take_part(out, if is_short { wrap(len) } else { part }, buffer);
            Ok(())
        })
    }

    /// The primes of a cyclic or negacyclic NTT, if that is the fastest way to `len` coefficients.
    fn wrapping_primes(
        self,
        [a_len, b_len]: [usize; 2],
        len: usize,
        base: &BaseRing<W>,
    ) -> Option<Primes> {
        let CyclicTransforms::Allowed(primes) = self.transforms else {
            return None;
        };
        let (long, short) = (a_len.max(b_len), a_len.min(b_len));
        let terms = (short as u64).saturating_mul(long.min(len) as u64);
        let is_fastest = short >= self.period / WRAPPED_SHARE
            && base
                .costs
                .favours_transforms(terms, self.period as u64, true);
        primes
            .or(is_fastest.then_some(Primes::Auto))
            .filter(|_| self.period.is_power_of_two())
    }
}
