//! The products that an algorithm asks of the ring's multiplier. Operands are reduced.

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::part::{Part, product_len};
use crate::prepared::Prepared;
use modsimd_simd::internal::allocate::zeroed;

impl<W: IntLane> Context<'_, W> {
    pub(crate) fn mul(&mut self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let mut out = zeroed(product_len(a.len(), b.len()))?;
        if !out.is_empty() {
            self.multiplier.mul_into(&mut out, a, b, self)?;
        }
        Ok(out)
    }

    pub(crate) fn mul_part(
        &mut self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &[W],
    ) -> Result<(), Error> {
        self.multiplier.mul_part_into(out, part, a, b, self)
    }

    /// Prepares `b` for `len` coefficients of `part` of its products by `a_len` coefficients.
    pub(crate) fn prepare(
        &mut self,
        len: usize,
        part: Part,
        a_len: usize,
        b: &[W],
    ) -> Result<Prepared<W>, Error> {
        self.multiplier.prepare(len, part, a_len, b, self)
    }

    pub(crate) fn mul_prepared(
        &mut self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &Prepared<W>,
    ) -> Result<(), Error> {
        if !b.try_mul_into(out, part, a, self)? {
            self.mul_part(out, part, a, b.coefficients())?;
        }
        Ok(())
    }
}
