//! The test for irreducibility: Ben-Or's for small factors, then Rabin's.

use std::mem;

use modsimd_core::prime_factors;
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::copied;

use crate::error::Error;
use crate::factor::frobenius::{Frobenius, image_of_x, minus_x, orbit, x};
use crate::quotient::divisor::Divisor;
use crate::task::Task;

/// Whether the monic `f` is irreducible.
pub(crate) fn is_irreducible<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    f: &[W],
) -> Result<bool, Error> {
    let n = f.len() - 1;
    if n <= 1 || f[0] == W::ZERO {
        return Ok(n == 1);
    }
    let divisor = Divisor::new(task, f)?;
    let image = image_of_x(task, prime, &divisor)?;

    // Most polynomials have a factor of low degree, and most of those have a root.
    if task.gcd(f, &minus_x(task, &image)?)?.len() > 1 {
        return Ok(false);
    }
    let low = (n / 2).min(n.ilog2() as usize + 1);
    if low > 1 && has_low_factor(task, prime, &divisor, &image, low)? {
        return Ok(false);
    }
    if low == n / 2 {
        return Ok(true);
    }

    // This holds just if no factor repeats and all their degrees divide `n`.
    if orbit(task, prime, &divisor, &image, &[], n)?.image != x() {
        return Ok(false);
    }
    // A degree below `n` then divides `n / q` for some prime `q`.
    for degree in prime_factors(n as u64).map(|q| n / q as usize) {
        if degree > low {
            let image = orbit(task, prime, &divisor, &image, &[], degree)?.image;
            if task.gcd(f, &minus_x(task, &image)?)?.len() > 1 {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Whether the divisor has a factor of degree at most `low`, which is 2 or more.
fn has_low_factor<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    divisor: &Divisor<W>,
    image: &[W],
    low: usize,
) -> Result<bool, Error> {
    let map = Frobenius::new(task, prime, divisor, image, 1, low - 1)?;
    let mut image = copied(image)?;
    let mut product = copied(&[W::ONE])?;
    let mut next = Vec::new();
    for degree in 2..=low {
        image = map.apply(task, divisor, &image)?;
        // Each degree in the lower half has a multiple in the upper half.
        if 2 * degree > low {
            divisor.mul(task, &mut next, &product, &minus_x(task, &image)?)?;
            mem::swap(&mut product, &mut next);
        }
    }
    Ok(task.gcd(divisor.polynomial(), &product)?.len() > 1)
}
