//! Division with remainder. The quotient is a quotient of series, on the reversed top coefficients,
//! and the remainder takes one product with it.

pub(crate) mod remainder;

use modsimd_simd::internal::allocate::{collected, copied, reserve};

use crate::algorithms::division::remainder::{FEW_ROWS, sub_multiple};
use crate::algorithms::series::quotient::{divide_series, inv_from};
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::system::{System, Weights};
use crate::trim::{fitted, trim, trimmed};

/// The quotient and the remainder, both trimmed.
pub(crate) fn div_rem<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<[Vec<E>; 2], Error> {
    let a = trimmed(a);
    let b = trimmed(b);
    let lead_inverse = inv_leading(context, b)?;
    let (low, high) = a.split_at(a.len().min(b.len() - 1));
    let mut quotient = copied(high)?;
    let mut remainder = copied(low)?;
    if quotient.is_empty() {
        return Ok([quotient, fitted(remainder)?]);
    }
    if quotient.len().max(low.len()) <= context.most_unknowns() {
        by_terms(
            context,
            &mut quotient,
            &mut remainder,
            &b[..low.len()],
            lead_inverse,
        );
    } else {
        divide_top(context, &mut quotient, &b[..b.len() - 1], lead_inverse)?;
        sub_multiple(context, &mut remainder, high, &quotient, b)?;
    }
    Ok([quotient, fitted(remainder)?])
}

/// The quotient alone, trimmed.
pub(crate) fn quotient<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<Vec<E>, Error> {
    let mut quotient = Vec::new();
    quotient_into(context, &mut quotient, trimmed(a), trimmed(b))?;
    Ok(quotient)
}

/// The remainder alone, for a trimmed `a`.
pub(crate) fn remainder<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<Vec<E>, Error> {
    if a.len() < b.len() {
        return Ok(copied(a)?);
    }
    let [_, remainder] = div_rem(context, a, b)?;
    Ok(remainder)
}

/// The trimmed `f` divided by its leading coefficient.
pub(crate) fn make_monic<E: Element>(context: &impl PolyOps<E>, f: &[E]) -> Result<Vec<E>, Error> {
    let mut monic = copied(f)?;
    if f.last() != Some(&E::ONE) {
        context.scale_assign(&mut monic, inv_leading(context, f)?);
    }
    Ok(monic)
}

/// Replaces `a` by its remainder. `a` and `b` are trimmed, and so are the results.
pub(crate) fn divide<E: Element>(
    context: &mut impl PolyOps<E>,
    quotient: &mut Vec<E>,
    a: &mut Vec<E>,
    b: &[E],
) -> Result<(), Error> {
    let len = a.len().min(b.len().saturating_sub(1));
    if a.len() - len <= FEW_ROWS {
        // Nearly every division of Euclid's algorithm is this short, so it is plain long division.
        let lead_inverse = inv_leading(context, b)?;
        quotient.clear();
        reserve(quotient, FEW_ROWS)?;
        quotient.resize(a.len() - len, E::ZERO);
        for (i, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = context.mul(a[i + len], lead_inverse);
            if *digit != E::ZERO {
                context.sub_scaled(&mut a[i..], &b[..len], *digit);
            }
        }
    } else {
        quotient_into(context, quotient, a, b)?;
        let (low, high) = a.split_at_mut(len);
        sub_multiple(context, low, high, quotient, b)?;
    }
    a.truncate(len);
    trim(a);
    Ok(())
}

/// The inverse of the leading coefficient of a trimmed polynomial.
pub(crate) fn inv_leading<E: Element>(context: &impl PolyOps<E>, b: &[E]) -> Result<E, Error> {
    let &lead = b.last().ok_or(Error::DivisionByZero)?;
    let inverse = context.inv(lead);
    inverse.ok_or_else(|| Error::LeadingNotInvertible {
        coefficient: lead.low_word(),
    })
}

/// The `len` coefficients of the quotient of `x^(deg b + len - 1)` by `b`.
///
/// For `t` of at most `len` coefficients, the quotient of `t · x^(deg b)` by `b` is the product of
/// `t` and this reciprocal from coefficient `len - 1` up.
pub(crate) fn reciprocal<E: Element>(
    context: &mut impl PolyOps<E>,
    b: &[E],
    lead_inverse: E,
    len: usize,
) -> Result<Vec<E>, Error> {
    let reversed = collected(b.iter().rev().take(len).copied())?;
    let mut reciprocal = inv_from(context, &reversed, lead_inverse, len)?;
    reciprocal.reverse();
    Ok(reciprocal)
}

fn quotient_into<E: Element>(
    context: &mut impl PolyOps<E>,
    quotient: &mut Vec<E>,
    a: &[E],
    b: &[E],
) -> Result<(), Error> {
    let lead_inverse = inv_leading(context, b)?;
    let (lower, top) = (&b[..b.len() - 1], a.get(b.len() - 1..).unwrap_or_default());
    quotient.clear();
    reserve(quotient, top.len())?;
    quotient.extend_from_slice(top);
    divide_top(context, quotient, lower, lead_inverse)
}

/// Replaces `top` by the quotient of `top · x^(deg b)` by `b`. `lower` is `b` without its leading
/// coefficient.
pub(crate) fn divide_top<E: Element>(
    context: &mut impl PolyOps<E>,
    top: &mut [E],
    lower: &[E],
    lead_inverse: E,
) -> Result<(), Error> {
    let lower = &lower[(lower.len() + 1).saturating_sub(top.len().max(1))..];
    if top.len() <= context.most_unknowns() {
        by_terms(context, top, &mut [], lower, lead_inverse);
        return Ok(());
    }
    if lower.iter().all(|&x| x == E::ZERO) {
        context.scale_assign(top, lead_inverse);
        return Ok(());
    }
    // Read from the top, this is a quotient of series.
    let mut reversed = Vec::new();
    reserve(&mut reversed, lower.len() + 1)?;
    reversed.push(E::ZERO);
    reversed.extend(lower.iter().rev());
    top.reverse();
    divide_series(context, top, &reversed, lead_inverse)?;
    top.reverse();
    Ok(())
}

/// [`divide_top`] for a short quotient. `low` is empty, or the rest of the dividend, which becomes
/// the remainder.
#[inline]
fn by_terms<E: Element>(
    context: &impl PolyOps<E>,
    top: &mut [E],
    low: &mut [E],
    lower: &[E],
    lead_inverse: E,
) {
    let mut system = System {
        unknowns: top,
        rest: low,
        taps: lower,
        weights: Weights::Same(lead_inverse),
        is_reversed: true,
    };
    context.solve(&mut system);
}
