//! Karatsuba's product.

use std::ptr;

use modsimd_simd::IntLane;

use crate::error::Error;
use crate::part::check_output;
use crate::tuning::KARATSUBA_DEFAULT;
use crate::words::context::Context;
use crate::words::mul::multiplier::Multiplier;
use crate::words::mul::schoolbook::Schoolbook;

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
        let (long, short) = (a.len().max(b.len()), a.len().min(b.len()));
        if short < self.threshold.max(2) {
            return self.mul_in(&mut [], out, a, b, context);
        }
        // A split of `n` coefficients needs `2n + 1` words, and the whole recursion under `4n + 256`.
        // A longer operand than `2 · short` is first cut into pieces, which needs `2 · short` more.
        context.with_buffer(4 * long.min(2 * short) + 256, |space, context| {
            self.mul_in(space, out, a, b, context)
        })
    }
}

impl<B> Karatsuba<B> {
    fn mul_in<W: IntLane>(
        &self,
        space: &mut [W],
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error>
    where
        B: Multiplier<W>,
    {
        let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
        if b.len() < self.threshold.max(2) {
            return self.base.mul_into(out, a, b, context);
        }
        let half = a.len().div_ceil(2);
        if b.len() <= half {
            let (term, space) = space.split_at_mut(2 * b.len());
            out.fill(W::ZERO);
            for (piece, start) in a.chunks(b.len()).zip((0..).step_by(b.len())) {
                let term = &mut term[..piece.len() + b.len() - 1];
                self.mul_in(space, term, piece, b, context)?;
                context.base.add_assign(&mut out[start..], term);
            }
            return Ok(());
        }

        let (a0, a1) = a.split_at(half);
        let (b0, b1) = b.split_at(half);
        let (sums, space) = space.split_at_mut(2 * half);
        let (middle, space) = space.split_at_mut(2 * half - 1);
        for (sum, (low, high)) in sums.chunks_mut(half).zip([(a0, a1), (b0, b1)]) {
            sum.copy_from_slice(low);
            context.base.add_assign(sum, high);
        }
        let (a_sum, b_sum) = sums.split_at(half);
        let b_sum = if ptr::eq(a, b) { a_sum } else { b_sum };
        self.mul_in(space, middle, a_sum, b_sum, context)?;

        let (low, rest) = out.split_at_mut(2 * half - 1);
        let high = &mut rest[1..];
        self.mul_in(space, low, a0, b0, context)?;
        self.mul_in(space, high, a1, b1, context)?;
        context.base.sub_assign(middle, low);
        context.base.sub_assign(middle, high);
        rest[0] = W::ZERO;
        context.base.add_assign(&mut out[half..], middle);
        Ok(())
    }
}
