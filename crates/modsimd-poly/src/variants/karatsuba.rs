//! Karatsuba's product.

use std::ptr;

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::multiplier::{Multiplier, add_product};
use crate::part::{Part, check_output};
use crate::tuning::KARATSUBA_DEFAULT;
use crate::variants::schoolbook::Schoolbook;

/// Karatsuba's product: three products of half the length, down to a base multiplier.
///
/// ```
/// use modsimd_poly::{Karatsuba, Ring, Schoolbook};
///
/// let ring = Ring::new(10_u32)?.with_multiplier(Karatsuba::new(2, Schoolbook));
/// assert_eq!(ring.mul(&[1, 2, 3], &[4, 5, 6])?, [4, 3, 8, 7, 8]);
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Karatsuba<B = Schoolbook> {
    threshold: usize,
    base: B,
}

impl<B> Karatsuba<B> {
    /// Splits until an operand has fewer than `threshold` coefficients, or one, and then calls `base`.
    pub const fn new(threshold: usize, base: B) -> Self {
        Self { threshold, base }
    }
}

impl Default for Karatsuba {
    fn default() -> Self {
        Self::new(KARATSUBA_DEFAULT, Schoolbook)
    }
}

impl<W: IntLane, B: Multiplier<W>> Multiplier<W> for Karatsuba<B> {
    fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        check_output(out, a, b)?;
        let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if b.len() < self.threshold.max(2) {
            return self.base.mul_into(out, a, b, context);
        }
        let half = a.len().div_ceil(2);
        if b.len() <= half {
            out.fill(W::ZERO);
            for (i, piece) in a.chunks(b.len()).enumerate() {
                let acc = &mut out[i * b.len()..];
                add_product(self, acc, Part::From(0), piece, b, context)?;
            }
            return Ok(());
        }

        let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
        context.with_buffer(4 * half - 1, |buffer, context| {
            let (sums, middle) = buffer.split_at_mut(2 * half);
            for (sum, (low, high)) in sums.chunks_mut(half).zip([(a0, a1), (b0, b1)]) {
                sum.copy_from_slice(low);
                context.base.add_assign(sum, high);
            }
            let (a_sum, b_sum) = sums.split_at(half);
            let b_sum = if ptr::eq(a, b) { a_sum } else { b_sum };
            self.mul_into(middle, a_sum, b_sum, context)?;

            let (low, rest) = out.split_at_mut(2 * half - 1);
            let high = &mut rest[1..];
            self.mul_into(low, a0, b0, context)?;
            self.mul_into(high, a1, b1, context)?;
            context.base.sub_assign(middle, low);
            context.base.sub_assign(middle, high);
            rest[0] = W::ZERO;
            context.base.add_assign(&mut out[half..], middle);
            Ok(())
        })
    }
}
