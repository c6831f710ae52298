//! Powers, by a sliding window over the bits of the exponent.

use std::mem;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::copied;

use crate::error::Error;
use crate::quotient::divisor::Divisor;
use crate::task::{Task, push};
use crate::trim::trimmed;

/// The widest window. Its table holds 16 residues.
const MAX_WIDTH: u64 = 5;

/// The residue `base` to the power of `exponent`, whose limbs go from the least significant.
pub(crate) fn pow<W: IntLane>(
    task: &mut Task<W>,
    divisor: &Divisor<W>,
    base: &[W],
    exponent: &[u64],
) -> Result<Vec<W>, Error> {
    let exponent = Exponent(trimmed(exponent));
    if exponent.bits() == 0 {
        return task.remainder(&[W::ONE], divisor.polynomial());
    }
    // A product by a short base is one pass, which no table of long powers can beat.
    let is_short = base.len() <= task.context.base.tuning.short_excess + 1;
    let width = if is_short { 1 } else { exponent.best_width() };
    let odd_powers = odd_powers(task, divisor, base, 1 << (width - 1))?;

    let (mut left, first) = exponent.window(exponent.bits(), width);
    let mut power = copied(&odd_powers[first / 2])?;
    let mut next = Vec::new();
    while left > 0 {
        let (rest, digit) = exponent.window(left, width);
        for _ in rest..left {
            divisor.mul(task, &mut next, &power, &power)?;
            mem::swap(&mut power, &mut next);
        }
        if digit > 0 {
            divisor.mul(task, &mut next, &power, &odd_powers[digit / 2])?;
            mem::swap(&mut power, &mut next);
        }
        left = rest;
    }
    Ok(copied(&power)?)
}

/// `base`, `base^3`, `base^5` and so on, `count` in all.
fn odd_powers<W: IntLane>(
    task: &mut Task<W>,
    divisor: &Divisor<W>,
    base: &[W],
    count: usize,
) -> Result<Vec<Vec<W>>, Error> {
    let [mut square, mut next] = [Vec::new(), Vec::new()];
    let mut powers = Vec::new();
    push(&mut powers, copied(base)?)?;
    if count > 1 {
        divisor.mul(task, &mut square, base, base)?;
    }
    for i in 1..count {
        divisor.mul(task, &mut next, &powers[i - 1], &square)?;
        push(&mut powers, copied(&next)?)?;
    }
    Ok(powers)
}

/// Limbs, of which the last is not zero.
struct Exponent<'a>(&'a [u64]);

impl Exponent<'_> {
    fn bits(&self) -> u64 {
        let unused = self.0.last().map_or(0, |top| top.leading_zeros());
        64 * self.0.len() as u64 - u64::from(unused)
    }

    fn bit(&self, index: u64) -> usize {
        (self.0[(index / 64) as usize] >> (index % 64)) as usize & 1
    }

    /// The width with the fewest products, those for the table included.
    fn best_width(&self) -> u64 {
        let ones: u64 = self.0.iter().map(|limb| u64::from(limb.count_ones())).sum();
        let products = |&width: &u64| match width {
            1 => ones,
            _ => (1 << (width - 1)) + ones.min(self.bits().div_ceil(width + 1)),
        };
        (1..=MAX_WIDTH).min_by_key(products).unwrap_or(1)
    }

    /// Takes a digit from the top of the lowest `left` bits: a zero bit, or an odd number of up to
    /// `width` bits. Returns the number of bits below the digit, and the digit.
    fn window(&self, left: u64, width: u64) -> (u64, usize) {
        if self.bit(left - 1) == 0 {
            return (left - 1, 0);
        }
        let start = left.saturating_sub(width);
        let digit = (start..left)
            .rev()
            .fold(0, |high, i| 2 * high + self.bit(i));
        let zeros = digit.trailing_zeros();
        (start + u64::from(zeros), digit >> zeros)
    }
}
