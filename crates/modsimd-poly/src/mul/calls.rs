//! A multiplier together with its context: all that an algorithm needs.

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::multiplier::Multiplier;
use crate::part::{Part, product_len};
use crate::prepared::Prepared;
use crate::thresholds::NEWTON_QUOTIENT;
use crate::trim::trim;
use modsimd_simd::internal::allocate::{grow, zeroed};

pub(crate) struct Engine<'a, W: IntLane> {
    pub multiplier: &'a dyn Multiplier<W>,
    /// Only `Auto` guards an output by itself.
    pub is_auto: bool,
    pub context: Context<'a, W>,
}

impl<W: IntLane> Engine<'_, W> {
    pub fn mul(&mut self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let mut out = zeroed(product_len(a.len(), b.len()))?;
        if !out.is_empty() {
            self.multiplier
                .mul_into(&mut out, a, b, &mut self.context)?;
        }
        Ok(out)
    }

    pub fn mul_part(&mut self, out: &mut [W], part: Part, a: &[W], b: &[W]) -> Result<(), Error> {
        self.multiplier
            .mul_part_into(out, part, a, b, &mut self.context)
    }

    /// Prepares `b` for `len` coefficients of `part` of its products by `a_len` coefficients.
    pub fn prepare(
        &mut self,
        len: usize,
        part: Part,
        a_len: usize,
        b: &[W],
    ) -> Result<Prepared<W>, Error> {
        self.multiplier
            .prepare(len, part, a_len, b, &mut self.context)
    }

    pub fn mul_prepared(
        &mut self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &Prepared<W>,
    ) -> Result<(), Error> {
        if !b.try_mul_into(out, part, a, &mut self.context)? {
            self.mul_part(out, part, a, b.coefficients())?;
        }
        Ok(())
    }

    pub fn mul_matrices(
        &mut self,
        out: &mut [&mut [W]],
        part: Part,
        shape: [usize; 3],
        a: &[&[W]],
        b: &[&[W]],
    ) -> Result<(), Error> {
        self.multiplier
            .mul_matrices_into(out, part, shape, a, b, &mut self.context)
    }

    /// `acc -= q · b`, trimmed, where `q` is a quotient and so most often has two coefficients.
    pub fn sub_product(&mut self, acc: &mut Vec<W>, q: &[W], b: &[W]) -> Result<(), Error> {
        if q.is_empty() || b.is_empty() {
            return Ok(());
        }
        grow(acc, product_len(q.len(), b.len()))?;
        if q.len() < NEWTON_QUOTIENT {
            for (i, &factor) in q.iter().enumerate() {
                self.context.base.sub_scaled(&mut acc[i..], b, factor);
            }
        } else {
            let product = self.mul(q, b)?;
            self.context.base.sub_assign(acc, &product);
        }
        trim(acc);
        Ok(())
    }
}
