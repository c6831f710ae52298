//! The composition of two series.
//!
//! `f(g)` is the coefficient of `y^0` in `f(1/y) / (1 - y·g(x))`. Multiplying above and below by the
//! denominator at `-x` makes the denominator even in `x`. That halves its length in `x` and doubles
//! its degree in `y`, so each of the `log2(len)` rounds has the same size (Kinoshita and Li).
//!
//! A polynomial in both variables is a table with a row for each power of `y`. With enough zeros
//! after each row, a product of two tables is a product of two polynomials.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::context::Context;
use crate::error::Error;
use crate::part::Part;
use crate::series::{check_constant, low, padded, valuation};
use crate::trim::trimmed;

/// One round costs about as much as this many steps of Horner's rule.
const HORNER_STEPS: usize = 4;
/// Up to this length, Horner's rule wins for any `f`.
const HORNER_LEN: usize = 100;

pub(crate) fn compose<W: IntLane>(
    context: &mut Context<W>,
    f: &[W],
    g: &[W],
    len: usize,
) -> Result<Vec<W>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    check_constant(g, W::ZERO)?;
    let g = trimmed(g);
    let f = trimmed(low(f, len.div_ceil(valuation(g).unwrap_or(len))));
    let degree = |a: &[W]| a.len().saturating_sub(1);
    if degree(f).saturating_mul(degree(g)) <= len {
        return padded(&crate::composition::compose(context, f, g)?, len);
    }
    if len <= HORNER_LEN || f.len() <= HORNER_STEPS * len.ilog2() as usize {
        return by_horner(context, f, g, len);
    }
    let mut denominator = padded(g, len)?;
    context.base.slices.neg_assign(&mut denominator);
    expand(context, f, denominator, len)
}

fn by_horner<W: IntLane>(
    context: &mut Context<W>,
    f: &[W],
    g: &[W],
    len: usize,
) -> Result<Vec<W>, Error> {
    let mut value = zeroed(len)?;
    let mut next = zeroed(len)?;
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
fn expand<W: IntLane>(
    context: &mut Context<W>,
    f: &[W],
    q: Vec<W>,
    width: usize,
) -> Result<Vec<W>, Error> {
    let base = context.base;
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
    let mut next = zeroed(2 * rows * half)?;
    for parity in 0..2 {
        let part = spread(&q, width, parity, 2, stride)?;
        let square = context.mul(&part, &part)?;
        for (to, from) in next.chunks_mut(half).skip(1).zip(square.chunks(stride)) {
            if parity == 0 {
                to.copy_from_slice(&from[..half]);
            } else {
                base.sub_assign(&mut to[1..], from);
            }
        }
    }
    for (to, from) in next.chunks_mut(half).zip(q.chunks(width)) {
        for (x, &e) in to.iter_mut().zip(from.iter().step_by(2)) {
            *x = base.modulus.add(*x, base.modulus.add(e, e));
        }
    }
    let below = spread(&expand(context, f, next, half)?, half, 0, 1, stride)?;

    // The result is `below(x²)` times the denominator at `-x`, which is `1 + y·e - x·y·o`.
    let mut table = zeroed(rows * width)?;
    let mut product = zeroed(rows * stride)?;
    for parity in 0..2 {
        let part = spread(&q, width, parity, 2, stride)?;
        context.mul_part(&mut product, Part::From((rows - 1) * stride), &below, &part)?;
        if parity == 0 {
            base.add_assign(&mut product, &below[rows * stride..]);
        } else {
            base.slices.neg_assign(&mut product);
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
fn spread<W: IntLane>(
    table: &[W],
    width: usize,
    first: usize,
    step: usize,
    stride: usize,
) -> Result<Vec<W>, Error> {
    let mut spread = zeroed(table.len() / width * stride)?;
    for (to, from) in spread.chunks_mut(stride).zip(table.chunks(width)) {
        to.iter_mut()
            .zip(from[first..].iter().step_by(step))
            .for_each(|(x, &y)| *x = y);
    }
    Ok(spread)
}
