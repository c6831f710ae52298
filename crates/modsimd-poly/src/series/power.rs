//! The power of a series.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{copied, zeroed};

use crate::calculus::integral::integer_inverses;
use crate::context::Context;
use crate::error::Error;
use crate::part::{Part, product_len};
use crate::series::exponential::{solve, theta};
use crate::series::quotient::divide;
use crate::series::{low, valuation};
use crate::trim::{trim, trimmed};

/// A logarithm and an exponential cost about as much as this many squarings with their products.
const SQUARINGS: u32 = 4;

pub(crate) fn pow<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    exponent: u128,
    len: usize,
) -> Result<Vec<W>, Error> {
    let mut power = zeroed(len)?;
    let zeros = valuation(a).unwrap_or(len);
    let shift = exponent.saturating_mul(zeros as u128);
    if shift >= len as u128 {
        return Ok(power);
    }
    let out = &mut power[shift as usize..];
    if exponent == 0 {
        out[0] = context.modulus().one();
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
fn by_exponential<W: IntLane>(
    context: &mut Context<W>,
    out: &mut [W],
    a: &[W],
    exponent: u128,
) -> Result<bool, Error> {
    let base = context.base;
    let modulus = base.modulus;
    let (first, inverses) = match (modulus.inv(a[0]), integer_inverses(base, out.len() - 1)) {
        (Ok(first), Ok(inverses)) => (first, inverses),
        _ => return Ok(false),
    };
    let mut rate = theta(base, a, out.len())?;
    divide(context, &mut rate[1..], a, first)?;
    let residue = W::from_u128(exponent % (modulus.max_residue().to_u128() + 1));
    base.slices.scale_assign(&mut rate, residue);
    out[0] = W::ONE;
    solve(context, out, &rate, &inverses)?;
    base.slices.scale_assign(out, modulus.pow(a[0], exponent));
    Ok(true)
}

fn by_squaring<W: IntLane>(
    context: &mut Context<W>,
    out: &mut [W],
    a: &[W],
    exponent: u128,
) -> Result<(), Error> {
    let mut mul = |x: &[W], y: &[W]| -> Result<Vec<W>, Error> {
        let mut product = zeroed(product_len(x.len(), y.len()).min(out.len()))?;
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
