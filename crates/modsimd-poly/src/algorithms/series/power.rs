//! The power of a series: by squaring, or as `exp(exponent · log a)`.

use modsimd_simd::internal::allocate::copied;

use crate::algorithms::calculus::integer_inverses;
use crate::algorithms::natural::residue_of;
use crate::algorithms::series::exponential::{solve_ode, theta};
use crate::algorithms::series::quotient::divide_series;
use crate::algorithms::terms::valuation;
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::part::{Part, product_len};
use crate::trim::{low, trim, trimmed};

/// A logarithm and an exponential cost about as much as this many squarings with their products.
const SQUARINGS: u32 = 4;

pub(crate) fn pow<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    exponent: u128,
    len: usize,
) -> Result<Vec<E>, Error> {
    let mut power = E::zeroed(len)?;
    let zeros = valuation(a).unwrap_or(len);
    let shift = exponent.saturating_mul(zeros as u128);
    if shift >= len as u128 {
        return Ok(power);
    }
    let out = &mut power[shift as usize..];
    if exponent == 0 {
        out[0] = context.one();
        return Ok(power);
    }
    let a = trimmed(low(&a[zeros..], out.len()));
    // Squarings are cheap until the power reaches the full length.
    let overshoot = exponent.saturating_mul(a.len() as u128 - 1) / out.len() as u128;
    if overshoot >> SQUARINGS == 0 || !by_exponential(context, out, a, exponent)? {
        by_squaring(context, out, a, exponent)?;
    }
    Ok(power)
}

/// Solves `θf = exponent · (θa / a) · f`. Returns `false` if an inverse is missing.
fn by_exponential<E: Element>(
    context: &mut impl PolyOps<E>,
    out: &mut [E],
    a: &[E],
    exponent: u128,
) -> Result<bool, Error> {
    let (first, inverses) = match (context.inv(a[0]), integer_inverses(context, out.len() - 1)) {
        (Some(first), Ok(inverses)) => (first, inverses),
        _ => return Ok(false),
    };
    let mut rate = theta(context, a, out.len())?;
    divide_series(context, &mut rate[1..], a, first)?;
    let residue = residue_of(
        context,
        [(exponent >> 64) as u64, exponent as u64].into_iter(),
    );
    context.scale_assign(&mut rate, context.neg(residue));
    out[0] = E::ONE;
    solve_ode(context, out, &rate, &inverses)?;
    context.scale_assign(out, context.pow(a[0], exponent));
    Ok(true)
}

fn by_squaring<E: Element>(
    context: &mut impl PolyOps<E>,
    out: &mut [E],
    a: &[E],
    exponent: u128,
) -> Result<(), Error> {
    let mut mul = |x: &[E], y: &[E]| -> Result<Vec<E>, Error> {
        let mut product = E::zeroed(product_len(x.len(), y.len()).min(out.len()))?;
        context.mul_part(&mut product, Part::From(0), x, y)?;
        trim(&mut product);
        Ok(product)
    };
    let mut power = copied(a)?;
    for bit in (0..exponent.ilog2()).rev() {
        power = mul(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = mul(&power, a)?;
        }
    }
    out[..power.len()].copy_from_slice(&power);
    Ok(())
}
