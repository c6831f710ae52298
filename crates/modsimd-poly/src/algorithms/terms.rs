//! Small operations on coefficients and lists that several algorithms share.

use modsimd_simd::internal::allocate::{copied, grow, probe, reserve};

use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::trim::{low, trim};

/// The most values that are inverted by a scalar loop rather than on whole slices.
const SCALAR_INVERSES: usize = 12;

/// A job that needs less memory than this fails soon enough without [`check_room`].
pub(crate) const PROBED_BYTES: usize = 16 << 20;

/// `1, x, x²` and so on, `len` of them.
pub(crate) fn powers<E: Element>(
    context: &impl PolyOps<E>,
    x: E,
    len: usize,
) -> Result<Vec<E>, Error> {
    let mut powers = E::zeroed(len)?;
    if let Some(first) = powers.first_mut() {
        *first = context.one();
    }
    let mut known = 1;
    let mut factor = x;
    while known < len {
        let (old, new) = powers.split_at_mut(known);
        let count = new.len().min(known);
        context.scale_into(&mut new[..count], &old[..count], factor);
        factor = context.mul(factor, factor);
        known += count;
    }
    Ok(powers)
}

/// Montgomery's batch inversion: the inverse of each value, or `None` if one has none. It takes one
/// inversion, and three products for each value.
pub(crate) fn inverses<E: Element>(
    context: &impl PolyOps<E>,
    values: &[E],
) -> Result<Option<Vec<E>>, Error> {
    let mut inverses = E::zeroed(values.len())?;
    Ok(invert_each(context, &mut inverses, values)?.map(|()| inverses))
}

/// [`inverses`] into `out`.
pub(crate) fn invert_each<E: Element>(
    context: &impl PolyOps<E>,
    out: &mut [E],
    values: &[E],
) -> Result<Option<()>, Error> {
    // Each level of pairs takes half the room of the last, rounded up.
    let levels = (values.len() / SCALAR_INVERSES + 1).ilog2() as usize + 1;
    let mut spare = E::zeroed(if values.len() > SCALAR_INVERSES {
        values.len() + levels
    } else {
        0
    })?;
    Ok(invert_into(context, out, values, &mut spare))
}

/// [`inverses`] with `spare` memory, for which twice the values is always enough. It inverts the
/// products of pairs, and then takes `1/x = y/(xy)` and `1/y = x/(xy)`.
pub(crate) fn invert_into<E: Element>(
    context: &impl PolyOps<E>,
    out: &mut [E],
    values: &[E],
    spare: &mut [E],
) -> Option<()> {
    if values.len() <= SCALAR_INVERSES {
        // 1/v[i] = (v[0]···v[i-1]) / (v[0]···v[i]).
        let mut product = context.one();
        for (out, &value) in out.iter_mut().zip(values) {
            *out = product;
            product = context.mul(product, value);
        }
        let mut inverse = context.inv(product)?;
        for (out, &value) in out.iter_mut().zip(values).rev() {
            *out = context.mul(*out, inverse);
            inverse = context.mul(inverse, value);
        }
        return Some(());
    }
    // The middle one of an odd number of values is paired with 1.
    let pairs = values.len() / 2;
    let (low, high) = values.split_at(values.len() - pairs);
    let (out_low, out_high) = out.split_at_mut(low.len());
    let (products, spare) = spare.split_at_mut(low.len());
    products[low.len() - 1] = low[low.len() - 1];
    context.mul_into(&mut products[..pairs], &low[..pairs], high);
    invert_into(context, out_low, products, spare)?;
    context.mul_into(out_high, &out_low[..pairs], &low[..pairs]);
    context.mul_assign(&mut out_low[..pairs], high);
    Some(())
}

/// Exactly `len` coefficients of `a`.
pub(crate) fn padded<E: Element>(a: &[E], len: usize) -> Result<Vec<E>, Error> {
    let mut padded = E::zeroed(len)?;
    let a = low(a, len);
    padded[..a.len()].copy_from_slice(a);
    Ok(padded)
}

pub(crate) fn constant<E: Element>(a: &[E]) -> E {
    a.first().copied().unwrap_or(E::ZERO)
}

pub(crate) fn check_constant<E: Element>(a: &[E], expected: E) -> Result<(), Error> {
    if constant(a) == expected {
        return Ok(());
    }
    Err(Error::WrongConstant {
        expected: expected.low_word(),
        found: constant(a).low_word(),
    })
}

/// The degree of the lowest term, or `None` for zero.
pub(crate) fn valuation<E: Element>(a: &[E]) -> Option<usize> {
    a.iter().position(|&x| x != E::ZERO)
}

/// `f(point)`, by Horner's rule.
pub(crate) fn horner_value<E: Element>(context: &impl PolyOps<E>, f: &[E], point: E) -> E {
    (f.iter().rev()).fold(E::ZERO, |value, &c| {
        context.add(context.mul(value, point), c)
    })
}

/// `a - b`, trimmed.
pub(crate) fn difference<E: Element>(
    context: &impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<Vec<E>, Error> {
    let mut difference = copied(a)?;
    grow(&mut difference, b.len())?;
    context.sub_assign(&mut difference, b);
    trim(&mut difference);
    Ok(difference)
}

/// `acc += a`, trimmed.
pub(crate) fn add_trimmed<E: Element>(
    context: &impl PolyOps<E>,
    acc: &mut Vec<E>,
    a: &[E],
) -> Result<(), Error> {
    grow(acc, a.len())?;
    context.add_assign(acc, a);
    trim(acc);
    Ok(())
}

/// `list.push(item)`, which fails instead of aborting.
pub(crate) fn push<T>(list: &mut Vec<T>, item: T) -> Result<(), Error> {
    reserve(list, list.len() + 1)?;
    list.push(item);
    Ok(())
}

/// Fails at once if `len` coefficients cannot be had, for a job that would take them bit by bit.
pub(crate) fn check_room<E>(len: usize) -> Result<(), Error> {
    let bytes = len.saturating_mul(size_of::<E>());
    if bytes >= PROBED_BYTES {
        probe(bytes)?;
    }
    Ok(())
}
