//! Composition of polynomials, and the Taylor shift `f(x + c)`.

use modsimd_simd::internal::allocate::{copied, with_capacity};

use crate::algorithms::terms::{add_trimmed, check_room, constant, inverses, powers};
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::part::Part;
use crate::trim::{fitted, trimmed};

/// The coefficients that one dot product takes, in the value of a long polynomial.
const ROW: usize = 1024;

/// `f(g)`, trimmed.
pub(crate) fn compose<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
    g: &[E],
) -> Result<Vec<E>, Error> {
    let f = trimmed(f);
    let g = trimmed(g);
    if f.len() <= 1 || g.len() <= 1 {
        let point = constant(g);
        return Ok(copied(trimmed(&[value(context, f, point)?]))?);
    }
    let degree = g.len() - 1;
    let len = (f.len() - 1).saturating_mul(degree).saturating_add(1);
    check_room::<E>(len)?;
    if !trimmed(&g[1..degree]).is_empty() {
        return fitted(divide_and_conquer(context, f, g)?);
    }

    // For `g = c + s·x^degree`, the terms of `f(x + c)` are scaled and spread out.
    let mut shifted = taylor_shift(context, f, g[0])?;
    if g[degree] != E::ONE {
        scale_variable(context, &mut shifted, g[degree])?;
    }
    if degree == 1 {
        return fitted(shifted);
    }
    let mut spread = E::zeroed(len)?;
    for (to, from) in spread.iter_mut().step_by(degree).zip(shifted) {
        *to = from;
    }
    fitted(spread)
}

/// Replaces `f(x)` by `f(s·x)`. The powers of `s` are made a row at a time, so they stay in the cache.
fn scale_variable<E: Element>(context: &impl PolyOps<E>, f: &mut [E], s: E) -> Result<(), Error> {
    let mut scales = powers(context, s, f.len().min(ROW) + 1)?;
    let step = scales[scales.len() - 1];
    for (index, row) in f.chunks_mut(ROW).enumerate() {
        if index > 0 {
            context.scale_assign(&mut scales, step);
        }
        context.mul_assign(row, &scales[..row.len()]);
    }
    Ok(())
}

/// `f(point)`, by Horner's rule on rows of coefficients.
fn value<E: Element>(context: &impl PolyOps<E>, f: &[E], point: E) -> Result<E, Error> {
    let powers = powers(context, point, f.len().min(ROW) + 1)?;
    Ok(f.chunks(ROW).rev().fold(E::ZERO, |value, row| {
        let low = context.dot(row, &powers[..row.len()]);
        context.add(context.mul(value, powers[row.len()]), low)
    }))
}

/// Divide and conquer: `f(g) = low(g) + g^(2^k) · high(g)`.
fn divide_and_conquer<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
    g: &[E],
) -> Result<Vec<E>, Error> {
    let count = f.len().next_power_of_two().ilog2() as usize;
    let mut powers = with_capacity(count.max(1))?;
    powers.push(copied(g)?);
    for k in 1..count {
        let square = context.product(&powers[k - 1], &powers[k - 1])?;
        powers.push(square);
    }
    compose_with(context, f, &powers)
}

/// `powers[k]` is `g^(2^k)`.
fn compose_with<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
    powers: &[Vec<E>],
) -> Result<Vec<E>, Error> {
    let f = trimmed(f);
    if f.len() <= 1 {
        return Ok(copied(f)?);
    }
    let k = (f.len() - 1).ilog2() as usize;
    let (low, high) = f.split_at(1 << k);
    let high = compose_with(context, high, powers)?;
    let mut result = context.product(&high, &powers[k])?;
    let low = compose_with(context, low, powers)?;
    add_trimmed(context, &mut result, &low)?;
    Ok(result)
}

/// The longest polynomials that are shifted by Horner's rule: in a scalar loop, and on whole slices.
const SCALAR_LEN: usize = 12;
const ROWS_LEN: usize = 48;

/// `f(x + c)` for a trimmed `f`, by one convolution if the factorials have inverses (Aho, Steiglitz
/// and Ullman). It is as long as `f`.
fn taylor_shift<E: Element>(context: &mut impl PolyOps<E>, f: &[E], c: E) -> Result<Vec<E>, Error> {
    if c == E::ZERO {
        return Ok(copied(f)?);
    }
    if f.len() <= ROWS_LEN {
        return shift_by_horner(context, f, c);
    }
    let mut factorials = E::zeroed(f.len())?;
    context.count_from_one(&mut factorials[1..]);
    let mut product = E::ONE;
    factorials[0] = product;
    for factorial in &mut factorials {
        product = context.mul(product, *factorial);
        *factorial = product;
    }
    let Some(inverses) = inverses(context, &factorials)? else {
        return divide_and_conquer(context, f, &[c, E::ONE]);
    };

    // Coefficient `k` of the result, times `k!`, is the sum of `f[i] · i! · c^(i-k) / (i-k)!`.
    let mut exponential = powers(context, c, f.len())?;
    context.mul_assign(&mut exponential, &inverses);
    exponential.reverse();
    context.mul_assign(&mut factorials, f);
    let mut shifted = E::zeroed(f.len())?;
    context.mul_part(
        &mut shifted,
        Part::From(f.len() - 1),
        &factorials,
        &exponential,
    )?;
    context.mul_assign(&mut shifted, &inverses);
    Ok(shifted)
}

/// Each round multiplies the coefficients above `start` by `x + c`, and adds the one at `start`.
fn shift_by_horner<E: Element>(context: &impl PolyOps<E>, f: &[E], c: E) -> Result<Vec<E>, Error> {
    let mut shifted = copied(f)?;
    let mut above = [E::ZERO; ROWS_LEN];
    for start in (0..f.len() - 1).rev() {
        let len = f.len() - 1 - start;
        if len < SCALAR_LEN {
            for i in start..start + len {
                shifted[i] = context.add(shifted[i], context.mul(shifted[i + 1], c));
            }
        } else {
            above[..len].copy_from_slice(&shifted[start + 1..]);
            context.scale_add_assign(&mut shifted[start..][..len], &above[..len], c);
        }
    }
    Ok(shifted)
}
