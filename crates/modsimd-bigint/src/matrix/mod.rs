//! Products of integer matrices.
//!
//! The planner of `modsimd-fft` decides which entries are multiplied as a block, by the multimodular
//! method or by transforms, and which terms one by one. Until the end, each entry of the result is a
//! *slot* of limbs in two's complement, as wide as that entry may need.

mod methods;
mod multimodular;
mod operands;
mod result;
mod rns;
mod words;

pub use result::Matrix;

use crate::algorithm::MatrixAlgorithm;
use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::MAX_LEN;
use crate::signed::Entry;
use crate::tuning::Tuning;
use modsimd_fft::internal::{matrix, zeroed_result};
use modsimd_simd::Scratch;
use modsimd_simd::internal::Stop;
use modsimd_simd::internal::allocate::{grow, reserve};
use operands::{IntegerMatrices, slot_len};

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
    #[doc(alias("fmpz_mat_mul"))]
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
        reserve(&mut out.entries.signs, count)?;
        let is_short = (1..=Tuning::of(self.isa.level()).word_terms).contains(&inner);
        if self.matrix_algorithm == MatrixAlgorithm::Auto
            && is_short
            && count > 0
            && a[0].len().max(b[0].len()) <= 1
            && words::mul(self.isa, out, shape, [a, b], scratch)?
        {
            return Ok(());
        }
        self.write_planned(out, shape, [a, b], guards_output, scratch)
    }

    #[inline(never)]
    fn write_planned(
        &self,
        out: &mut Matrix,
        shape @ [rows, inner, cols]: [usize; 3],
        [a, b]: [&[Entry]; 2],
        guards_output: bool,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let count = rows * cols;
        out.entries.reserve_bounds(count)?;
        let mut lease = scratch.lease(a.len() + b.len() + count + 1)?;
        let (sizes, scratch) = lease.split();
        let (sizes, bounds) = sizes.split_at_mut(a.len() + b.len());
        let mut limbs: usize = 0;
        for (size, entry) in sizes.iter_mut().zip(a.iter().chain(b)) {
            Error::check_at_most(entry.len(), MAX_LEN)?;
            *size = entry.bits() as usize;
            limbs = limbs.saturating_add(entry.len());
        }
        let sizes = [&sizes[..a.len()], &sizes[a.len()..]];

        bounds[0] = 0;
        matrix::product_sizes(&mut bounds[1..], shape, sizes, scratch)?;
        for i in 1..bounds.len() {
            let limbs = if bounds[i] == 0 {
                0
            } else {
                slot_len(bounds[i], inner)
            };
            bounds[i] = bounds[i - 1].saturating_add(limbs);
        }
        if out.entries.limbs.capacity() == 0 {
            out.entries.limbs = zeroed_result(bounds[count])?;
        }
        grow(&mut out.entries.limbs, bounds[count])?;

        let mut rest = &mut out.entries.limbs[..];
        let mut lease = scratch.list(
            bounds
                .windows(2)
                .map(|ends| rest.split_off_mut(..ends[1] - ends[0]).unwrap_or_default()),
        )?;
        let (slots, scratch) = lease.split();
        let request = matrix::MatrixRequest {
            shape,
            sizes,
            words: limbs,
            guards_output,
        };
        // Stopping halfway would leave the output changed.
        let stop = if guards_output {
            Stop::NEVER
        } else {
            self.stop
        };
        matrix::mul(
            &IntegerMatrices::new(self, [a, b], stop),
            &request,
            slots,
            scratch,
        )?;
        drop(lease);
        out.shape = [rows, cols];
        out.entries.set_bounds(bounds);
        out.entries.split_signs(false);
        Ok(())
    }
}
