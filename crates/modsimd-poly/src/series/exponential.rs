//! The logarithm and the exponential.
//!
//! Both rest on `θf = θa · f` for `f = exp(a)`, where `θ` multiplies coefficient `i` by `i`.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::base::Base;
use crate::calculus::count_from_one;
use crate::calculus::integral::integer_inverses;
use crate::context::Context;
use crate::error::Error;
use crate::series::blocks::{Blocks, block_len};
use crate::series::quotient::{divide, inv_from};
use crate::series::triangular::{MOST_TERMS, System, Weights, most_unknowns};
use crate::series::{check_constant, low};
use crate::terms::on_stack;
use crate::trim::trimmed;

pub(crate) fn log<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    len: usize,
) -> Result<Vec<W>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    let one = context.modulus().one();
    check_constant(a, one)?;
    let inverses = integer_inverses(context.base, len - 1)?;
    let mut log = theta(context.base, a, len)?;
    divide(context, &mut log[1..], a, one)?;
    context.base.slices.mul_assign(&mut log[1..], &inverses);
    Ok(log)
}

pub(crate) fn exp<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    len: usize,
) -> Result<Vec<W>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    check_constant(a, W::ZERO)?;
    let inverses = integer_inverses(context.base, len - 1)?;
    let rate = theta(context.base, a, a.len())?;
    let mut exp = zeroed(len)?;
    exp[0] = context.modulus().one();
    solve(context, &mut exp, &rate, &inverses)?;
    Ok(exp)
}

/// `θa`, which has at most `len` coefficients, padded to that many.
pub(super) fn theta<W: IntLane>(base: &Base<W>, a: &[W], len: usize) -> Result<Vec<W>, Error> {
    let mut theta = zeroed(len)?;
    if let Some(a) = a.get(1..) {
        let terms = &mut theta[1..][..a.len()];
        count_from_one(base, terms);
        base.slices.mul_assign(terms, a);
    }
    Ok(theta)
}

/// Fills the zeros of `f` past its constant term 1, so that `θf = rate · f`. `inverses` are those
/// of the integers from 1.
pub(super) fn solve<W: IntLane>(
    context: &mut Context<W>,
    f: &mut [W],
    rate: &[W],
    inverses: &[W],
) -> Result<(), Error> {
    let base = context.base;
    let rate = trimmed(low(rate, f.len()));
    if rate.is_empty() {
        return Ok(());
    }
    // A block takes three products, so the terms win for longer than they do in a quotient.
    if f.len() <= MOST_TERMS.min(2 * most_unknowns(context)) {
        // With `g = (f - 1) / x`, the known term 1 of `f` moves to the right-hand side.
        let g = &mut f[1..];
        g[..rate.len() - 1].copy_from_slice(&rate[1..]);
        on_stack(rate.len() - 1, |taps| {
            for (tap, &x) in taps.iter_mut().zip(&rate[1..]) {
                *tap = base.modulus.neg(x);
            }
            let mut system = System {
                unknowns: g,
                rest: &mut [],
                taps,
                weights: Weights::Each(inverses),
                is_reversed: false,
            };
            system.solve(base);
        });
        return Ok(());
    }

    let len = block_len(context, f.len(), rate.len());
    solve(context, &mut f[..len], rate, inverses)?;
    let head = super::padded(f, len)?;
    let inverse = inv_from(context, &head, W::ONE, len)?;
    let blocks = Blocks::new(context, len, f.len())?;
    let head = blocks.factor(context, &head)?;
    let inverse = blocks.factor(context, &inverse)?;
    let mut product = blocks.product(rate, f.len())?;
    product.start_with(&head);

    // Write the next block as `head · u`. Then `head · θu` is that block of `rate · known`.
    let mut spare = zeroed(len)?;
    for start in (len..f.len()).step_by(len) {
        let (known, unknown) = f.split_at_mut(start);
        let spare = &mut spare[..len.min(unknown.len())];
        let block = &mut unknown[..spare.len()];
        product.next_block(context, spare, known)?;
        blocks.mul(context, block, spare, &inverse)?;
        base.slices
            .mul_into(spare, block, &inverses[start - 1..][..block.len()]);
        blocks.mul(context, block, spare, &head)?;
    }
    Ok(())
}
