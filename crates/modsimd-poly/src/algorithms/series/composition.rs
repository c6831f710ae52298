//! The composition of two series, by Kinoshita and Li's algorithm.
//!
//! `f(g)` is the coefficient of `y^0` in `f(1/y) / (1 - y·g(x))`. Graeffe's step multiplies above and below
//! by the denominator at `-x`, which makes the denominator even in `x`. That halves its length in `x` and doubles
//! its degree in `y`, so each of the `log2(len)` rounds has the same  size.
//!
//! A polynomial in both variables is a table with a row for each power of `y`. With enough zeros
//! after each row, a product of two tables is a product of two polynomials (Kronecker substitution).

use crate::algorithms::composition;
use crate::algorithms::terms::{check_constant, check_room, padded, valuation};
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::part::Part;
use crate::trim::{low, trimmed};

/// One round costs about as much as this many steps of Horner's rule.
const HORNER_STEPS: usize = 4;
/// Up to this length, Horner's rule is faster for any `f`.
const HORNER_LEN: usize = 100;

pub(crate) fn compose<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
    g: &[E],
    len: usize,
) -> Result<Vec<E>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    check_constant(g, E::ZERO)?;
    let g = trimmed(g);
    let f = trimmed(low(f, len.div_ceil(valuation(g).unwrap_or(len))));
    let degree = |a: &[E]| a.len().saturating_sub(1);
    if degree(f).saturating_mul(degree(g)) <= len {
        return padded(&composition::compose(context, f, g)?, len);
    }
    if len <= HORNER_LEN || f.len() <= HORNER_STEPS * len.ilog2() as usize {
        return by_horner(context, f, g, len);
    }
    // Each round holds a table of about `len` coefficients until the way back.
    check_room::<E>(len.saturating_mul(len.ilog2() as usize))?;
    let mut denominator = padded(g, len)?;
    context.neg_assign(&mut denominator);
    expand(context, f, denominator, len)
}

fn by_horner<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
    g: &[E],
    len: usize,
) -> Result<Vec<E>, Error> {
    let mut value = E::zeroed(len)?;
    let mut next = E::zeroed(len)?;
    for (i, &coefficient) in f.iter().enumerate().rev() {
        // This value is yet to be multiplied by `g^i`, which pushes its top out of the result.
        let needed = len - i;
        context.mul_part(
            &mut next[..needed],
            Part::From(0),
            trimmed(&value[..needed]),
            g,
        )?;
        next[0] = coefficient;
        std::mem::swap(&mut value, &mut next);
    }
    Ok(value)
}

/// `f(1/y) / (1 + y·q)` modulo `x^width`. It has as many rows as `q`, which end with that of `y^0`.
fn expand<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
    q: Vec<E>,
    width: usize,
) -> Result<Vec<E>, Error> {
    let rows = q.len() / width;
    if width == 1 {
        // At `x = 0` the denominator is 1.
        let mut table = padded(f, rows)?;
        table.reverse();
        return Ok(table);
    }
    let half = width.div_ceil(2);
    let stride = 2 * half;

    // For `q = e(x²) + x·o(x²)` and `z = x²`, the next `q` is `2e + y·(e² - z·o²)`.
    let mut next = E::zeroed(2 * rows * half)?;
    for parity in 0..2 {
        let part = spread(&q, width, parity, 2, stride)?;
        let square = context.product(&part, &part)?;
        for (to, from) in next.chunks_mut(half).skip(1).zip(square.chunks(stride)) {
            if parity == 0 {
                to.copy_from_slice(&from[..half]);
            } else {
                context.sub_assign(&mut to[1..], from);
            }
        }
    }
    for (to, from) in next.chunks_mut(half).zip(q.chunks(width)) {
        for (x, &e) in to.iter_mut().zip(from.iter().step_by(2)) {
            *x = context.add(*x, context.add(e, e));
        }
    }
    let below = spread(&expand(context, f, next, half)?, half, 0, 1, stride)?;

    // The result is `below(x²)` times the denominator at `-x`, which is `1 + y·e - x·y·o`.
    let mut table = E::zeroed(rows * width)?;
    let mut product = E::zeroed(rows * stride)?;
    for parity in 0..2 {
        let part = spread(&q, width, parity, 2, stride)?;
        context.mul_part(&mut product, Part::From((rows - 1) * stride), &below, &part)?;
        if parity == 0 {
            context.add_assign(&mut product, &below[rows * stride..]);
        } else {
            context.neg_assign(&mut product);
        }
        for (to, from) in table.chunks_mut(width).zip(product.chunks(stride)) {
            to[parity..]
                .iter_mut()
                .step_by(2)
                .zip(from)
                .for_each(|(x, &y)| *x = y);
        }
    }
    Ok(table)
}

/// Every `step`th column of `table` from `first`, in rows that zeros fill up to `stride`.
fn spread<E: Element>(
    table: &[E],
    width: usize,
    first: usize,
    step: usize,
    stride: usize,
) -> Result<Vec<E>, Error> {
    let mut spread = E::zeroed(table.len() / width * stride)?;
    for (to, from) in spread.chunks_mut(stride).zip(table.chunks(width)) {
        to.iter_mut()
            .zip(from[first..].iter().step_by(step))
            .for_each(|(x, &y)| *x = y);
    }
    Ok(spread)
}
