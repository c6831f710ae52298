//! An operand transformed once.

use modsimd_core::Modulus;
use modsimd_simd::IntLane;

use crate::buffer::copied;
use crate::context::Context;
use crate::error::Error;
use crate::part::Part;

/// An operand made ready for many products by [`Ring::prepare`](crate::Ring::prepare).
#[derive(Clone, Debug)]
pub struct Prepared<W: IntLane> {
    modulus: Modulus<W>,
    coefficients: Vec<W>,
}

impl<W: IntLane> Prepared<W> {
    /// The operand, reduced.
    pub fn coefficients(&self) -> &[W] {
        &self.coefficients
    }

    pub(crate) fn plain(b: &[W], context: &Context<W>) -> Result<Self, Error> {
        Ok(Self {
            modulus: context.modulus(),
            coefficients: copied(b)?,
        })
    }

    pub(crate) fn check_modulus(&self, modulus: Modulus<W>) -> Result<(), Error> {
        (self.modulus == modulus)
            .then_some(())
            .ok_or(Error::ModulusMismatch)
    }

    pub(crate) fn try_mul_into(
        &self,
        _out: &mut [W],
        _part: Part,
        _a: &[W],
        _context: &mut Context<W>,
    ) -> Result<bool, Error> {
        Ok(false)
    }
}
