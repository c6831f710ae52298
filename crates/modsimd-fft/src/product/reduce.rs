//! From mixed-radix digits to values modulo a word: a dot product with the radices.

use super::bound::MOST_PRIMES;
use super::digits::{DigitWord, Digits};
use bytemuck::cast_slice;
use modsimd_core::{Modulus, Word};
use modsimd_simd::{IntLane, Kernel, Simd, Vector};

/// Values are made in runs of this many, then narrowed or widened to the caller's word.
const RUN: usize = 128;

pub(super) enum Output<'a> {
    U8(&'a mut [u8]),
    U16(&'a mut [u16]),
    U32(&'a mut [u32]),
    U64(&'a mut [u64]),
}

impl Output<'_> {
    fn len(&self) -> usize {
        match self {
            Self::U8(out) => out.len(),
            Self::U16(out) => out.len(),
            Self::U32(out) => out.len(),
            Self::U64(out) => out.len(),
        }
    }

    /// Writes as many of `values` from `start` as there is room for.
    #[inline(always)]
    fn put<T: IntLane>(&mut self, start: usize, values: &[T]) {
        #[inline(always)]
        fn convert<W: Word, T: Word>(out: &mut [W], values: &[T]) {
            for (out, value) in out.iter_mut().zip(values) {
                *out = W::from_u64(value.to_u64());
            }
        }
        match self {
            Self::U8(out) => convert(&mut out[start..], values),
            Self::U16(out) => convert(&mut out[start..], values),
            Self::U32(out) => convert(&mut out[start..], values),
            Self::U64(out) => convert(&mut out[start..], values),
        }
    }

    /// Fills the output with the vectors that `vector` gives for each offset.
    #[inline(always)]
    fn fill<T: IntLane, S: Simd>(&mut self, vector: impl Fn(usize) -> Vector<T, S>) {
        let (mut run, lanes) = ([T::ZERO; RUN], Vector::<T, S>::LANES);
        for start in (0..self.len()).step_by(RUN) {
            let count = RUN.min(self.len() - start).div_ceil(lanes);
            for (i, values) in run.chunks_exact_mut(lanes).take(count).enumerate() {
                vector(start + i * lanes).store(values);
            }
            self.put(start, &run);
        }
    }
}

/// A `modulus` of 0 stands for `2^64`.
pub(super) fn reduce<D: DigitWord>(
    digits: &Digits<'_, D>,
    out: Output<'_>,
    start: usize,
    modulus: u64,
) {
    digits.plan.request.isa.run(Reduce {
        digits,
        out,
        start,
        modulus,
    });
}

struct Reduce<'a, D> {
    digits: &'a Digits<'a, D>,
    out: Output<'a>,
    start: usize,
    modulus: u64,
}

/// The weight of each digit, and what a negative value adds, all reduced.
struct Weights {
    modulus: Modulus<u64>,
    radices: [u64; MOST_PRIMES],
    negative: u64,
}

impl Weights {
    fn new(primes: &[u64], modulus: u64) -> Self {
        let modulus = Modulus::new(modulus).unwrap_or(Modulus::wrapping());
        let (mut radices, mut product) = ([0; MOST_PRIMES], modulus.one());
        for (radix, &prime) in radices.iter_mut().zip(primes) {
            (*radix, product) = (product, modulus.mul(product, prime));
        }
        Self {
            modulus,
            radices,
            negative: modulus.neg(product),
        }
    }

    /// `⌊radix 2^bits / modulus⌋` for the first `count` radices.
    fn quotients(&self, count: usize, bits: u32) -> [u64; MOST_PRIMES] {
        let modulus = u128::from(self.modulus.max_residue()) + 1;
        std::array::from_fn(|i| {
            if i < count {
                ((u128::from(self.radices[i]) << bits) / modulus) as u64
            } else {
                0
            }
        })
    }
}

impl<D: DigitWord> Kernel for Reduce<'_, D> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) {
        let primes = self.digits.plan.primes();
        if primes == [self.modulus] {
            return self.out.put(0, self.digits.plane(0, self.start));
        }
        let weights = Weights::new(primes, self.modulus);
        if D::BITS == 32 && (1..=1 << 31).contains(&self.modulus) {
            self.in_32_bits(simd, &weights);
        } else if S::HAS_IFMA && primes[0] >> 50 == 0 {
            self.in_52_bits(simd, &weights);
        } else {
            self.in_scalars(&weights);
        }
    }
}

impl<D: DigitWord> Reduce<'_, D> {
    #[inline(always)]
    fn in_32_bits<S: Simd>(self, simd: S, weights: &Weights) {
        let Self {
            digits,
            mut out,
            start,
            modulus,
        } = self;
        let count = digits.plan.primes().len();
        let quotients = weights.quotients(count, 32);
        let [m, limit, negative] = [modulus, digits.sign_limit(), weights.negative].map(
            #[inline(always)]
            |x| Vector::splat(simd, x as u32),
        );
        out.fill(
            #[inline(always)]
            |offset| {
                let (mut sum, mut digit) = (Vector::zero(simd), Vector::zero(simd));
                for (i, (&radix, &quotient)) in weights
                    .radices
                    .iter()
                    .zip(&quotients)
                    .take(count)
                    .enumerate()
                {
                    digit =
                        Vector::<u32, S>::load(simd, cast_slice(digits.plane(i, start + offset)));
                    let term = digit * Vector::splat(simd, radix as u32)
                        - digit.mul_high(Vector::splat(simd, quotient as u32)) * m;
                    sum = (sum + term.reduce_once(m)).reduce_once(m);
                }
                (sum + limit.less(digit).select(negative, Vector::zero(simd))).reduce_once(m)
            },
        );
    }

    /// A digit is below `2^50`, so the quotient of its term is short by less than `1/4`, and the
    /// term is below `1.25m`. That may not fit 64 bits. But the quotient's fraction `f` gives a
    /// `part` just under `f m`, and both it and the rest of the term are below `m`.
    #[inline(always)]
    fn in_52_bits<S: Simd>(self, simd: S, weights: &Weights) {
        let Self {
            digits,
            mut out,
            start,
            modulus,
        } = self;
        let count = digits.plan.primes().len();
        let quotients = weights.quotients(count, 52);
        let (zero, m) = (Vector::zero(simd), Vector::splat(simd, modulus));
        out.fill(
            #[inline(always)]
            |offset| {
                let (mut sum, mut digit) = (zero, zero);
                for (i, (&radix, &quotient)) in weights
                    .radices
                    .iter()
                    .zip(&quotients)
                    .take(count)
                    .enumerate()
                {
                    digit = digits.load_wide(simd, i, start + offset);
                    let quotient = Vector::splat(simd, quotient);
                    let term = digit * Vector::splat(simd, radix)
                        - zero.add_mul_high52(digit, quotient) * m;
                    sum = if modulus.wrapping_sub(1) >> 63 == 0 {
                        (sum + term.reduce_once(m)).reduce_once(m)
                    } else {
                        let part =
                            (zero.add_mul_low52(digit, quotient) >> 20).mul_low_halves(m >> 32);
                        add(add(sum, part, m), term - part, m)
                    };
                }
                add(
                    sum,
                    digits
                        .negative(digit)
                        .select(Vector::splat(simd, weights.negative), zero),
                    m,
                )
            },
        );
    }

    /// The sum is below `2^117`, or is a single product.
    #[inline(always)]
    fn in_scalars(self, weights: &Weights) {
        let Self {
            digits,
            mut out,
            start,
            ..
        } = self;
        let (last, limit) = (digits.plan.primes().len() - 1, digits.sign_limit());
        let mut run = [0; RUN];
        for offset in (0..out.len()).step_by(RUN) {
            let run = &mut run[..RUN.min(out.len() - offset)];
            let planes: [&[D]; MOST_PRIMES] =
                std::array::from_fn(|i| &digits.plane(i.min(last), start + offset)[..run.len()]);
            for (n, value) in run.iter_mut().enumerate() {
                let negative = if planes[last][n].to_u64() > limit {
                    weights.negative
                } else {
                    0
                };
                let terms = planes.iter().zip(weights.radices).take(last + 1);
                let sum = terms.fold(u128::from(negative), |sum, (plane, radix)| {
                    sum + plane[n].to_u128() * u128::from(radix)
                });
                *value = weights.modulus.reduce_wide(sum as u64, (sum >> 64) as u64);
            }
            out.put(offset, run);
        }
    }
}

/// The sum of reduced values modulo an `m` of up to `2^64`.
#[inline(always)]
fn add<S: Simd>(x: Vector<u64, S>, y: Vector<u64, S>, m: Vector<u64, S>) -> Vector<u64, S> {
    let gap = m - y;
    x - gap + x.less(gap).select(m, Vector::zero(m.simd()))
}
