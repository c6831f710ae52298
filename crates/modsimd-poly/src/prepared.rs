//! An operand transformed once.

use std::sync::Arc;

use modsimd_core::Modulus;
use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::part::Part;
use crate::transform::spectrum::Spectrum;
use modsimd_simd::internal::allocate::copied;

/// An operand made ready for many products by [`Ring::prepare`](crate::Ring::prepare). It serves
/// every ring with the same modulus.
#[derive(Clone, Debug)]
pub struct Prepared<W: IntLane> {
    modulus: Modulus<W>,
    coefficients: Vec<W>,
    spectrum: Option<Arc<Spectrum>>,
}

impl<W: IntLane> Prepared<W> {
    /// The operand, reduced.
    pub fn coefficients(&self) -> &[W] {
        &self.coefficients
    }

    pub(crate) fn new(
        b: &[W],
        spectrum: Option<Spectrum>,
        modulus: Modulus<W>,
    ) -> Result<Self, Error> {
        Ok(Self {
            modulus,
            coefficients: copied(b)?,
            spectrum: spectrum.map(Arc::new),
        })
    }

    pub(crate) fn check_modulus(&self, modulus: Modulus<W>) -> Result<(), Error> {
        (self.modulus == modulus)
            .then_some(())
            .ok_or(Error::ModulusMismatch)
    }

    /// Overwrites `out` with a part of the product by `a`, if there is a spectrum that can give it.
    pub(crate) fn try_mul_into(
        &self,
        out: &mut [W],
        part: Part,
        a: &[W],
        context: &mut Context<W>,
    ) -> Result<bool, Error> {
        match &self.spectrum {
            Some(spectrum) => spectrum.try_mul_into(out, part, a, context),
            None => Ok(false),
        }
    }
}
