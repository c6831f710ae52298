//! The entry point: shapes, slots and signs.

use super::choice::choose;
use super::direct::Terms;
use super::entry::{Entry, Matrix};
use super::operand::{Factors, Operand};
use super::{multimodular, transformed};
use crate::error::Error;
use crate::limbs::negate;
use crate::multiplier::Multiplier;
use crate::plan::MatrixAlgorithm;
use crate::scratch::{Scratch, collect, take, zeros};
use std::mem;

impl Multiplier {
    /// The product of a `rows × inner` and an `inner × cols` matrix, both given row by row.
    ///
    /// Any dimension may be 0, and entries may have any sign and size.
    ///
    /// ```
    /// use modsimd_bigint::{Entry, Multiplier};
    ///
    /// let a = [Entry::new(false, &[0, 1]), Entry::new(true, &[5])]; // 2^64 and -5
    /// let b = [Entry::new(true, &[2]), Entry::new(false, &[3])]; // -2 and 3
    /// let product = Multiplier::new().mul_matrices([1, 2, 1], &a, &b)?;
    /// assert_eq!(product.get(0, 0), Some(Entry::new(true, &[15, 2])));
    /// # Ok::<(), modsimd_bigint::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a slice does not have its shape, if the entries are too long for the chosen algorithm, or
    /// if memory cannot be had.
    pub fn mul_matrices(
        &self,
        shape: [usize; 3],
        a: &[Entry],
        b: &[Entry],
    ) -> Result<Matrix, Error> {
        let mut product = Matrix::default();
        self.mul_matrices_into(&mut product, shape, a, b, &mut Scratch::cached())?;
        Ok(product)
    }

    /// Replaces `out`, of any shape, by the product. The limbs that it held pass to `scratch` for
    /// the next call, so that a loop allocates little more than lists of the entries.
    ///
    /// # Errors
    /// As [`mul_matrices`](Self::mul_matrices). `out` is then unchanged.
    pub fn mul_matrices_into(
        &self,
        out: &mut Matrix,
        [rows, inner, cols]: [usize; 3],
        a: &[Entry],
        b: &[Entry],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        for (found, rows, cols) in [(a.len(), rows, inner), (b.len(), inner, cols)] {
            if rows.checked_mul(cols) != Some(found) {
                return Err(Error::WrongShape { rows, cols, found });
            }
        }
        let count = rows.saturating_mul(cols);
        let (mut bounds, mut signs) = (zeros(count.saturating_add(1))?, zeros(count)?);
        if count > 0 && inner > 0 {
            let factors = Factors {
                shape: [rows, inner, cols],
                a: Operand::new(a),
                b: Operand::new(b),
            };
            self.mul_factors(&mut bounds, &mut signs, factors, scratch)?;
        }
        let limbs = mem::replace(&mut scratch.limbs, mem::take(&mut out.limbs));
        *out = Matrix {
            shape: [rows, cols],
            limbs,
            bounds,
            signs,
        };
        Ok(())
    }

    /// Leaves the magnitudes in `scratch.limbs`.
    fn mul_factors(
        &self,
        bounds: &mut [usize],
        signs: &mut [bool],
        mut factors: Factors,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let algorithm = choose(self, &factors);
        if algorithm == MatrixAlgorithm::Direct {
            (factors.a, factors.b) = (factors.a.all_outliers(), factors.b.all_outliers());
        }
        let terms = Terms::new(factors)?;

        terms.slot_lens(&mut bounds[1..]);
        for i in 1..bounds.len() {
            bounds[i] = bounds[i].saturating_add(bounds[i - 1]);
        }
        let mut rest = take(&mut scratch.limbs, bounds[signs.len()])?;
        let cut = |ends: &[usize]| rest.split_off_mut(..ends[1] - ends[0]).unwrap_or_default();
        let mut slots = collect(bounds.windows(2).map(cut))?;

        match algorithm {
            MatrixAlgorithm::Multimodular => multimodular::mul(self.isa, &mut slots, &factors)?,
            MatrixAlgorithm::Transform => {
                transformed::mul(self, &mut slots, &factors, &mut scratch.transform)?
            }
            _ => slots.iter_mut().for_each(|slot| slot.fill(0)),
        }
        terms.add_to(self, &mut slots)?;

        for (slot, is_negative) in slots.into_iter().zip(signs) {
            *is_negative = slot.last().is_some_and(|top| top >> 63 == 1);
            if *is_negative {
                negate(slot);
            }
        }
        Ok(())
    }
}
