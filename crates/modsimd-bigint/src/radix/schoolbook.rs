//! Quadratic radix conversion in place: to chunks by repeated division, and back by Horner's rule.

use super::digits::Radix;
use crate::limbs::{join, trimmed};

/// Replaces a number by its chunks, the lowest first. They must be no more than its limbs.
pub(super) fn split(radix: &Radix, mut limbs: &mut [u64]) {
    while limbs.len() > 4 {
        limbs = split_off::<4>(radix, limbs);
    }
    while limbs.len() > 1 {
        limbs = split_off::<1>(radix, limbs);
    }
}

/// Divides by the base `K` times over, and leaves the remainders below the quotient, which it
/// returns. A single division is bound by latency, so `K` of them in one pass take no longer.
#[inline]
fn split_off<'a, const K: usize>(radix: &Radix, limbs: &'a mut [u64]) -> &'a mut [u64] {
    // The remainders are scaled by `2^shift`, like the divisor.
    let mut remainders = [0; K];
    for i in (0..trimmed(limbs).len()).rev() {
        let mut limb = limbs[i];
        for remainder in &mut remainders {
            let scaled = join(0, limb) << (radix.shift % 64);
            let high = *remainder | (scaled >> 64) as u64;
            (limb, *remainder) = radix.divisor.div_rem(high, scaled as u64);
        }
        // The quotient has `K` chunks fewer, so its limbs past the end are zeros.
        if let Some(place) = limbs.get_mut(i + K) {
            *place = limb;
        }
    }
    let (chunks, quotient) = limbs.split_at_mut(K);
    chunks.copy_from_slice(&remainders.map(|remainder| remainder >> radix.shift));
    quotient
}

/// Replaces chunks, the lowest first, by their number. This is Horner's rule.
pub(super) fn merge(radix: &Radix, limbs: &mut [u64]) {
    for start in (0..limbs.len().saturating_sub(1)).rev() {
        // The number so far stands above `start`, and moves down a limb as it grows by one.
        let limbs = &mut limbs[start..];
        let mut carry = limbs[0];
        for i in 1..limbs.len() {
            (limbs[i - 1], carry) = limbs[i].carrying_mul(radix.base, carry);
        }
        limbs[limbs.len() - 1] = carry;
    }
}
