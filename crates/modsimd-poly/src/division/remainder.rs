//! Subtracting the product of a quotient and its divisor.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{grow, zeroed};

use crate::context::Context;
use crate::error::Error;
use crate::part::{Part, product_len};
use crate::series;
use crate::terms::middle_term;
use crate::trim::{trim, trimmed};

/// The longest product that is summed on words.
const SCALAR_LEN: usize = 10;
/// A quotient this short is always subtracted one scaled row at a time.
pub(super) const FEW_ROWS: usize = 4;
/// A quotient below the first length is subtracted by rows too, if they have the second length.
const LONG_ROWS: [usize; 2] = [32, 128];

/// `acc -= q · b`, trimmed.
pub(crate) fn sub_product<W: IntLane>(
    context: &mut Context<W>,
    acc: &mut Vec<W>,
    q: &[W],
    b: &[W],
) -> Result<(), Error> {
    grow(acc, product_len(q.len(), b.len()))?;
    sub_low_product(context, acc, q, b)?;
    trim(acc);
    Ok(())
}

/// Subtracts from `low` as many coefficients of `q · b`, whose other coefficients are `high`.
pub(crate) fn sub_multiple<W: IntLane>(
    context: &mut Context<W>,
    low: &mut [W],
    high: &[W],
    q: &[W],
    b: &[W],
) -> Result<(), Error> {
    let len = low.len();
    let low_b = trimmed(series::low(b, len));
    let low_q = series::low(q, len);
    if low_q.len().min(low_b.len()) < context.base.tuning.wrapped_remainder {
        return sub_low_product(context, low, low_q, low_b);
    }
    // A period a little below the length leaves a short low product to sort out the overlap.
    let period = (len - len / 4).next_power_of_two();
    let overlap = len.saturating_sub(period);
    if period + 2 * overlap >= low_q.len() + low_b.len() || q.len() > 8 * len {
        return sub_low_product(context, low, low_q, low_b);
    }

    let mut product = zeroed(period + overlap)?;
    let (wrapped, above) = product.split_at_mut(period);
    context.mul_part(wrapped, Part::Cyclic(period), q, b)?;
    let offset = len % period;
    let (first, later) = high.split_at(high.len().min(period - offset));
    context.base.sub_assign(&mut wrapped[offset..], first);
    for chunk in later.chunks(period) {
        context.base.sub_assign(wrapped, chunk);
    }
    above.copy_from_slice(&wrapped[..overlap]);
    context.mul_part(&mut wrapped[..overlap], Part::From(0), q, b)?;
    context.base.sub_assign(above, wrapped);
    context.base.sub_assign(low, &product);
    Ok(())
}

/// `acc -= q · b` modulo `x^acc.len()`, where neither factor is longer than `acc`, or one is zero.
fn sub_low_product<W: IntLane>(
    context: &mut Context<W>,
    acc: &mut [W],
    q: &[W],
    b: &[W],
) -> Result<(), Error> {
    let base = context.base;
    let (short, long) = if q.len() < b.len() { (q, b) } else { (b, q) };
    let len = acc.len().min(product_len(q.len(), b.len()));
    let acc = &mut acc[..len];
    if len <= SCALAR_LEN {
        for (i, x) in acc.iter_mut().enumerate() {
            let first = (i + 1).saturating_sub(long.len());
            let end = (i + 1).min(short.len());
            let term = middle_term(
                &base.modulus,
                &short[first..end],
                &long[i + 1 - end..=i - first],
            );
            *x = base.modulus.sub(*x, term);
        }
    } else if short.len() <= FEW_ROWS || (short.len() < LONG_ROWS[0] && len >= LONG_ROWS[1]) {
        for (i, &factor) in short.iter().enumerate() {
            base.sub_scaled(&mut acc[i..], series::low(long, len - i), factor);
        }
    } else {
        let mut product = zeroed(len)?;
        context.mul_part(&mut product, Part::From(0), q, b)?;
        base.sub_assign(acc, &product);
    }
    Ok(())
}
