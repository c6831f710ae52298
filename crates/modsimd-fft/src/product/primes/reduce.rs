//! The end of the CRT modulo a word: a dot product of the mixed-radix digits with the reduced
//! radices.

use super::bound::MOST_PRIMES;
use super::digits::{Digits, load_wide, with_count};
use crate::kernels::buffer::CacheAligned;
use crate::kernels::passes::TransformWord;
use crate::product::coefficients::Output;
use bytemuck::cast_slice;
use modsimd_core::{Modulus, Montgomery, Reduction};
use modsimd_simd::internal::FloatUse;
use modsimd_simd::internal::add;
use modsimd_simd::{IntLane, Kernel, Simd, Vector};

const RUN: usize = 256;

/// A `modulus` of 0 stands for `2^64`.
pub(super) fn reduce<D: TransformWord>(
    digits: &Digits<'_, D>,
    mut out: Output<'_>,
    start: usize,
    modulus: u64,
) {
    let (primes, isa) = (digits.scheme.primes(), digits.scheme.request.isa);
    if primes == [modulus] {
        return out.put(0, digits.planes::<1>(start, out.len())[0]);
    }
    isa.run(Reduce {
        digits,
        out,
        start,
        weights: RadixWeights::new(primes, modulus),
    });
}

struct Reduce<'a, D> {
    digits: &'a Digits<'a, D>,
    out: Output<'a>,
    start: usize,
    weights: RadixWeights,
}

/// The weight of each digit, and what a negative value adds, all reduced.
#[derive(Clone, Copy)]
struct RadixWeights {
    modulus: Modulus<u64>,
    radices: [u64; MOST_PRIMES],
    negative: u64,
    /// Shoup's precomputed quotient of each radix, for the vector kernels.
    quotients: [u64; MOST_PRIMES],
}

impl RadixWeights {
    fn new(primes: &[u64], modulus: u64) -> Self {
        let modulus = Modulus::from_max_residue(modulus.wrapping_sub(1));
        let (mut radices, mut product) = ([0; MOST_PRIMES], modulus.one());
        for (radix, &prime) in radices.iter_mut().zip(primes) {
            (*radix, product) = (product, modulus.mul(product, prime));
        }
        Self {
            modulus,
            radices,
            negative: modulus.neg(product),
            quotients: [0; MOST_PRIMES],
        }
    }

    /// Computes `⌊radix 2^bits / modulus⌋` for the first `count` radices.
    fn set_quotients(&mut self, count: usize, bits: u32) {
        let modulus = u128::from(self.modulus.max_residue()) + 1;
        for (quotient, &radix) in self.quotients.iter_mut().zip(&self.radices[..count]) {
            *quotient = ((u128::from(radix) << bits) / modulus) as u64;
        }
    }
}

impl<D: TransformWord> Kernel for Reduce<'_, D> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) {
        let primes = self.digits.scheme.primes();
        let modulus = self.weights.modulus;
        if D::BITS == 32 && modulus.max_residue() >> 31 == 0 {
            self.weights.set_quotients(primes.len(), 32);
            self.in_runs(
                Vector::<u32, S>::LANES,
                #[inline(always)]
                |this, run, start| with_count!(this.in_32_bits::<S>(simd, run, start)),
            );
        } else if S::HAS_IFMA && primes[0] >> 50 == 0 {
            self.weights.set_quotients(primes.len(), 52);
            self.in_runs(
                Vector::<u64, S>::LANES,
                #[inline(always)]
                |this, run, start| with_count!(this.in_52_bits::<S>(simd, run, start)),
            );
        } else {
            self.without_vectors();
        }
    }
}

impl<D: TransformWord> Reduce<'_, D> {
    /// What a kernel needs for `len` values from `start`: the weights, the digits and the sign limit.
    /// They are copies, so that they stay in registers while the kernel stores its results.
    #[inline(always)]
    fn inputs<const COUNT: usize>(
        &self,
        start: usize,
        len: usize,
    ) -> (RadixWeights, [&[D]; COUNT], Option<u64>) {
        (
            self.weights,
            self.digits.planes(start, len),
            self.digits.sign_limit(),
        )
    }

    /// Makes the values in runs of whole vectors of `lanes`, then narrows or widens them to the caller's word.
    #[inline(always)]
    fn in_runs<T: IntLane>(&mut self, lanes: usize, fill: impl Fn(&Self, &mut [T], usize)) {
        let mut run = CacheAligned([T::ZERO; RUN]);
        for offset in (0..self.out.len()).step_by(RUN) {
            let len = RUN.min(self.out.len() - offset).next_multiple_of(lanes);
            fill(self, &mut run.0[..len], self.start + offset);
            self.out.put(offset, &run.0);
        }
    }

    #[inline(always)]
    fn in_32_bits<S: Simd, const COUNT: usize>(&self, simd: S, run: &mut [u32], start: usize) {
        let (weights, planes, limit) = self.inputs::<COUNT>(start, run.len());
        let lanes = Vector::<u32, S>::LANES;
        let zero = Vector::zero(simd);
        let m = Vector::splat(simd, weights.modulus.get() as u32);
        for (n, out) in run.chunks_exact_mut(lanes).enumerate() {
            let (mut sum, mut digit) = (zero, zero);
            for (i, plane) in planes.iter().enumerate() {
                digit = Vector::<u32, S>::load(simd, cast_slice(&plane[n * lanes..]));
                let quotient = digit.mul_high(Vector::splat(simd, weights.quotients[i] as u32));
                let term = (digit * Vector::splat(simd, weights.radices[i] as u32) - quotient * m)
                    .reduce_once(m);
                sum = if i == 0 {
                    term
                } else {
                    (sum + term).reduce_once(m)
                };
            }
            if let Some(limit) = limit {
                let sign = Vector::splat(simd, limit as u32).less(digit);
                sum = (sum + sign.select(Vector::splat(simd, weights.negative as u32), zero))
                    .reduce_once(m);
            }
            sum.store(out);
        }
    }

    /// The digits sum to under `0.9995 · 2^52`, so the estimate of the quotient is short by less than
    /// that over `2^52`, and the remainder is below `2m`. That may not fit 64 bits. But the estimate's
    /// fraction `f` gives a `part` just under `f m`, and both it and the rest are below `m`.
    #[inline(always)]
    fn in_52_bits<S: Simd, const COUNT: usize>(&self, simd: S, run: &mut [u64], start: usize) {
        let (weights, planes, limit) = self.inputs::<COUNT>(start, run.len());
        let lanes = Vector::<u64, S>::LANES;
        let zero = Vector::zero(simd);
        let m = Vector::splat(simd, weights.modulus.get());
        for (n, out) in run.chunks_exact_mut(lanes).enumerate() {
            let (mut sum, mut whole, mut fraction, mut digit) = (zero, zero, zero, zero);
            for (i, plane) in planes.iter().enumerate() {
                digit = load_wide(simd, &plane[n * lanes..]);
                sum += digit * Vector::splat(simd, weights.radices[i]);
                whole = whole.add_mul_high52(digit, Vector::splat(simd, weights.quotients[i]));
                fraction = fraction.add_mul_low52(digit, Vector::splat(simd, weights.quotients[i]));
            }
            let remainder = sum - (whole + (fraction >> 52)) * m;
            sum = if weights.modulus.max_residue() >> 63 == 0 {
                remainder.reduce_once(m)
            } else {
                let part = (fraction >> 20).mul_low_halves(m >> 32);
                add::<u64, S, 0>(part, remainder - part, m)
            };
            if let Some(limit) = limit {
                let sign = Vector::splat(simd, limit).less(digit);
                sum = add::<u64, S, 0>(
                    sum,
                    sign.select(Vector::splat(simd, weights.negative), zero),
                    m,
                );
            }
            sum.store(out);
        }
    }

    /// The scalar fallback, compiled once for all instruction sets.
    #[inline(never)]
    fn without_vectors(&mut self) {
        let modulus = self.weights.modulus;
        let Ok(montgomery) = Montgomery::<u64, 0>::new(modulus.get()) else {
            let reduce = |low, high| modulus.reduce_wide(low, high);
            return self.in_runs(1, |this, run, start| {
                with_count!(this.in_scalars(run, start, reduce))
            });
        };
        // With the weights in Montgomery form, each sum needs only one Montgomery reduction.
        for weight in self
            .weights
            .radices
            .iter_mut()
            .chain([&mut self.weights.negative])
        {
            *weight = montgomery.encode(*weight);
        }
        let reduce = |low, high| montgomery.reduce_wide(low, high);
        self.in_runs(1, |this, run, start| {
            with_count!(this.in_scalars(run, start, reduce))
        });
    }

    /// The digits and the sign sum to under `2^64`, so the sum is below `2^64` times the modulus.
    #[inline(always)]
    fn in_scalars<const COUNT: usize>(
        &self,
        run: &mut [u64],
        start: usize,
        reduce: impl Fn(u64, u64) -> u64,
    ) {
        let (weights, planes, limit) = self.inputs::<COUNT>(start, run.len());
        for (n, value) in run.iter_mut().enumerate() {
            let mut sum = 0;
            for (i, plane) in planes.iter().enumerate() {
                sum += plane[n].to_u128() * u128::from(weights.radices[i]);
            }
            if let Some(limit) = limit {
                sum +=
                    u128::from(weights.negative * u64::from(planes[COUNT - 1][n].to_u64() > limit));
            }
            *value = reduce(sum as u64, (sum >> 64) as u64);
        }
    }
}
