//! The end of the CRT over the integers: from mixed-radix digits to exact values of three limbs.

use super::bound::{MOST_PRIMES, U256};
use super::digits::{Digits, load_wide, with_count};
use crate::kernels::passes::TransformWord;
use modsimd_simd::{Kernel, Simd, Vector};
use std::array;

/// Fills `limbs` with the low, middle and high 64 bits of the values from `start`.
pub(super) fn limbs<D: TransformWord>(
    digits: &Digits<'_, D>,
    limbs: [&mut [u64]; 3],
    start: usize,
) {
    digits.scheme.request.isa.run(DigitsToLimbs {
        digits,
        limbs,
        start,
    });
}

struct DigitsToLimbs<'a, 'o, D> {
    digits: &'a Digits<'a, D>,
    limbs: [&'o mut [u64]; 3],
    start: usize,
}

/// The weight of each digit and what a negative value adds, cut into `N` pieces of `bits`.
fn weights<const N: usize>(primes: &[u64], bits: u32) -> ([[u64; N]; MOST_PRIMES], [u64; N]) {
    let cut =
        |x: U256| array::from_fn(|i| x.bits_from(i as u32 * bits) & (u64::MAX >> (64 - bits)));
    let (mut radices, mut product) = ([[0; N]; MOST_PRIMES], U256::ONE);
    for (radix, &prime) in radices.iter_mut().zip(primes) {
        (*radix, product) = (cut(product), product.times(prime));
    }
    (radices, cut(product.wrapping_neg()))
}

impl<D: TransformWord> Kernel for DigitsToLimbs<'_, '_, D> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        if S::HAS_IFMA && self.digits.scheme.primes()[0] >> 52 == 0 {
            with_count!(self.in_52_bits::<S>(simd));
        } else {
            with_count!(self.in_scalars());
        }
    }
}

/// The pieces of `bits` that the product of the first `count` primes of a family fills.
const fn pieces<D: TransformWord>(count: usize, bits: usize) -> usize {
    (count * if D::BITS == 32 { 30 } else { 50 }).div_ceil(bits)
}

impl<D: TransformWord> DigitsToLimbs<'_, '_, D> {
    /// Sums the terms in four columns of 52 bits, carries once, and repacks.
    #[inline(always)]
    fn in_52_bits<S: Simd, const COUNT: usize>(self, simd: S) {
        let Self {
            digits,
            limbs: [low, middle, high],
            start,
        } = self;
        let (radices, negative) = weights::<4>(digits.scheme.primes(), 52);
        let limit = digits.sign_limit();
        let lanes = Vector::<u64, S>::LANES;
        let zero = Vector::zero(simd);
        let mask = Vector::splat(simd, (1 << 52) - 1);
        let (len, middle, high) = (low.len(), &mut middle[..low.len()], &mut high[..low.len()]);
        let planes = digits.planes::<COUNT>(start, len.next_multiple_of(lanes));
        for offset in (0..len).step_by(lanes) {
            let mut digit = load_wide(simd, &planes[0][offset..]);
            let mut columns = [digit, zero, zero, zero];
            for i in 1..COUNT {
                digit = load_wide(simd, &planes[i][offset..]);
                for k in 0..pieces::<D>(i, 52).min(3) {
                    let piece = Vector::splat(simd, radices[i][k]);
                    columns[k] = columns[k].add_mul_low52(digit, piece);
                    columns[k + 1] = columns[k + 1].add_mul_high52(digit, piece);
                }
            }
            if let Some(limit) = limit {
                let sign = Vector::splat(simd, limit).less(digit);
                for k in 0..4 {
                    columns[k] += sign.select(Vector::splat(simd, negative[k]), zero);
                }
            }
            for k in 0..3 {
                (columns[k], columns[k + 1]) =
                    (columns[k] & mask, columns[k + 1] + (columns[k] >> 52));
            }
            let limbs = [
                columns[0] | columns[1] << 52,
                columns[1] >> 12 | columns[2] << 40,
                columns[2] >> 24 | columns[3] << 28,
            ];
            if len - offset >= lanes {
                limbs[0].store(&mut low[offset..]);
                limbs[1].store(&mut middle[offset..]);
                limbs[2].store(&mut high[offset..]);
            } else {
                limbs[0].store_partial(&mut low[offset..]);
                limbs[1].store_partial(&mut middle[offset..]);
                limbs[2].store_partial(&mut high[offset..]);
            }
        }
    }

    #[inline(always)]
    fn in_scalars<const COUNT: usize>(self) {
        let Self {
            digits,
            limbs: [low, middle, high],
            start,
        } = self;
        let (radices, negative) = weights::<3>(digits.scheme.primes(), 64);
        let limit = digits.sign_limit();
        let planes = digits.planes::<COUNT>(start, low.len());
        for (n, ((low, middle), high)) in low.iter_mut().zip(middle).zip(high).enumerate() {
            let mut value = [planes[0][n].to_u64(), 0, 0];
            for i in 1..COUNT {
                // The value so far is smaller than this radix.
                let used = pieces::<D>(i, 64).min(3);
                let mut carry = 0;
                for (limb, &piece) in value.iter_mut().zip(&radices[i]).take(used) {
                    (*limb, carry) = piece.carrying_mul_add(planes[i][n].to_u64(), *limb, carry);
                }
                if used < 3 {
                    value[used] = carry;
                }
            }
            if let Some(limit) = limit {
                let (sign, mut carry) = (
                    u64::from(planes[COUNT - 1][n].to_u64() > limit).wrapping_neg(),
                    false,
                );
                for (limb, piece) in value.iter_mut().zip(negative) {
                    (*limb, carry) = limb.carrying_add(piece & sign, carry);
                }
            }
            [*low, *middle, *high] = value;
        }
    }
}
