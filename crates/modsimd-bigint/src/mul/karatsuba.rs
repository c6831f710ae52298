//! Karatsuba multiplication, in its subtractive form, down to the back ends' schoolbook product.

use crate::limbs::{add_assign, distance_into, increase, overlap_add, sub_assign};
use modsimd_simd::internal::CarryChains;
use std::convert::Infallible;

/// The recursion, which splits operands of at least `from` limbs. That is at least 2.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LimbKaratsuba {
    pub chains: CarryChains,
    pub from: usize,
}

impl LimbKaratsuba {
    /// Limbs of scratch that suffice for operands of these lengths.
    ///
    /// A recursion step on `n` limbs holds `2⌈n/2⌉`, so all of them hold less than `2n + 2·64`. The
    /// step applies only if `n < 2 · short`; otherwise `short` limbs are held above such steps.
    pub fn scratch_len(long: usize, short: usize) -> usize {
        2 * long.min(2 * short) + 128
    }

    /// Sets `out` to `a · b`.
    pub fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let half = long.len().div_ceil(2);
        if short.len() < self.from {
            return self.chains.mul_into(out, long, short);
        }
        if short.len() <= half {
            return self.mul_by_pieces(out, long, short, scratch);
        }
        let ((a0, a1), (b0, b1)) = (long.split_at(half), short.split_at(half));
        let (cross, scratch) = scratch.split_at_mut(2 * half);
        let (low, high) = out.split_at_mut(2 * half);
        let (a_distance, b_distance) = low.split_at_mut(half);
        let cross_is_negative = distance_into(self.chains, a_distance, a0, a1)
            != distance_into(self.chains, b_distance, b0, b1);
        self.mul(cross, a_distance, b_distance, scratch);
        self.mul(low, a0, b0, scratch);
        self.mul(high, a1, b1, scratch);
        self.add_middle(out, cross, cross_is_negative);
    }

    /// Sets `out` to `a²`.
    pub fn square(&self, out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
        if a.len() < self.from {
            return self.chains.square_into(out, a);
        }
        let half = a.len().div_ceil(2);
        let (a0, a1) = a.split_at(half);
        let (cross, scratch) = scratch.split_at_mut(2 * half);
        let (low, high) = out.split_at_mut(2 * half);
        distance_into(self.chains, &mut low[..half], a0, a1);
        self.square(cross, &low[..half], scratch);
        self.square(low, a0, scratch);
        self.square(high, a1, scratch);
        self.add_middle(out, cross, false);
    }

    /// Cuts `long` into pieces as long as `short`, so that the cost is linear in `long`.
    fn mul_by_pieces(&self, out: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
        let len = short.len();
        let (overlap, scratch) = scratch.split_at_mut(len);
        let Ok(()) = overlap_add(self.chains, out, long, len, overlap, |out, piece| {
            self.mul(out, piece, short, scratch);
            Ok::<(), Infallible>(())
        });
    }

    /// Given `a0·b0` and `a1·b1` side by side in `out`, and `|(a0 - a1)(b0 - b1)|` in `cross`, adds
    /// `a0·b0 + a1·b1 - (a0 - a1)(b0 - b1)` one half up. Overflows on the way cancel.
    fn add_middle(&self, out: &mut [u64], cross: &[u64], cross_is_negative: bool) {
        let (chains, half) = (self.chains, cross.len() / 2);
        let (q0, rest) = out.split_at_mut(half);
        let (q1, rest) = rest.split_at_mut(half);
        let (q2, q3) = rest.split_at_mut(half);
        // The middle quarters become q0 + q1 + q2 and q1 + q2 + q3, which share a sum.
        let shared_carry = u64::from(chains.add_assign(q2, q1));
        let low_carry = u64::from(chains.add_into(q1, q2, q0));
        let (q2_low, q2_high) = q2.split_at_mut(q3.len());
        let high_carry = increase(q2_high, chains.add_assign(q2_low, q3).into());
        increase(q3, shared_carry + high_carry);
        increase(rest, shared_carry + low_carry);
        if cross_is_negative {
            add_assign(chains, &mut out[half..], cross);
        } else {
            sub_assign(chains, &mut out[half..], cross);
        }
    }
}
