//! Division with remainder. The quotient comes from the top coefficients alone, and the remainder
//! from one product with it.

pub(crate) mod remainder;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{collected, copied, reserve};

use crate::coefficient::Coefficient;
use crate::context::Context;
use crate::division::remainder::{FEW_ROWS, sub_multiple};
use crate::error::Error;
use crate::ring::Ring;
use crate::series;
use crate::series::triangular::{System, Weights, most_unknowns};
use crate::trim::{fitted, trim, trimmed};

impl<W: Coefficient> Ring<W> {
    /// The quotient and the remainder of `a` by `b`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.div_rem(&[3, 2, 1], &[1, 1])?, (vec![1, 1], vec![2]));
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`], or [`Error::LeadingNotInvertible`]: without that inverse no
    /// remainder is unique, however short `a` is.
    pub fn div_rem(&self, a: &[W], b: &[W]) -> Result<(Vec<W>, Vec<W>), Error> {
        self.binary(W::compiled().div_rem, a, b).map(Into::into)
    }
}

/// The quotient and the remainder, both trimmed.
pub(crate) fn div_rem<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<[Vec<W>; 2], Error> {
    let a = trimmed(a);
    let b = trimmed(b);
    let lead_inverse = inv_leading(context, b)?;
    let (low, high) = a.split_at(a.len().min(b.len() - 1));
    let mut quotient = copied(high)?;
    let mut remainder = copied(low)?;
    if quotient.is_empty() {
        return Ok([quotient, fitted(remainder)?]);
    }
    if quotient.len().max(low.len()) <= most_unknowns(context) {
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
pub(crate) fn quotient<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<Vec<W>, Error> {
    let mut quotient = Vec::new();
    quotient_into(context, &mut quotient, trimmed(a), trimmed(b))?;
    Ok(quotient)
}

/// Replaces `a` by its remainder. `a` and `b` are trimmed, and so are the results.
pub(crate) fn divide<W: IntLane>(
    context: &mut Context<W>,
    quotient: &mut Vec<W>,
    a: &mut Vec<W>,
    b: &[W],
) -> Result<(), Error> {
    let len = a.len().min(b.len().saturating_sub(1));
    if a.len() - len <= FEW_ROWS {
        // Nearly every division of Euclid's algorithm is this short, so it takes the direct way.
        let lead_inverse = inv_leading(context, b)?;
        quotient.clear();
        reserve(quotient, FEW_ROWS)?;
        quotient.resize(a.len() - len, W::ZERO);
        for (i, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = context.modulus().mul(a[i + len], lead_inverse);
            if *digit != W::ZERO {
                context.base.sub_scaled(&mut a[i..], &b[..len], *digit);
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
pub(crate) fn inv_leading<W: IntLane>(context: &Context<W>, b: &[W]) -> Result<W, Error> {
    let &lead = b.last().ok_or(Error::DivisionByZero)?;
    let inverse = context.modulus().inv(lead);
    inverse.map_err(|_| Error::LeadingNotInvertible {
        coefficient: lead.to_u64(),
    })
}

/// The `len` coefficients of the quotient of `x^(deg b + len - 1)` by `b`.
///
/// For `t` of at most `len` coefficients, the quotient of `t · x^(deg b)` by `b` is the product of
/// `t` and this reciprocal from coefficient `len - 1` up.
pub(crate) fn reciprocal<W: IntLane>(
    context: &mut Context<W>,
    b: &[W],
    lead_inverse: W,
    len: usize,
) -> Result<Vec<W>, Error> {
    let reversed = collected(b.iter().rev().take(len).copied())?;
    let mut reciprocal = series::quotient::inv_from(context, &reversed, lead_inverse, len)?;
    reciprocal.reverse();
    Ok(reciprocal)
}

fn quotient_into<W: IntLane>(
    context: &mut Context<W>,
    quotient: &mut Vec<W>,
    a: &[W],
    b: &[W],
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
pub(crate) fn divide_top<W: IntLane>(
    context: &mut Context<W>,
    top: &mut [W],
    lower: &[W],
    lead_inverse: W,
) -> Result<(), Error> {
    let lower = &lower[(lower.len() + 1).saturating_sub(top.len().max(1))..];
    if top.len() <= most_unknowns(context) {
        by_terms(context, top, &mut [], lower, lead_inverse);
        return Ok(());
    }
    if lower.iter().all(|&x| x == W::ZERO) {
        context.base.slices.scale_assign(top, lead_inverse);
        return Ok(());
    }
    // Read from the top, this is a quotient of series.
    let mut reversed = Vec::new();
    reserve(&mut reversed, lower.len() + 1)?;
    reversed.push(W::ZERO);
    reversed.extend(lower.iter().rev());
    top.reverse();
    series::quotient::divide(context, top, &reversed, lead_inverse)?;
    top.reverse();
    Ok(())
}

/// [`divide_top`] for a short quotient. `low` is empty, or the rest of the dividend, which becomes
/// the remainder.
#[inline]
fn by_terms<W: IntLane>(
    context: &Context<W>,
    top: &mut [W],
    low: &mut [W],
    lower: &[W],
    lead_inverse: W,
) {
    let mut system = System {
        unknowns: top,
        rest: low,
        taps: lower,
        weights: Weights::Same(lead_inverse),
        is_reversed: true,
    };
    system.solve(context.base);
}
