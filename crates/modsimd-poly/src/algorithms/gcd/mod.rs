//! The gcd, Bézout's cofactors and the resultant, from the remainder sequence.
//!
//! Each takes Euclid's algorithm first. If that meets a zero divisor, the ring may have another method.

pub(crate) mod euclid;
mod half;
pub(crate) mod subresultants;

use crate::algorithms::division::{inv_leading, quotient};
use crate::algorithms::gcd::euclid::{Euclid, by_length};
use crate::algorithms::terms::valuation;
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::part::Part;
use crate::trim::{fitted, trimmed};

/// The shortest power of `x` that is taken out of an operand before Euclid's algorithm.
const LEAST_VALUATION: usize = 16;

/// The monic gcd; empty if both operands are zero.
pub(crate) fn gcd<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<Vec<E>, Error> {
    // `x` is invertible modulo a polynomial whose constant term is a unit.
    if let [Some(i), Some(j)] = [a, b].map(valuation)
        && i.max(j) >= LEAST_VALUATION
        && context.inv(context.mul(a[i], b[j])).is_some()
    {
        let rest = gcd(context, &a[i..], &b[j..])?;
        let mut shifted = E::zeroed(i.min(j) + rest.len())?;
        shifted[i.min(j)..].copy_from_slice(&rest);
        return Ok(shifted);
    }
    let [long, short] = by_length(a, b);
    match gcd_by_euclid(context, long, short) {
        Err(error @ Error::LeadingNotInvertible { .. }) => {
            let [gcd, ..] = past_zero_divisor(context, error, [long, short], false)?;
            Ok(gcd)
        }
        result => result,
    }
}

/// Divides the monic `f` by its gcd with `a`, and returns that gcd.
pub(crate) fn remove_gcd<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &mut Vec<E>,
    a: &[E],
) -> Result<Vec<E>, Error> {
    let common = gcd(context, f, a)?;
    if common.len() > 1 {
        *f = quotient(context, f, &common)?;
    }
    Ok(common)
}

/// `[g, s, t]` with `g = s·a + t·b`.
pub(crate) fn extended_gcd<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<[Vec<E>; 3], Error> {
    let [long, short] = by_length(a, b);
    let mut result = match bezout_by_euclid(context, long, short) {
        Err(error @ Error::LeadingNotInvertible { .. }) => {
            past_zero_divisor(context, error, [long, short], true)
        }
        result => result,
    }?;
    if trimmed(a).len() < long.len() {
        result.swap(1, 2);
    }
    Ok(result)
}

pub(crate) fn resultant<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<E, Error> {
    match subresultants::resultant(context, a, b) {
        Err(error @ Error::LeadingNotInvertible { .. }) => context
            .composite_resultant([trimmed(a), trimmed(b)])
            .ok_or(error)?,
        result => result,
    }
}

/// The ring's own method, after Euclid's algorithm has failed with `error`.
#[cold]
fn past_zero_divisor<E: Element>(
    context: &impl PolyOps<E>,
    error: Error,
    [long, short]: [&[E]; 2],
    wants_cofactors: bool,
) -> Result<[Vec<E>; 3], Error> {
    let result = context
        .composite_gcd([long, short], wants_cofactors)
        .ok_or(error)?;
    if let Err(Error::NoMonicGcd { .. }) = result {
        // A zero divisor that leads an operand is the clearer cause.
        for operand in [short, long]
            .into_iter()
            .filter(|operand| !operand.is_empty())
        {
            inv_leading(context, operand)?;
        }
    }
    result
}

fn gcd_by_euclid<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<Vec<E>, Error> {
    let mut euclid = Euclid::new(context);
    let mut gcd = euclid.last_remainder(context, a, b)?;
    if let Some(&lead) = gcd.last()
        && let factor = euclid.checked_inverse(context, lead)?
        && factor != E::ONE
    {
        context.scale_assign(&mut gcd, factor);
    }
    fitted(gcd)
}

fn bezout_by_euclid<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<[Vec<E>; 3], Error> {
    if a.is_empty() {
        return Ok(Default::default());
    }
    let mut euclid = Euclid::new(context);
    let descent = euclid.descend(context, a, b, a.len() - 1)?;
    let factor = euclid.checked_inverse(context, descent.lead)?;
    let [mut s, mut t, ..] = descent.matrix;
    context.scale_assign(&mut s, factor);
    context.scale_assign(&mut t, factor);

    let degree = a.len() - 1 - descent.degrees;
    let mut gcd = E::zeroed(degree + 1)?;
    if degree > 0 {
        let mut term = E::zeroed(degree)?;
        context.mul_part(&mut gcd[..degree], Part::From(0), &s, a)?;
        context.mul_part(&mut term, Part::From(0), &t, b)?;
        context.add_assign(&mut gcd, &term);
    }
    gcd[degree] = E::ONE;
    Ok([gcd, fitted(s)?, fitted(t)?])
}
