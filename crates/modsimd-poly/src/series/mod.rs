//! The inverse of a power series, by Newton's iteration.

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::part::Part;
use modsimd_simd::internal::allocate::zeroed;

/// `1 / a` modulo `x^len`.
pub(crate) fn inv<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    len: usize,
) -> Result<Vec<W>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    let constant = a.first().copied().unwrap_or(W::ZERO);
    let first = context.modulus().inv(constant);
    let first = first.map_err(|_| Error::ConstantNotInvertible {
        coefficient: constant.to_u64(),
    })?;
    inv_from(context, a, first, len)
}

/// [`inv`] for `len > 0`, given its first coefficient.
pub(crate) fn inv_from<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    first: W,
    len: usize,
) -> Result<Vec<W>, Error> {
    let mut inverse = zeroed(len)?;
    inverse[0] = first;
    extend(context, &mut inverse, a, &mut zeroed(len / 2)?)?;
    Ok(inverse)
}

/// Fills `inverse` past its first coefficient.
fn extend<W: IntLane>(
    context: &mut Context<W>,
    inverse: &mut [W],
    a: &[W],
    error: &mut [W],
) -> Result<(), Error> {
    let len = inverse.len();
    let a = &a[..a.len().min(len)];
    if len <= context.base.tuning.newton_series {
        let modulus = context.modulus();
        let factor = modulus.neg(inverse[0]);
        for i in 1..len {
            let terms = a.iter().skip(1).zip(inverse[..i].iter().rev());
            let sum = terms.fold(W::ZERO, |sum, (&x, &y)| modulus.add(sum, modulus.mul(x, y)));
            inverse[i] = modulus.mul(sum, factor);
        }
        return Ok(());
    }

    // If a·g = 1 + x^k·e, then 1/a = g - x^k·g·e modulo x^2k.
    let k = len.div_ceil(2);
    let (known, new) = inverse.split_at_mut(k);
    extend(context, known, a, error)?;
    let error = &mut error[..new.len()];
    let known = context.prepare(new.len(), Part::From(k), a.len().max(k), known)?;
    context.mul_prepared(error, Part::From(k), a, &known)?;
    context.base.slices.neg_assign(error);
    context.mul_prepared(new, Part::From(0), error, &known)
}
