//! The low-degree extension (LDE) of the columns of a matrix onto a coset.
//!
//! One inverse NTT interpolates the columns. The coset is then evaluated in `blowup` parts, each by
//! one forward NTT. The shift is folded into the twiddles, and so costs nothing.

use crate::error::Error;
use crate::kernels::field::Field;
use crate::kernels::passes::{TransformWord, Way};
use crate::parallel::{Cut, Tasks, share, zeroed_result};
use crate::plans::ntt::check_length;
use crate::plans::order::{Order, bit_reverse, reverse_index};
use crate::plans::sequence::{Scale, Sequence};
use modsimd_simd::internal::Strided;
use modsimd_simd::internal::allocate::{Shared, shared};
use modsimd_simd::{Isa, Scratch};
use std::fmt;

/// The low-degree extension (LDE) of many columns onto a coset, as STARK and FRI provers use it. It
/// is a Reed-Solomon encoding of each column.
///
/// Let `ω` be the [`root`](Self::root), of order `len · blowup`. Row `i` of the input holds the value
/// at `ω^(i · blowup)` of one polynomial of degree below `len` for each column. Row `i` of the output
/// holds their values at `shift · ω^rev(i)`, where `rev` is the bit reversal, or at `shift · ω^i` in
/// the [natural order](Self::with_order). Matrices are row-major.
///
/// For BabyBear and Goldilocks that is Plonky3's `coset_lde_batch`; the default order is that of its
/// result after `bit_reverse_rows`. Inputs may be unreduced, and outputs are always reduced. The map
/// is linear, so values in Montgomery form stay in it; only `shift` must be a plain residue.
///
/// ```
/// use modsimd_fft::{CosetLde, Order};
///
/// let lde = CosetLde::new(17u32, 2, 2, 3)?.with_order(Order::Natural);
/// assert_eq!((lde.prime(), lde.len(), lde.root()), (17, 2, 13));
/// // The columns are 5 and x, at 1 and -1. The coset is 3, 5, 14 and 12.
/// assert_eq!(lde.extend(&[5, 1, 5, 16], 2)?, [5, 3, 5, 5, 5, 14, 5, 12]);
/// # Ok::<(), modsimd_fft::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("LDE", "low-degree extension", "Reed-Solomon"))]
pub struct CosetLde<W: TransformWord> {
    len: usize,
    blowup: usize,
    shift: W,
    order: Order,
    isa: Isa,
    field: Shared<Field<W>>,
    /// `1 / len`.
    scale: Scale<W>,
}

impl<W: TransformWord> CosetLde<W> {
    /// The extension from `len` rows to `len · blowup`. The plan holds about `2 blowup + 1` words for
    /// each of the `len` rows.
    ///
    /// # Errors
    /// If `prime` is not prime, if `len` or `blowup` is not a power of two, if their product does not
    /// divide `prime - 1`, or if an allocation fails.
    pub fn new(prime: W, len: usize, blowup: usize, shift: W) -> Result<Self, Error> {
        Error::check_power_of_two("the number of rows", len)?;
        if !blowup.is_power_of_two() {
            return Err(Error::NotPowerOfTwo {
                len: blowup,
                what: "the blowup factor",
            });
        }
        let points = len.saturating_mul(blowup);
        Error::check_at_most(points, usize::MAX >> 5)?;
        check_length(
            prime.to_u64(),
            "the length times the blowup factor",
            points,
            false,
        )?;
        let isa = Isa::best();
        let field = shared(Field::for_coset(prime, isa, [len, points], shift)?)?;
        Ok(Self {
            len,
            blowup,
            shift,
            order: Order::default(),
            isa,
            scale: Scale::new(&field, len, 0),
            field,
        })
    }

    /// The same extension with the rows of its output in another order.
    #[must_use]
    pub fn with_order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// The same extension on another instruction set.
    ///
    /// # Errors
    /// If an allocation fails.
    pub fn with_isa(self, isa: Isa) -> Result<Self, Error> {
        let field = Field::for_coset(self.prime(), isa, [self.len, self.points()], self.shift)?;
        Ok(Self {
            isa,
            scale: Scale::new(&field, self.len, 0),
            field: shared(field)?,
            ..self
        })
    }

    /// The prime.
    pub fn prime(&self) -> W {
        self.field.prime.modulus.get()
    }

    /// The number of rows of the input.
    #[allow(clippy::len_without_is_empty, reason = "the length is never 0")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The instruction set.
    pub fn isa(&self) -> Isa {
        self.isa
    }

    /// The root of unity `g^((p - 1) / (len · blowup))`, for the least primitive root `g`.
    pub fn root(&self) -> W {
        let root = self.field.root;
        let exponent = 1 << (root.log_order - self.points().ilog2());
        self.field.prime.modulus.pow(root.value, exponent)
    }

    /// The extension of a matrix of `width` columns.
    ///
    /// # Errors
    /// If `width` is 0, if `values` does not have `len` rows of it, or if an allocation fails.
    #[doc(alias("coset_lde_batch"))]
    pub fn extend(&self, values: &[W], width: usize) -> Result<Vec<W>, Error> {
        self.check_input(values, width)?;
        let mut out = zeroed_result(values.len().saturating_mul(self.blowup))?;
        self.extend_into(&mut out, values, width, &mut Scratch::pooled())?;
        Ok(out)
    }

    /// [`extend`](Self::extend) into `out`. Scratch is needed only if `width` is neither a power of
    /// two nor a whole number of vectors, and is then a padded copy of the input.
    ///
    /// # Errors
    /// As [`extend`](Self::extend), or if `out` is not `blowup` times as long as `values`.
    pub fn extend_into(
        &self,
        out: &mut [W],
        values: &[W],
        width: usize,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        self.check_input(values, width)?;
        Error::check_len(
            "the output",
            out.len(),
            values.len().saturating_mul(self.blowup),
        )?;
        let sequence = |block| Sequence {
            field: &self.field,
            block,
            len: self.len,
            width,
        };
        let scratch = scratch.take(sequence(0).scratch_len())?;
        let tasks = Tasks::for_bytes(size_of_val(values));

        let (coefficients, other_parts) = out.split_at_mut(values.len());
        self.interpolate(coefficients, values, sequence(0), scratch);
        for (part, block) in other_parts
            .chunks_exact_mut(values.len())
            .zip(self.blowup + 1..)
        {
            tasks.sweep_pairs(coefficients, part, &|from, to| to.copy_from_slice(from));
            self.evaluate(part, sequence(block), scratch);
        }
        self.evaluate(coefficients, sequence(self.blowup), scratch);
        if self.order == Order::Natural {
            bit_reverse(out, width);
        }
        Ok(())
    }

    fn interpolate(
        &self,
        coefficients: &mut [W],
        values: &[W],
        sequence: Sequence<W>,
        scratch: &mut [W],
    ) {
        let Sequence { len, width, .. } = sequence;
        if len == 1 {
            // This also keeps the prime 2, which has no other length, out of the kernels, which need
            // an odd prime.
            for (coefficient, &value) in coefficients.iter_mut().zip(values) {
                *coefficient = self.field.prime.modulus.reduce(value);
            }
            return;
        }
        if width == 1 {
            coefficients.copy_from_slice(values);
            bit_reverse(coefficients, 1);
        } else {
            let tasks = Tasks::for_bytes(size_of_val(values));
            let rows = Strided::new(coefficients, len, width);
            share(tasks, rows, Cut::Rows, &mut [], &|_, mut row, _| {
                let source = reverse_index(row.origin().0, len.ilog2());
                row.row(0)
                    .copy_from_slice(&values[source * width..][..width]);
            });
        }
        sequence.run(Way::Inverse, Some(self.scale), coefficients, scratch);
    }

    fn evaluate(&self, part: &mut [W], sequence: Sequence<W>, scratch: &mut [W]) {
        if self.len > 1 {
            sequence.run(Way::Forward, None, part, scratch);
        }
    }

    fn check_input(&self, values: &[W], width: usize) -> Result<(), Error> {
        if width == 0 {
            return Err(Error::ZeroLength);
        }
        Error::check_len("the input", values.len(), self.len.saturating_mul(width))
    }

    fn points(&self) -> usize {
        self.len * self.blowup
    }
}

impl<W: TransformWord> fmt::Debug for CosetLde<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CosetLde")
            .field("prime", &self.prime())
            .field("len", &self.len)
            .field("blowup", &self.blowup)
            .field("shift", &self.shift)
            .field("order", &self.order)
            .field("isa", &self.isa)
            .finish()
    }
}
