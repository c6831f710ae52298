//! The integral, and the inverses of the integers that it divides by.

use modsimd_core::prime_factors;
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::base::Base;
use crate::calculus::count_from_one;
use crate::coefficient::Coefficient;
use crate::error::Error;
use crate::ring::Ring;
use crate::terms::inverses;
use crate::trim::trimmed;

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
    let inverses = integer_inverses(base, f.len())?;
    let mut integral = zeroed(f.len() + 1)?;
    base.slices.mul_into(&mut integral[1..], f, &inverses);
    Ok(integral)
}

/// `1/1, 1/2` and so on up to `1/last`.
pub(crate) fn integer_inverses<W: IntLane>(base: &Base<W>, last: usize) -> Result<Vec<W>, Error> {
    let max = base.modulus.max_residue().to_u64();
    if last as u64 <= max || max == 0 {
        let mut integers = zeroed(last)?;
        count_from_one(base, &mut integers);
        if let Some(inverses) = inverses(base, &integers)? {
            return Ok(inverses);
        }
    }
    let least = prime_factors(max.checked_add(1).unwrap_or(2)).min();
    let integer = least.unwrap_or(1);
    Err(Error::IntegerNotInvertible {
        index: integer as usize,
        integer,
    })
}
