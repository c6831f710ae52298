//! The integral, and the inverses of the integers that it divides by.

use modsimd_core::{Modulus, prime_factors};
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::base::Base;
use crate::calculus::count_from_one;
use crate::coefficient::Coefficient;
use crate::error::Error;
use crate::ring::Ring;
use crate::terms::invert_each;
use crate::trim::trimmed;
use crate::tuning::FEW_INTEGERS;

impl<W: Coefficient> Ring<W> {
    /// The integral of `f` with constant term 0.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(7_u32)?;
    /// assert_eq!(ring.integral(&[1, 1, 6])?, [0, 1, 4, 2]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::IntegerNotInvertible`] if a prime up to the degree of the integral divides the modulus.
    pub fn integral(&self, f: &[W]) -> Result<Vec<W>, Error> {
        (W::compiled().integral)(self.base(), &self.reduced(f)?)
    }
}

pub(crate) fn integral<W: IntLane>(base: &Base<W>, f: &[W]) -> Result<Vec<W>, Error> {
    let f = trimmed(f);
    if f.is_empty() {
        return Ok(Vec::new());
    }
    let mut integral = zeroed(f.len() + 1)?;
    invert_integers(base, &mut integral[1..])?;
    base.slices.mul_assign(&mut integral[1..], f);
    Ok(integral)
}

/// `1/1, 1/2` and so on up to `1/last`.
pub(crate) fn integer_inverses<W: IntLane>(base: &Base<W>, last: usize) -> Result<Vec<W>, Error> {
    // This is refused before any memory is taken.
    if (1..last as u64).contains(&base.modulus.max_residue().to_u64()) {
        return Err(first_without_inverse(&base.modulus));
    }
    let mut inverses = zeroed(last)?;
    invert_integers(base, &mut inverses)?;
    Ok(inverses)
}

fn invert_integers<W: IntLane>(base: &Base<W>, out: &mut [W]) -> Result<(), Error> {
    let max = base.modulus.max_residue().to_u64();
    // Modulo 1 every inverse is the zero that `out` holds.
    if max == 0 || out.is_empty() {
        return Ok(());
    }
    if out.len() as u64 <= max {
        let exist = if out.len() <= FEW_INTEGERS {
            from_smaller_inverses(&base.modulus, out)
        } else {
            let mut integers = zeroed(out.len())?;
            count_from_one(base, &mut integers);
            invert_each(base, out, &integers)?
        };
        if exist.is_some() {
            return Ok(());
        }
    }
    Err(first_without_inverse(&base.modulus))
}

/// The error for the least prime factor of the modulus.
fn first_without_inverse<W: IntLane>(modulus: &Modulus<W>) -> Error {
    let max = modulus.max_residue().to_u64();
    let least = prime_factors(max.checked_add(1).unwrap_or(2)).min();
    let integer = least.unwrap_or(1);
    Error::IntegerNotInvertible {
        index: integer as usize,
        integer,
    }
}

/// If `p = q·i + r`, then `1/i = -q/r`. The least `i` without an inverse divides `p`, so its `r` is 0.
fn from_smaller_inverses<W: IntLane>(modulus: &Modulus<W>, out: &mut [W]) -> Option<()> {
    let p = modulus.get();
    out[0] = W::ONE;
    for i in 2..=out.len() {
        out[i - 1] = if i % 2 == 0 && p & W::ONE == W::ONE {
            // A halving spares the division.
            let twice = out[i / 2 - 1];
            (twice >> 1) + (twice & W::ONE) * ((p >> 1) + W::ONE)
        } else {
            let integer = W::from_u64(i as u64);
            let rest = ((p % integer).to_u64() as usize).checked_sub(1)?;
            modulus.mul(p - p / integer, out[rest])
        };
    }
    Some(())
}
