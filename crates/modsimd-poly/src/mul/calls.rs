//! The products that an algorithm asks of the ring's multiplier. Operands are reduced.

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::part::{Part, product_len};
use crate::prepared::Prepared;
use crate::trim::trim;
use modsimd_simd::internal::allocate::{grow, zeroed};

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

    pub(crate) fn mul_matrices(
        &mut self,
        out: &mut [&mut [W]],
        part: Part,
        shape: [usize; 3],
        a: &[&[W]],
        b: &[&[W]],
    ) -> Result<(), Error> {
        self.multiplier
            .mul_matrices_into(out, part, shape, a, b, self)
    }

    /// `acc -= q · b`, trimmed, where `q` is a quotient and so most often has two coefficients.
    pub(crate) fn sub_product(&mut self, acc: &mut Vec<W>, q: &[W], b: &[W]) -> Result<(), Error> {
        if q.is_empty() || b.is_empty() {
            return Ok(());
        }
        grow(acc, product_len(q.len(), b.len()))?;
        if q.len() < self.base.tuning.newton_quotient {
            for (i, &factor) in q.iter().enumerate() {
                self.base.sub_scaled(&mut acc[i..], b, factor);
            }
        } else {
            let product = self.mul(q, b)?;
            self.base.sub_assign(acc, &product);
        }
        trim(acc);
        Ok(())
    }
}
