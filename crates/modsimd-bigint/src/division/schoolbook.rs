//! Schoolbook division (Knuth's Algorithm D), one limb of the quotient at a time.

use super::moller_granlund::{OneLimb, TwoLimbs};
use crate::correction::Correction;
use crate::limbs::{add_assign, join};
use modsimd_simd::internal::CarryChains;

/// As [`divide`](super::divide), in time proportional to the product of the lengths.
pub(super) fn divide(chains: CarryChains, quotient: &mut [u64], x: &mut [u64], d: &[u64]) {
    let [ref d_low @ .., second, first] = *d else {
        return divide_by_limb(quotient, x, d[0]);
    };
    let n = d.len();
    let leading = TwoLimbs::new(first, second);
    // The two leading limbs of the running remainder stay in registers.
    let mut top = join(x[x.len() - 1], x[x.len() - 2]);
    for (i, digit) in quotient.iter_mut().enumerate().rev() {
        let row = &mut x[i..i + n];
        if top == join(first, second) {
            Correction::SchoolbookSaturated.note();
            *digit = u64::MAX;
            row[n - 1] = second;
            chains.sub_mul(row, d, u64::MAX);
            top = join(row[n - 1], row[n - 2]);
            continue;
        }
        // The quotient of three limbs by two is the digit, or very rarely one more.
        (*digit, top) = leading.div_rem(top, row[n - 2]);
        let borrow = chains.sub_mul(&mut row[..n - 2], d_low, *digit);
        let is_negative;
        (top, is_negative) = top.overflowing_sub(borrow.into());
        if is_negative {
            Correction::SchoolbookHigh.note();
            *digit -= 1;
            row[n - 2..].copy_from_slice(&[top as u64, (top >> 64) as u64]);
            add_assign(chains, row, d);
            top = join(row[n - 1], row[n - 2]);
        }
    }
    x[n - 2..n].copy_from_slice(&[top as u64, (top >> 64) as u64]);
}

fn divide_by_limb(quotient: &mut [u64], x: &mut [u64], d: u64) {
    let divisor = OneLimb::new(d);
    let mut remainder = x[quotient.len()];
    for (digit, &limb) in quotient.iter_mut().zip(&*x).rev() {
        (*digit, remainder) = divisor.div_rem(remainder, limb);
    }
    x[0] = remainder;
}
