//! Subtracting the product of a quotient and its divisor.

use modsimd_simd::internal::allocate::grow;

use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::part::{Part, product_len};
use crate::trim::{low, trim, trimmed};

/// The longest product that is summed in a scalar loop.
const SCALAR_LEN: usize = 10;
/// A quotient this short is always subtracted one scaled row at a time.
pub(super) const FEW_ROWS: usize = 4;
/// A quotient below the first length is subtracted by rows too, if they have the second length.
const LONG_ROWS: [usize; 2] = [32, 128];

/// `acc -= q · b`, trimmed.
pub(crate) fn sub_product<E: Element>(
    context: &mut impl PolyOps<E>,
    acc: &mut Vec<E>,
    q: &[E],
    b: &[E],
) -> Result<(), Error> {
    grow(acc, product_len(q.len(), b.len()))?;
    sub_low_product(context, acc, q, b)?;
    trim(acc);
    Ok(())
}

/// Subtracts from `rest` as many coefficients of `q · b`, whose other coefficients are `high`.
pub(crate) fn sub_multiple<E: Element>(
    context: &mut impl PolyOps<E>,
    rest: &mut [E],
    high: &[E],
    q: &[E],
    b: &[E],
) -> Result<(), Error> {
    let len = rest.len();
    let low_b = trimmed(low(b, len));
    let low_q = low(q, len);
    if low_q.len().min(low_b.len()) < context.thresholds().wrapped_remainder {
        return sub_low_product(context, rest, low_q, low_b);
    }
    // The high part of `q · b` is known, so a cyclic product gives the rest. If its period is a little
    // below the length, a short low product separates the coefficients that overlap.
    let period = (len - len / 4).next_power_of_two();
    let overlap = len.saturating_sub(period);
    if period + 2 * overlap >= low_q.len() + low_b.len() || q.len() > 8 * len {
        return sub_low_product(context, rest, low_q, low_b);
    }

    let mut product = E::zeroed(period + overlap)?;
    let (wrapped, above) = product.split_at_mut(period);
    context.mul_part(wrapped, Part::Cyclic(period), q, b)?;
    let offset = len % period;
    let (first, later) = high.split_at(high.len().min(period - offset));
    context.sub_assign(&mut wrapped[offset..], first);
    for chunk in later.chunks(period) {
        context.sub_assign(wrapped, chunk);
    }
    above.copy_from_slice(&wrapped[..overlap]);
    context.mul_part(&mut wrapped[..overlap], Part::From(0), q, b)?;
    context.sub_assign(above, wrapped);
    context.sub_assign(rest, &product);
    Ok(())
}

/// `acc -= q · b` modulo `x^acc.len()`, where neither factor is longer than `acc`, or one is zero.
fn sub_low_product<E: Element>(
    context: &mut impl PolyOps<E>,
    acc: &mut [E],
    q: &[E],
    b: &[E],
) -> Result<(), Error> {
    let (short, long) = if q.len() < b.len() { (q, b) } else { (b, q) };
    let len = acc.len().min(product_len(q.len(), b.len()));
    let acc = &mut acc[..len];
    if len <= SCALAR_LEN {
        for (i, x) in acc.iter_mut().enumerate() {
            let first = (i + 1).saturating_sub(long.len());
            let end = (i + 1).min(short.len());
            let term = context.middle_term(&short[first..end], &long[i + 1 - end..=i - first]);
            *x = context.sub(*x, term);
        }
    } else if short.len() <= FEW_ROWS || (short.len() < LONG_ROWS[0] && len >= LONG_ROWS[1]) {
        for (i, &factor) in short.iter().enumerate() {
            context.sub_scaled(&mut acc[i..], low(long, len - i), factor);
        }
    } else {
        let mut product = E::zeroed(len)?;
        context.mul_part(&mut product, Part::From(0), q, b)?;
        context.sub_assign(acc, &product);
    }
    Ok(())
}
