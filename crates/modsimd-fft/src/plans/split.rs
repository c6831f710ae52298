//! Algorithm 1 of van der Hoeven, Lecerf and Quintin: a four-step NTT, as two transforms of vectors
//! with a transposition between them.

use crate::error::Error;
use crate::kernels::buffer::check_available;
use crate::kernels::passes::{TransformWord, Way};
use crate::plans::direction::Direction;
use crate::plans::ntt::Ntt;
use crate::plans::sequence::Sequence;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{Aligned, Shared, aligned, shared};
use std::fmt;

/// The width `n1` of the matrix as which [`SplitNtt`] reads its input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Split {
    /// The vector's width for a few kilobytes, and the square root above, as the paper advises.
    #[default]
    Auto,
    /// The number of lanes in a vector, or the largest power of two that divides the length if that
    /// is less.
    VectorWidth,
    /// About the square root of the length, with the same proviso.
    SquareRoot,
    /// This power of two, which must divide the length.
    Width(usize),
}

/// Up to this size [`Split::Auto`] takes the vector's width.
const SHORT_BYTES: usize = 4 << 10;

/// An [`Ntt`] computed by Algorithm 1 of "Modular SIMD arithmetic in Mathemagix", by van der Hoeven,
/// Lecerf and Quintin. It is a four-step (matrix Fourier) algorithm, and gives the same results.
///
/// It transforms the columns of a matrix of width `n1`, multiplies by twiddle factors, and transforms
/// the rows as the columns of the transpose. `Ntt` needs neither that multiplication nor a
/// transposition, and is faster.
///
/// ```
/// use modsimd_fft::{Ntt, Split, SplitNtt};
///
/// let split = SplitNtt::new(&Ntt::new(17u32, 4)?.with_root(4)?, Split::Width(2))?;
/// let mut values = [1, 2, 3, 0];
/// split.forward(&mut values)?;
/// assert_eq!(values, [6, 2, 6, 7]);
/// # Ok::<(), modsimd_fft::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("four-step", "matrix Fourier algorithm"))]
pub struct SplitNtt<W: TransformWord> {
    ntt: Ntt<W>,
    width: usize,
    /// The forward and the inverse factors of each element, times the arithmetic's radix.
    twists: Shared<[Aligned<W>; 2]>,
}

impl<W: TransformWord> SplitNtt<W> {
    /// Splits the transform of `ntt`.
    ///
    /// # Errors
    /// If a given width is not a power of two or does not divide the length, or if an allocation
    /// fails.
    pub fn new(ntt: &Ntt<W>, split: Split) -> Result<Self, Error> {
        let Sequence {
            field, block, len, ..
        } = ntt.sequence(1);
        let dividing = |width: usize| width.min(1 << len.trailing_zeros());
        let width = match split {
            Split::Width(width) => width,
            Split::VectorWidth => dividing(field.lanes),
            Split::Auto if len * size_of::<W>() <= SHORT_BYTES => dividing(field.lanes),
            Split::Auto | Split::SquareRoot => dividing(1 << (len.ilog2() / 2)),
        };
        Error::check_power_of_two("the width of the split", width)?;
        if !len.is_multiple_of(width) {
            return Err(Error::UnevenSplit {
                width,
                len,
                padded: len.next_multiple_of(width),
            });
        }
        // Row `i` is a polynomial modulo `x^width - θ^width`, and `x = θ y` makes that cyclic.
        let modulus = &field.prime.modulus;
        check_available(len.saturating_mul(2 * size_of::<W>()))?;
        let mut twists = [aligned(len)?, aligned(len)?];
        for (twist, root) in twists
            .iter_mut()
            .zip([field.root, field.root.inverse(modulus)])
        {
            for (i, row) in twist.chunks_exact_mut(width).enumerate() {
                let (theta, mut power) = (
                    root.point(modulus, block * len + i * width),
                    field.prime.radix,
                );
                for factor in row {
                    (*factor, power) = (power, modulus.mul(power, theta));
                }
            }
        }
        Ok(Self {
            ntt: ntt.clone(),
            width,
            twists: shared(twists)?,
        })
    }

    /// The width `n1`.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The forward NTT, in place: from coefficients to values.
    ///
    /// # Errors
    /// As [`transform`](Self::transform).
    pub fn forward(&self, data: &mut [W]) -> Result<(), Error> {
        self.transform(Direction::Forward, data, &mut Scratch::pooled())
    }

    /// The inverse NTT, in place: from values to coefficients.
    ///
    /// # Errors
    /// As [`transform`](Self::transform).
    pub fn inverse(&self, data: &mut [W]) -> Result<(), Error> {
        self.transform(Direction::Inverse, data, &mut Scratch::pooled())
    }

    /// Transforms `data` in place, with the caller's scratch.
    ///
    /// # Errors
    /// If `data` does not have the plan's length, or if an allocation fails.
    pub fn transform(
        &self,
        direction: Direction,
        data: &mut [W],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let (len, height) = (self.ntt.len(), self.ntt.len() / self.width);
        let columns = Sequence {
            len: height,
            ..self.ntt.sequence(self.width)
        };
        let rows = Sequence {
            len: self.width,
            block: 0,
            ..self.ntt.sequence(height)
        };
        Error::check_len("the data", data.len(), len)?;
        let spare = columns.scratch_len().max(rows.scratch_len());
        let (transposed, scratch) = scratch.take(len + spare)?.split_at_mut(len);
        self.ntt.in_order(direction, data, 1, |way, scale, data| {
            if way == Way::Forward {
                columns.run(way, None, data, scratch);
                columns.field.passes.mul_points(data, Some(&self.twists[0]));
            }
            self.ntt.transpose(transposed, data, [height, self.width]);
            rows.run(way, None, transposed, scratch);
            self.ntt.transpose(data, transposed, [self.width, height]);
            if way == Way::Inverse {
                columns.field.passes.mul_points(data, Some(&self.twists[1]));
                columns.run(way, scale, data, scratch);
            }
        });
        Ok(())
    }
}

impl<W: TransformWord> fmt::Debug for SplitNtt<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SplitNtt")
            .field("ntt", &self.ntt)
            .field("width", &self.width)
            .finish()
    }
}
