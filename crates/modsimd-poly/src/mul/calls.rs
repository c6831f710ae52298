//! The products that an algorithm asks of the ring's multiplier.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::context::Context;
use crate::error::Error;
use crate::part::{Part, product_len};

impl<W: IntLane> Context<'_, W> {
    pub(crate) fn mul(&mut self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let mut out = zeroed(product_len(a.len(), b.len()))?;
        if !out.is_empty() {
            self.call.multiplier.mul_into(&mut out, a, b, self)?;
        }
        Ok(out)
    }

    #[inline]
    pub(crate) fn mul_part(
        &mut self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &[W],
    ) -> Result<(), Error> {
        self.call.multiplier.mul_part_into(out, part, a, b, self)
    }
}
