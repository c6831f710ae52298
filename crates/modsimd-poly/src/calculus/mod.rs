//! The derivative and the integral.

pub(crate) mod integral;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::base::Base;
use crate::coefficient::Coefficient;
use crate::error::Error;
use crate::ring::Ring;
use crate::trim::trim;

impl<W: Coefficient> Ring<W> {
    /// The formal derivative of `f`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(3_u32)?;
    /// assert_eq!(ring.derivative(&[1, 1, 1, 1])?, [1, 2]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn derivative(&self, f: &[W]) -> Result<Vec<W>, Error> {
        (W::compiled().derivative)(self.base(), &self.reduced(f)?)
    }
}

/// The derivative of a reduced polynomial, trimmed.
pub(crate) fn derivative<W: IntLane>(base: &Base<W>, f: &[W]) -> Result<Vec<W>, Error> {
    let f = f.get(1..).unwrap_or_default();
    let mut derivative = zeroed(f.len())?;
    count_from_one(base, &mut derivative);
    base.slices.mul_assign(&mut derivative, f);
    trim(&mut derivative);
    Ok(derivative)
}

/// Overwrites `out` with the residues of 1, 2, 3 and so on.
pub(crate) fn count_from_one<W: IntLane>(base: &Base<W>, out: &mut [W]) {
    let period = usize::try_from(base.modulus.max_residue().to_u128() + 1).unwrap_or(usize::MAX);
    for cycle in out.chunks_mut(period) {
        for (count, x) in (1..).zip(cycle.iter_mut()) {
            *x = W::from_u64(count);
        }
        if let Some(last) = cycle.get_mut(period - 1) {
            *last = W::ZERO;
        }
    }
}
