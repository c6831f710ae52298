//! What the remainder sequence yields: gcd, Bézout cofactors and resultant.

mod euclid;

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::division::inv_leading;
use crate::error::Error;
use crate::gcd::euclid::Euclid;
use crate::trim::trimmed;

/// The monic gcd; empty if both operands are zero.
pub(crate) fn gcd<W: IntLane>(context: &mut Context<W>, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
    let mut gcd = Euclid::new(context).last_remainder(a, b, None)?;
    if !gcd.is_empty() {
        let factor = inv_leading(context, &gcd)?;
        context.base.slices.scale_assign(&mut gcd, factor);
    }
    Ok(gcd)
}

/// `[g, s, t]` with `g = s·a + t·b`.
pub(crate) fn extended_gcd<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<[Vec<W>; 3], Error> {
    let mut euclid = Euclid::new(context);
    let mut cofactors = euclid.identity()?;
    let gcd = euclid.last_remainder(a, b, Some(&mut cofactors))?;
    if gcd.is_empty() {
        return Ok(Default::default());
    }
    let factor = inv_leading(context, &gcd)?;
    let [s, t, ..] = cofactors;
    Ok([gcd, s, t].map(|mut result| {
        context.base.slices.scale_assign(&mut result, factor);
        result
    }))
}

/// Follows `res(a, b) = (-1)^(deg a · deg b) · lead(b)^(deg a - deg r) · res(b, r)`, where `r` is
/// `a mod b`, down the sequence.
pub(crate) fn resultant<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<W, Error> {
    let modulus = context.modulus();
    let (a, b) = (trimmed(a), trimmed(b));
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let mut degree = match short {
        [] => return Ok(W::ZERO),
        &[constant] => return Ok(modulus.pow(constant, u128::from(long.len() as u64 - 1))),
        _ => long.len() - 1,
    };

    let mut euclid = Euclid::new(context);
    euclid.divisions = Some(Vec::new());
    if euclid.last_remainder(long, short, None)?.len() > 1 {
        return Ok(W::ZERO);
    }
    let divisions = euclid.divisions.unwrap_or_default();

    let mut negative = a.len() < b.len() && a.len() % 2 == 0 && b.len() % 2 == 0;
    let mut resultant = modulus.one();
    for (i, division) in divisions.iter().enumerate() {
        let next = degree - division.quotient_degree;
        let next_drop = divisions.get(i + 1).map_or(0, |d| d.quotient_degree);
        let exponent = (division.quotient_degree + next_drop) as u64;
        resultant = modulus.mul(
            resultant,
            modulus.pow(division.divisor_lead, u128::from(exponent)),
        );
        negative ^= degree & next & 1 == 1;
        degree = next;
    }
    Ok(if negative {
        modulus.neg(resultant)
    } else {
        resultant
    })
}
