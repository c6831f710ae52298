//! The quotient of two series, and so the inverse of one.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::context::Context;
use crate::error::Error;
use crate::series::blocks::{Blocks, block_len};
use crate::series::triangular::{System, Weights, most_unknowns};
use crate::series::{constant, low, padded};
use crate::trim::trimmed;

/// `1 / a` modulo `x^len`.
pub(crate) fn inv<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    len: usize,
) -> Result<Vec<W>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    inv_from(context, a, inv_constant(context, a)?, len)
}

/// `a / b` modulo `x^len`.
pub(crate) fn div<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
    len: usize,
) -> Result<Vec<W>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    let first = inv_constant(context, b)?;
    let mut quotient = padded(a, len)?;
    divide(context, &mut quotient, b, first)?;
    Ok(quotient)
}

/// [`inv`] for `len > 0`, given its first coefficient.
pub(crate) fn inv_from<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    first: W,
    len: usize,
) -> Result<Vec<W>, Error> {
    let mut inverse = zeroed(len)?;
    inverse[0] = context.modulus().one();
    divide(context, &mut inverse, a, first)?;
    Ok(inverse)
}

fn inv_constant<W: IntLane>(context: &Context<W>, a: &[W]) -> Result<W, Error> {
    let constant = constant(a);
    let inverse = context.modulus().inv(constant);
    inverse.map_err(|_| Error::ConstantNotInvertible {
        coefficient: constant.to_u64(),
    })
}

/// Replaces `a` by as many coefficients of `a / b`. `first` is the inverse of the constant term
/// of `b`, and the value in `b[0]` is ignored.
pub(crate) fn divide<W: IntLane>(
    context: &mut Context<W>,
    a: &mut [W],
    b: &[W],
    first: W,
) -> Result<(), Error> {
    let b = trimmed(low(b, a.len()));
    if b.len() <= 1 {
        context.base.slices.scale_assign(a, first);
    } else if a.len() <= most_unknowns(context) {
        let mut system = System {
            unknowns: a,
            rest: &mut [],
            taps: &b[1..],
            weights: Weights::Same(first),
            is_reversed: false,
        };
        system.solve(context.base);
    } else {
        by_blocks(context, a, b, first)?;
    }
    Ok(())
}

/// The recurrence of a [`System`], with blocks for terms. Two blocks are a step of Newton's iteration.
fn by_blocks<W: IntLane>(
    context: &mut Context<W>,
    a: &mut [W],
    b: &[W],
    first: W,
) -> Result<(), Error> {
    let mut len = block_len(context, a.len(), b.len());
    let is_one = |a: &[W]| a[0] == W::ONE && a[1..].iter().all(|&x| x == W::ZERO);
    // Four blocks of an inverse take as many transforms as two, and theirs are less efficient.
    if a.len() > 3 * len && b.len() > 2 * len && is_one(&a[..2 * len]) {
        len *= 2;
    }
    let inverse = inv_from(context, b, first, len)?;
    let blocks = Blocks::new(context, len, a.len())?;
    let inverse = blocks.factor(context, &inverse)?;
    let mut product = blocks.product(b, a.len())?;

    let mut rest = zeroed(len)?;
    if is_one(&a[..len]) {
        a[..len].copy_from_slice(inverse.coefficients);
        product.start_with(&inverse);
    } else {
        rest.copy_from_slice(&a[..len]);
        blocks.mul(context, &mut a[..len], &rest, &inverse)?;
    }
    for start in (len..a.len()).step_by(len) {
        let (known, unknown) = a.split_at_mut(start);
        let rest = &mut rest[..len.min(unknown.len())];
        let block = &mut unknown[..rest.len()];
        product.next_block(context, rest, known)?;
        context.base.sub_assign(block, rest);
        rest.copy_from_slice(block);
        blocks.mul(context, block, rest, &inverse)?;
    }
    Ok(())
}
