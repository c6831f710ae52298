//! The quotient of two series, and so the inverse of one, by a blockwise Newton iteration.

use crate::algorithms::series::relaxed::{Blocks, block_len};
use crate::algorithms::terms::{constant, padded};
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::system::{System, Weights};
use crate::trim::{low, trimmed};

/// `1 / a` modulo `x^len`.
pub(crate) fn inv<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    len: usize,
) -> Result<Vec<E>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    inv_from(context, a, inv_constant(context, a)?, len)
}

/// `a / b` modulo `x^len`.
pub(crate) fn div<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
    len: usize,
) -> Result<Vec<E>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    let first = inv_constant(context, b)?;
    let mut quotient = padded(a, len)?;
    divide_series(context, &mut quotient, b, first)?;
    Ok(quotient)
}

/// [`inv`] for `len > 0`, given its first coefficient.
pub(crate) fn inv_from<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    first: E,
    len: usize,
) -> Result<Vec<E>, Error> {
    let mut inverse = E::zeroed(len)?;
    inverse[0] = context.one();
    divide_series(context, &mut inverse, a, first)?;
    Ok(inverse)
}

fn inv_constant<E: Element>(context: &impl PolyOps<E>, a: &[E]) -> Result<E, Error> {
    let constant = constant(a);
    let inverse = context.inv(constant);
    inverse.ok_or_else(|| Error::ConstantNotInvertible {
        coefficient: constant.low_word(),
    })
}

/// Replaces `a` by as many coefficients of `a / b`. `first` is the inverse of the constant term
/// of `b`, and the value in `b[0]` is ignored.
pub(crate) fn divide_series<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &mut [E],
    b: &[E],
    first: E,
) -> Result<(), Error> {
    let b = trimmed(low(b, a.len()));
    if b.len() <= 1 {
        context.scale_assign(a, first);
    } else if a.len() <= context.most_unknowns() {
        let mut system = System {
            unknowns: a,
            rest: &mut [],
            taps: &b[1..],
            weights: Weights::Same(first),
            is_reversed: false,
        };
        context.solve(&mut system);
    } else {
        by_blocks(context, a, b, first)?;
    }
    Ok(())
}

/// The recurrence of a [`System`], with blocks for terms. Two blocks are a step of Newton's iteration.
fn by_blocks<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &mut [E],
    b: &[E],
    first: E,
) -> Result<(), Error> {
    let mut len = block_len(context, a.len(), b.len());
    let is_one = |a: &[E]| a[0] == E::ONE && a[1..].iter().all(|&x| x == E::ZERO);
    // For an inverse, four blocks take as many transforms as two, and shorter transforms are less efficient.
    if a.len() > 3 * len && b.len() > 2 * len && is_one(&a[..2 * len]) {
        len *= 2;
    }
    let inverse = inv_from(context, b, first, len)?;
    let blocks = Blocks::new(context, len, a.len())?;
    let cached = blocks.domain.cache(context, &inverse)?;
    let inverse = cached.of(&inverse);
    let starts_with_inverse = is_one(&a[..len]);
    let mut product = blocks.relaxed(b, a.len(), starts_with_inverse.then_some(&cached));

    let mut rest = E::zeroed(len)?;
    if starts_with_inverse {
        a[..len].copy_from_slice(inverse.coefficients);
    } else {
        rest.copy_from_slice(&a[..len]);
        blocks.mul(context, &mut a[..len], &rest, &inverse)?;
    }
    for start in (len..a.len()).step_by(len) {
        let (known, unknown) = a.split_at_mut(start);
        let rest = &mut rest[..len.min(unknown.len())];
        let block = &mut unknown[..rest.len()];
        product.next_block(context, rest, known)?;
        context.sub_assign(block, rest);
        rest.copy_from_slice(block);
        blocks.mul(context, block, rest, &inverse)?;
    }
    Ok(())
}
