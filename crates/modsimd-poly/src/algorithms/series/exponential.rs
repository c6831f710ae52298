//! The logarithm and the exponential.
//!
//! Both rest on `θf = θa · f` for `f = exp(a)`, where `θ` multiplies coefficient `i` by `i`.

use crate::algorithms::calculus::integer_inverses;
use crate::algorithms::series::quotient::{divide_series, inv_from};
use crate::algorithms::series::relaxed::{Blocks, block_len};
use crate::algorithms::terms::{check_constant, padded};
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::system::{MOST_TERMS, System, Weights};
use crate::trim::{low, trimmed};

pub(crate) fn log<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    len: usize,
) -> Result<Vec<E>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    let one = context.one();
    check_constant(a, one)?;
    let inverses = integer_inverses(context, len - 1)?;
    let mut log = theta(context, a, len)?;
    divide_series(context, &mut log[1..], a, one)?;
    context.mul_assign(&mut log[1..], &inverses);
    Ok(log)
}

pub(crate) fn exp<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    len: usize,
) -> Result<Vec<E>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    check_constant(a, E::ZERO)?;
    let inverses = integer_inverses(context, len - 1)?;
    let mut minus_rate = theta(context, a, a.len())?;
    minus_rate.iter_mut().for_each(|x| *x = context.neg(*x));
    let mut exp = E::zeroed(len)?;
    exp[0] = context.one();
    solve_ode(context, &mut exp, &minus_rate, &inverses)?;
    Ok(exp)
}

/// `θa`, which has at most `len` coefficients, padded to that many.
pub(super) fn theta<E: Element>(
    context: &impl PolyOps<E>,
    a: &[E],
    len: usize,
) -> Result<Vec<E>, Error> {
    let mut theta = E::zeroed(len)?;
    if let Some(a) = a.get(1..) {
        let terms = &mut theta[1..][..a.len()];
        context.count_from_one(terms);
        context.mul_assign(terms, a);
    }
    Ok(theta)
}

/// Fills the zeros of `f` past its constant term 1, so that `θf + minus_rate · f = 0`. `inverses` are
/// those of the integers from 1.
pub(super) fn solve_ode<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &mut [E],
    minus_rate: &[E],
    inverses: &[E],
) -> Result<(), Error> {
    let minus_rate = trimmed(low(minus_rate, f.len()));
    if minus_rate.is_empty() {
        return Ok(());
    }
    // A block takes three products here, so the base case reaches twice as far as for a quotient.
    if f.len() <= MOST_TERMS.min(2 * context.most_unknowns()) {
        // With `g = (f - 1) / x`, the known term 1 of `f` moves to the right-hand side.
        let g = &mut f[1..];
        for (to, &x) in g.iter_mut().zip(&minus_rate[1..]) {
            *to = context.neg(x);
        }
        context.solve(&mut System {
            unknowns: g,
            rest: &mut [],
            taps: &minus_rate[1..],
            weights: Weights::Each(inverses),
            is_reversed: false,
        });
        return Ok(());
    }

    let len = block_len(context, f.len(), minus_rate.len());
    solve_ode(context, &mut f[..len], minus_rate, inverses)?;
    let head = padded(f, len)?;
    let mut inverse = inv_from(context, &head, E::ONE, len)?;
    context.neg_assign(&mut inverse); // This undoes the sign of the rate.
    let blocks = Blocks::new(context, len, f.len())?;
    let cached = blocks.domain.cache(context, &head)?;
    let head = cached.of(&head);
    let inverse = blocks.domain.forward(context, &inverse)?;
    let mut product = blocks.relaxed(minus_rate, f.len(), Some(&cached));

    // Write the next block as `head · u`. Then `head · θu` is that block of `-minus_rate · known`.
    let mut spare = E::zeroed(len)?;
    for start in (len..f.len()).step_by(len) {
        let (known, unknown) = f.split_at_mut(start);
        let spare = &mut spare[..len.min(unknown.len())];
        let block = &mut unknown[..spare.len()];
        product.next_block(context, spare, known)?;
        blocks.mul(context, block, spare, &inverse)?;
        context.mul_into(spare, block, &inverses[start - 1..][..block.len()]);
        blocks.mul(context, block, spare, &head)?;
    }
    Ok(())
}
