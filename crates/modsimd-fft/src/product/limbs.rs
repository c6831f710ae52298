//! From mixed-radix digits to exact values of three limbs.

use super::bound::{MOST_PRIMES, Natural};
use super::digits::{DigitWord, Digits};
use modsimd_simd::{Kernel, Simd, Vector};
use std::array;

pub(super) struct Limbs<'a, 'o, D> {
    pub digits: &'a Digits<'a, D>,
    pub limbs: [&'o mut [u64]; 3],
    pub start: usize,
}

/// The weight of each digit and what a negative value adds, cut into `N` pieces of `bits`.
fn weights<const N: usize>(primes: &[u64], bits: u32) -> ([[u64; N]; MOST_PRIMES], [u64; N]) {
    let cut =
        |x: Natural| array::from_fn(|i| x.bits_from(i as u32 * bits) & (u64::MAX >> (64 - bits)));
    let (mut radices, mut product) = ([[0; N]; MOST_PRIMES], Natural::ONE);
    for (radix, &prime) in radices.iter_mut().zip(primes) {
        (*radix, product) = (cut(product), product.times(prime));
    }
    (radices, cut(product.wrapping_neg()))
}

impl<D: DigitWord> Kernel for Limbs<'_, '_, D> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let primes = self.digits.plan.primes();
        if S::HAS_IFMA && primes[0] >> 52 == 0 {
            return self.in_52_bits(simd);
        }
        match primes.len() {
            1 => self.in_scalars::<1>(),
            2 => self.in_scalars::<2>(),
            3 => self.in_scalars::<3>(),
            4 => self.in_scalars::<4>(),
            _ => self.in_scalars::<5>(),
        }
    }
}

impl<D: DigitWord> Limbs<'_, '_, D> {
    /// Sums the terms in four columns of 52 bits, carries once, and repacks.
    #[inline(always)]
    fn in_52_bits<S: Simd>(self, simd: S) {
        let Self {
            digits,
            limbs: [low, middle, high],
            start,
        } = self;
        let (radices, negative) = weights::<4>(digits.plan.primes(), 52);
        let (lanes, zero, mask) = (
            Vector::<u64, S>::LANES,
            Vector::zero(simd),
            Vector::splat(simd, (1 << 52) - 1),
        );
        let planes = low
            .chunks_mut(lanes)
            .zip(middle.chunks_mut(lanes))
            .zip(high.chunks_mut(lanes));
        for (((low, middle), high), offset) in planes.zip((start..).step_by(lanes)) {
            let mut digit = digits.load_wide(simd, 0, offset);
            let mut columns = [digit, zero, zero, zero];
            for (i, radix) in radices
                .iter()
                .enumerate()
                .take(digits.plan.primes().len())
                .skip(1)
            {
                digit = digits.load_wide(simd, i, offset);
                // A radix is below 2^150, so its fourth piece is zero.
                for (k, &piece) in radix[..3].iter().enumerate() {
                    columns[k] = columns[k].add_mul_low52(digit, Vector::splat(simd, piece));
                    columns[k + 1] =
                        columns[k + 1].add_mul_high52(digit, Vector::splat(simd, piece));
                }
            }
            let (sign, mut carry) = (digits.negative(digit), zero);
            for (column, &piece) in columns.iter_mut().zip(&negative) {
                let sum = *column + sign.select(Vector::splat(simd, piece), zero) + carry;
                (*column, carry) = (sum & mask, sum >> 52);
            }
            (columns[0] | columns[1] << 52).store_partial(low);
            (columns[1] >> 12 | columns[2] << 40).store_partial(middle);
            (columns[2] >> 24 | columns[3] << 28).store_partial(high);
        }
    }

    #[inline(always)]
    fn in_scalars<const COUNT: usize>(self) {
        let Self {
            digits,
            limbs: [low, middle, high],
            start,
        } = self;
        let ((radices, negative), limit) =
            (weights::<3>(digits.plan.primes(), 64), digits.sign_limit());
        let planes: [&[D]; COUNT] = array::from_fn(|i| &digits.plane(i, start)[..low.len()]);
        for (n, ((low, middle), high)) in low.iter_mut().zip(middle).zip(high).enumerate() {
            let mut value = [planes[0][n].to_u64(), 0, 0];
            for i in 1..COUNT {
                // The first `i` primes fill this many limbs, and the value so far is smaller.
                let used = (i * if D::BITS == 32 { 30 } else { 50 })
                    .div_ceil(64)
                    .min(3);
                let mut carry = 0;
                for (limb, &piece) in value.iter_mut().zip(&radices[i]).take(used) {
                    (*limb, carry) = piece.carrying_mul_add(planes[i][n].to_u64(), *limb, carry);
                }
                if used < 3 {
                    value[used] = carry;
                }
            }
            if digits.plan.request.has_signed_product() {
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
