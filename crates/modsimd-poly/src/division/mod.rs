//! Division with remainder.

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::part::Part;
use crate::series;
use crate::trim::{trim, trimmed};
use modsimd_simd::internal::allocate::{collected, copied, grow, zeroed};

/// The quotient and the remainder, both trimmed.
pub(crate) fn div_rem<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<[Vec<W>; 2], Error> {
    let (mut quotient, mut remainder) = (Vec::new(), copied(trimmed(a))?);
    divide(context, &mut quotient, &mut remainder, trimmed(b))?;
    remainder.shrink_to_fit();
    Ok([quotient, remainder])
}

/// Replaces `a` by its remainder. `a` and `b` are trimmed, and so are the results.
pub(crate) fn divide<W: IntLane>(
    context: &mut Context<W>,
    quotient: &mut Vec<W>,
    a: &mut Vec<W>,
    b: &[W],
) -> Result<(), Error> {
    let lead_inverse = inv_leading(context, b)?;
    let degree = b.len() - 1;
    quotient.clear();
    grow(quotient, a.len().saturating_sub(degree))?;
    if quotient.len() < context.base.tuning.newton_quotient {
        for (i, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = context.modulus().mul(a[i + degree], lead_inverse);
            context.base.sub_scaled(&mut a[i..], &b[..degree], *digit);
        }
    } else {
        divide_by_blocks(context, quotient, a, b, lead_inverse)?;
    }
    a.truncate(degree);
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
    let mut reciprocal = series::inv_from(context, &reversed, lead_inverse, len)?;
    reciprocal.reverse();
    Ok(reciprocal)
}

/// Newton's division as long division whose digits are blocks of about half the divisor's length.
/// That halves the reciprocal, and both factors of every step are prepared once.
fn divide_by_blocks<W: IntLane>(
    context: &mut Context<W>,
    quotient: &mut [W],
    a: &mut [W],
    b: &[W],
    lead_inverse: W,
) -> Result<(), Error> {
    let degree = b.len() - 1;
    let blocks =
        (quotient.len() + degree / 4) / (degree / 2).max(context.base.tuning.quotient_block);
    let block = quotient.len().div_ceil(blocks.max(1));
    let reciprocal = reciprocal(context, b, lead_inverse, block)?;
    let high = Part::From(block - 1);
    let reciprocal = context.prepare(block, high, block, &reciprocal)?;

    // A remainder is shorter than `period`, so it can be found modulo x^period - 1.
    let period = degree.next_power_of_two();
    let wraps = block <= degree && period < degree + block;
    let low = if wraps {
        Part::Cyclic(period)
    } else {
        Part::From(0)
    };
    let divisor = context.prepare(degree, low, block, b)?;

    let mut product = zeroed(degree)?;
    for (i, digit) in quotient.chunks_mut(block).enumerate().rev() {
        let rest = &mut a[i * block..][..degree + digit.len()];
        context.mul_prepared(digit, high, &rest[degree..], &reciprocal)?;
        context.mul_prepared(&mut product, low, digit, &divisor)?;
        if wraps && rest.len() > period {
            let (rest, wrapped) = rest.split_at_mut(period);
            context.base.add_assign(rest, wrapped);
        }
        context.base.sub_assign(rest, &product);
    }
    Ok(())
}
