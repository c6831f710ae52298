//! Quotient rings: residues modulo a fixed polynomial. Operands and results are trimmed.

pub(super) mod brent_kung;
pub(crate) mod divisor;
pub(super) mod power;
mod sparse;

use modsimd_simd::internal::allocate::copied;

use crate::algorithms::gcd::extended_gcd;
use crate::algorithms::quotient::brent_kung::BrentKung;
use crate::algorithms::quotient::divisor::PolyDivisor;
use crate::algorithms::terms::{constant, horner_value};
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::trim::fitted;

pub(crate) fn residue<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
    a: &[E],
) -> Result<Vec<E>, Error> {
    let mut residue = copied(a)?;
    divisor.reduce(context, &mut residue)?;
    fitted(residue)
}

pub(crate) fn mul<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
    a: &[E],
    b: &[E],
) -> Result<Vec<E>, Error> {
    let mut product = Vec::new();
    if a.len().max(b.len()) <= divisor.degree() {
        divisor.mul(context, &mut product, a, b)?;
    } else {
        let [a, b] = [residue(context, divisor, a)?, residue(context, divisor, b)?];
        divisor.mul(context, &mut product, &a, &b)?;
    }
    fitted(product)
}

pub(crate) fn pow<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
    a: &[E],
    exponent: &[u64],
) -> Result<Vec<E>, Error> {
    let a = residue(context, divisor, a)?;
    power::pow_mod(context, divisor, &a, exponent)
}

pub(crate) fn inv<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
    a: &[E],
) -> Result<Vec<E>, Error> {
    let a = residue(context, divisor, a)?;
    let [gcd, _, inverse] = extended_gcd(context, divisor.polynomial(), &a)?;
    match gcd.len() - 1 {
        0 => Ok(inverse),
        degree => Err(Error::ResidueNotInvertible { degree }),
    }
}

pub(crate) fn compose<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
    f: &[E],
    g: &[E],
) -> Result<Vec<E>, Error> {
    let g = residue(context, divisor, g)?;
    if f.len() > 1 && g.len() > 1 {
        return BrentKung::new(context, divisor, &g, f.len(), 1)?.apply(context, divisor, f);
    }
    // One of the two is constant, and so is the result.
    residue(context, divisor, &[horner_value(context, f, constant(&g))])
}
