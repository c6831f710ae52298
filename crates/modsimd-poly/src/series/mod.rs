//! The inverse of a power series, by Newton's iteration.

use modsimd_simd::IntLane;

use crate::algorithms::engine::Engine;
use crate::error::Error;
use crate::part::Part;
use crate::thresholds::NEWTON_SERIES;
use modsimd_simd::internal::allocate::zeroed;

/// `1 / a` modulo `x^len`.
pub(crate) fn inv<W: IntLane>(
    engine: &mut Engine<W>,
    a: &[W],
    len: usize,
) -> Result<Vec<W>, Error> {
    if len == 0 {
        return Ok(Vec::new());
    }
    let constant = a.first().copied().unwrap_or(W::ZERO);
    let first = engine.context.modulus().inv(constant);
    let first = first.map_err(|_| Error::ConstantNotInvertible {
        coefficient: constant.to_u64(),
    })?;
    inv_from(engine, a, first, len)
}

/// [`inv`] for `len > 0`, given its first coefficient.
pub(crate) fn inv_from<W: IntLane>(
    engine: &mut Engine<W>,
    a: &[W],
    first: W,
    len: usize,
) -> Result<Vec<W>, Error> {
    let mut inverse = zeroed(len)?;
    inverse[0] = first;
    extend(engine, &mut inverse, a, &mut zeroed(len / 2)?)?;
    Ok(inverse)
}

/// Fills `inverse` past its first coefficient.
fn extend<W: IntLane>(
    engine: &mut Engine<W>,
    inverse: &mut [W],
    a: &[W],
    error: &mut [W],
) -> Result<(), Error> {
    let len = inverse.len();
    let a = &a[..a.len().min(len)];
    if len <= NEWTON_SERIES {
        let modulus = engine.context.modulus();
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
    extend(engine, known, a, error)?;
    let error = &mut error[..new.len()];
    let known = engine.prepare(new.len(), Part::From(k), a.len().max(k), known)?;
    engine.mul_prepared(error, Part::From(k), a, &known)?;
    engine.context.base.slices.neg_assign(error);
    engine.mul_prepared(new, Part::From(0), error, &known)
}
