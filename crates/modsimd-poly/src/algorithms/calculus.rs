//! The derivative, the integral, and the inverses of the integers that it divides by.

use modsimd_core::prime_factors;

use crate::algorithms::natural::{characteristic_within, rem_word};
use crate::algorithms::terms::invert_each;
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::trim::{trim, trimmed};
use crate::tuning::FEW_INTEGERS;

/// The longest integral whose products are faster in a scalar loop than as a slice.
const SCALAR_LEN: usize = 8;

/// The derivative of a reduced polynomial, trimmed.
pub(crate) fn derivative<E: Element>(context: &impl PolyOps<E>, f: &[E]) -> Result<Vec<E>, Error> {
    let f = f.get(1..).unwrap_or_default();
    let mut derivative = E::zeroed(f.len())?;
    context.count_from_one(&mut derivative);
    context.mul_assign(&mut derivative, f);
    trim(&mut derivative);
    Ok(derivative)
}

#[inline]
pub(crate) fn integral<E: Element>(context: &impl PolyOps<E>, f: &[E]) -> Result<Vec<E>, Error> {
    let f = trimmed(f);
    if f.is_empty() {
        return Ok(Vec::new());
    }
    let mut integral = E::zeroed(f.len() + 1)?;
    invert_integers(context, &mut integral[1..])?;
    if f.len() <= SCALAR_LEN {
        (integral[1..].iter_mut().zip(f)).for_each(|(x, &y)| *x = context.mul(*x, y));
    } else {
        context.mul_assign(&mut integral[1..], f);
    }
    Ok(integral)
}

/// `1/1, 1/2` and so on up to `1/last`.
pub(crate) fn integer_inverses<E: Element>(
    context: &impl PolyOps<E>,
    last: usize,
) -> Result<Vec<E>, Error> {
    // This is refused before any memory is taken.
    if let Some(2..) = characteristic_within(context, last) {
        return Err(first_without_inverse(context));
    }
    let mut inverses = E::zeroed(last)?;
    invert_integers(context, &mut inverses)?;
    Ok(inverses)
}

fn invert_integers<E: Element>(context: &impl PolyOps<E>, out: &mut [E]) -> Result<(), Error> {
    // Modulo 1 every inverse is the zero that `out` holds.
    if context.one() == E::ZERO || out.is_empty() {
        return Ok(());
    }
    if characteristic_within(context, out.len()).is_none() {
        let exist = if out.len() <= FEW_INTEGERS {
            context.invert_few_integers(out)
        } else {
            let mut integers = E::zeroed(out.len())?;
            context.count_from_one(&mut integers);
            invert_each(context, out, &integers)?
        };
        if exist.is_some() {
            return Ok(());
        }
    }
    Err(first_without_inverse(context))
}

/// The error for the least prime factor of the modulus. Past one word, that must be small.
fn first_without_inverse<E: Element>(context: &impl PolyOps<E>) -> Error {
    let least = match context.characteristic() {
        &[modulus] => prime_factors(modulus).min(),
        modulus => (2..).find(|&n| rem_word(modulus, n) == 0),
    };
    let integer = least.unwrap_or(1);
    Error::IntegerNotInvertible {
        index: integer as usize,
        integer,
    }
}
