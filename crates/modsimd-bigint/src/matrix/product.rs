//! The entry point: shapes and slots.

use super::choice::choose;
use super::direct::{Terms, with_terms};
use super::entry::{Entry, Matrix};
use super::operand::Factors;
use super::{multimodular, transformed};
use crate::error::Error;
use crate::integers::Integers;
use crate::plan::MatrixAlgorithm;
use modsimd_fft::internal::{term_budget, zeroed_result};
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{grow, reserve};

impl Integers {
    /// The product of a `rows × inner` and an `inner × cols` matrix, both given row by row.
    ///
    /// Any dimension may be 0, and entries may have any sign and size.
    ///
    /// ```
    /// use modsimd_bigint::{Entry, Integers};
    ///
    /// let a = [Entry::new(false, &[0, 1]), Entry::new(true, &[5])]; // 2^64 and -5
    /// let b = [Entry::new(true, &[2]), Entry::new(false, &[3])]; // -2 and 3
    /// let product = Integers::new().mul_matrices([1, 2, 1], &a, &b)?;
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
        self.write_product(&mut product, shape, [a, b], false, &mut Scratch::pooled())?;
        Ok(product)
    }

    /// Replaces `out`, of any shape, by the product, in the memory that it has. A repeated call with
    /// the same `scratch` allocates nothing.
    ///
    /// # Errors
    /// As [`mul_matrices`](Self::mul_matrices). `out` is then unchanged.
    pub fn mul_matrices_into(
        &self,
        out: &mut Matrix,
        shape: [usize; 3],
        a: &[Entry],
        b: &[Entry],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        self.write_product(out, shape, [a, b], true, scratch)
    }

    /// With `guards_output`, a failure leaves `out` as it was.
    fn write_product(
        &self,
        out: &mut Matrix,
        shape @ [rows, inner, cols]: [usize; 3],
        [a, b]: [&[Entry]; 2],
        guards_output: bool,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        Error::check_len("the left matrix", a.len(), rows.saturating_mul(inner))?;
        Error::check_len("the right matrix", b.len(), inner.saturating_mul(cols))?;
        let count = rows.saturating_mul(cols);
        reserve(&mut out.signs, count)?;
        reserve(&mut out.bounds, count + 1)?;
        scratch.with_buffer(count + 1, |bounds, scratch| {
            bounds.fill(0);
            if count > 0 && inner > 0 {
                let factors = Factors::new(shape, a, b);
                self.write_slots(&mut out.limbs, bounds, factors, guards_output, scratch)?;
            }
            out.finish([rows, cols], bounds);
            Ok(())
        })
    }

    /// Lays the slots out in `limbs`, between `bounds`, and fills them.
    fn write_slots(
        &self,
        limbs: &mut Vec<u64>,
        bounds: &mut [usize],
        mut factors: Factors,
        guards_output: bool,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let algorithm = choose(self, &factors);
        if algorithm == MatrixAlgorithm::Direct {
            factors = factors.all_outliers();
        }
        with_terms(factors, scratch, |terms: &Terms, scratch| {
            terms.slot_lens(&mut bounds[1..]);
            for i in 1..bounds.len() {
                bounds[i] = bounds[i].saturating_add(bounds[i - 1]);
            }
            let len = bounds[bounds.len() - 1];
            if limbs.capacity() == 0 {
                *limbs = zeroed_result(len)?;
            }
            grow(limbs, len)?;
            let fill = |mut rest: &mut [u64], scratch: &mut Scratch| {
                let cut =
                    |ends: &[usize]| rest.split_off_mut(..ends[1] - ends[0]).unwrap_or_default();
                scratch.with_list(bounds.windows(2).map(cut), |slots, scratch| {
                    // The longest term with an outlier needs a buffer beside whatever the dense part leaves in the scratch.
                    let longest = if terms.is_empty {
                        0
                    } else {
                        slots.iter().map(|slot| slot.len()).max().unwrap_or(0)
                    };
                    let factors =
                        factors.with_result(len, scratch.lent_bytes() + longest * size_of::<u64>());
                    match algorithm {
                        MatrixAlgorithm::Multimodular => {
                            multimodular::mul(self.isa, slots, &factors, scratch)?
                        }
                        MatrixAlgorithm::Transform => {
                            transformed::mul(self, slots, &factors, scratch)?
                        }
                        _ => slots.iter_mut().for_each(|slot| slot.fill(0)),
                    }
                    terms.add_to(
                        Self {
                            budget: term_budget(factors.budget),
                            ..*self
                        },
                        slots,
                        longest,
                        scratch,
                    )
                })
            };
            // The dense part fails only before it writes, but a later term may lack memory.
            if terms.is_empty || !guards_output {
                return fill(limbs, scratch);
            }
            scratch.with_buffer(len, |staged, scratch| {
                fill(staged, scratch).map(|()| limbs[..len].copy_from_slice(staged))
            })
        })
    }
}
