//! Powers, by a sliding window over the bits of the exponent.

use std::mem;

use modsimd_simd::internal::allocate::copied;

use crate::algorithms::division::remainder;
use crate::algorithms::natural::{bit, bit_len, count_ones};
use crate::algorithms::quotient::divisor::PolyDivisor;
use crate::algorithms::terms::push;
use crate::error::Error;
use crate::ops::{Element, PolyOps};

/// The widest window. Its table holds 16 residues.
const MAX_WIDTH: u64 = 5;

/// The residue `base` to the power of `exponent`, whose limbs go from the least significant.
pub(crate) fn pow_mod<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
    base: &[E],
    exponent: &[u64],
) -> Result<Vec<E>, Error> {
    let exponent = Exponent(exponent);
    if bit_len(exponent.0) == 0 {
        return remainder(context, &[E::ONE], divisor.polynomial());
    }
    // A product by a short base is one pass, which no table of long powers can beat.
    let is_short = base.len() <= context.thresholds().short_excess + 1;
    let width = if is_short { 1 } else { exponent.best_width() };
    let odd_powers = odd_powers(context, divisor, base, 1 << (width - 1))?;

    let (mut left, first) = exponent.window(bit_len(exponent.0), width);
    let mut power = copied(&odd_powers[first / 2])?;
    let mut next = Vec::new();
    while left > 0 {
        let (rest, digit) = exponent.window(left, width);
        for _ in rest..left {
            divisor.mul(context, &mut next, &power, &power)?;
            mem::swap(&mut power, &mut next);
        }
        if digit > 0 {
            divisor.mul(context, &mut next, &power, &odd_powers[digit / 2])?;
            mem::swap(&mut power, &mut next);
        }
        left = rest;
    }
    Ok(copied(&power)?)
}

/// `base`, `base^3`, `base^5` and so on, `count` in all.
fn odd_powers<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
    base: &[E],
    count: usize,
) -> Result<Vec<Vec<E>>, Error> {
    let [mut square, mut next] = [Vec::new(), Vec::new()];
    let mut powers = Vec::new();
    push(&mut powers, copied(base)?)?;
    if count > 1 {
        divisor.mul(context, &mut square, base, base)?;
    }
    for i in 1..count {
        divisor.mul(context, &mut next, &powers[i - 1], &square)?;
        push(&mut powers, copied(&next)?)?;
    }
    Ok(powers)
}

struct Exponent<'a>(&'a [u64]);

impl Exponent<'_> {
    /// The width with the fewest products, those for the table included.
    fn best_width(&self) -> u64 {
        let ones = count_ones(self.0);
        let products = |&width: &u64| match width {
            1 => ones,
            _ => (1 << (width - 1)) + ones.min(bit_len(self.0).div_ceil(width + 1)),
        };
        (1..=MAX_WIDTH).min_by_key(products).unwrap_or(1)
    }

    /// Takes a digit from the top of the lowest `left` bits: a zero bit, or an odd number of up to
    /// `width` bits. Returns the number of bits below the digit, and the digit.
    fn window(&self, left: u64, width: u64) -> (u64, usize) {
        if bit(self.0, left - 1) == 0 {
            return (left - 1, 0);
        }
        let start = left.saturating_sub(width);
        let digit = (start..left)
            .rev()
            .fold(0, |high, i| 2 * high + bit(self.0, i));
        let zeros = digit.trailing_zeros();
        (start + u64::from(zeros), digit >> zeros)
    }
}
