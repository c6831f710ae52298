//! Composition, by divide and conquer.

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::trim::{trim, trimmed};
use modsimd_simd::internal::allocate::{copied, grow, with_capacity};

/// `f(g)`, trimmed.
pub(crate) fn compose<W: IntLane>(
    context: &mut Context<W>,
    f: &[W],
    g: &[W],
) -> Result<Vec<W>, Error> {
    let (f, g) = (trimmed(f), trimmed(g));
    // A result that cannot be held is refused before any work is done.
    let degree = |a: &[W]| a.len().saturating_sub(1);
    with_capacity::<W>(degree(f).saturating_mul(degree(g)))?;

    let mut powers = vec![copied(g)?];
    while 1 << powers.len() < f.len() {
        let last = &powers[powers.len() - 1];
        let square = context.mul(last, last)?;
        powers.push(square);
    }
    compose_with(context, f, &powers)
}

/// `powers[k]` is `g^(2^k)`.
fn compose_with<W: IntLane>(
    context: &mut Context<W>,
    f: &[W],
    powers: &[Vec<W>],
) -> Result<Vec<W>, Error> {
    let f = trimmed(f);
    if f.len() <= 1 {
        return Ok(copied(f)?);
    }
    let k = (f.len() - 1).ilog2() as usize;
    let (low, high) = f.split_at(1 << k);
    let high = compose_with(context, high, powers)?;
    let mut result = context.mul(&high, &powers[k])?;
    let low = compose_with(context, low, powers)?;
    grow(&mut result, low.len())?;
    context.base.add_assign(&mut result, &low);
    trim(&mut result);
    Ok(result)
}
