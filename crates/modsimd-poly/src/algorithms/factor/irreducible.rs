//! The test for irreducibility: Ben-Or's for small factors, then Rabin's.

use std::mem;

use modsimd_core::prime_factors;
use modsimd_simd::internal::allocate::copied;

use crate::algorithms::calculus::derivative;
use crate::algorithms::factor::frobenius::{Frobenius, image_of_x, minus_x, orbit, x};
use crate::algorithms::gcd::gcd;
use crate::algorithms::natural::bit_len;
use crate::algorithms::quotient::divisor::PolyDivisor;
use crate::error::Error;
use crate::ops::{Element, PolyOps};

/// Up to this size of the prime, `x^p` modulo a polynomial costs less than a gcd.
const CHEAP_POWER_BITS: u64 = 8;

/// Whether the monic `f` is irreducible.
pub(crate) fn is_irreducible<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
) -> Result<bool, Error> {
    let n = f.len() - 1;
    if n <= 1 || f[0] == E::ZERO {
        return Ok(n == 1);
    }
    let low = (n / 2).min(n.ilog2() as usize + 1);
    // One gcd finds a repeated factor. It comes before the first step that costs more.
    let is_power_expensive = bit_len(context.characteristic()) > CHEAP_POWER_BITS;
    if is_power_expensive && low < n / 2 && !is_square_free(context, f)? {
        return Ok(false);
    }
    let divisor = PolyDivisor::new(context, f)?;
    let image = image_of_x(context, &divisor)?;

    // Most polynomials have a factor of low degree, and most of those have a root.
    if gcd(context, f, &minus_x(context, &image)?)?.len() > 1 {
        return Ok(false);
    }
    if low > 1 && has_low_factor(context, &divisor, &image, low)? {
        return Ok(false);
    }
    if low == n / 2 {
        return Ok(true);
    }

    if !is_power_expensive && !is_square_free(context, f)? {
        return Ok(false);
    }

    // This holds if and only if no factor repeats and all their degrees divide `n`.
    if orbit(context, &divisor, &image, &[], n)?.image != x() {
        return Ok(false);
    }
    // A degree below `n` then divides `n / q` for some prime `q`.
    for degree in prime_factors(n as u64).map(|q| n / q as usize) {
        if degree > low {
            let image = orbit(context, &divisor, &image, &[], degree)?.image;
            if gcd(context, f, &minus_x(context, &image)?)?.len() > 1 {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn is_square_free<E: Element>(context: &mut impl PolyOps<E>, f: &[E]) -> Result<bool, Error> {
    let derivative = derivative(context, f)?;
    Ok(gcd(context, f, &derivative)?.len() == 1)
}

/// Whether the divisor has a factor of degree at most `low`, which is 2 or more.
fn has_low_factor<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
    image: &[E],
    low: usize,
) -> Result<bool, Error> {
    let map = Frobenius::new(context, divisor, image, 1, low - 1)?;
    let mut image = copied(image)?;
    let mut product = copied(&[E::ONE])?;
    let mut next = Vec::new();
    for degree in 2..=low {
        image = map.apply(context, divisor, &image)?;
        // Each degree in the lower half has a multiple in the upper half.
        if 2 * degree > low {
            divisor.mul(context, &mut next, &product, &minus_x(context, &image)?)?;
            mem::swap(&mut product, &mut next);
        }
    }
    Ok(gcd(context, divisor.polynomial(), &product)?.len() > 1)
}
