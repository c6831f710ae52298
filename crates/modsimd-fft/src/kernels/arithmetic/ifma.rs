//! Harvey's lazy arithmetic for primes below `2^50`, on the 52-bit multiplier of AVX-512 IFMA.

use super::contract::{Arithmetic, Pair, V};
use crate::kernels::twiddles::{Encoding, InputCheck, Prime, Twiddle};
use modsimd_simd::{Simd, Vector};

#[derive(Clone, Copy)]
pub(crate) struct Ifma<S: Simd> {
    prime: Vector<u64, S>,
    negated: Vector<u64, S>,
    twice: Vector<u64, S>,
    inverse: Vector<u64, S>,
    input_check: InputCheck<u64>,
}

impl<S: Simd> Arithmetic for Ifma<S> {
    type Word = u64;
    type Simd = S;

    const ENCODING: Encoding = Encoding::Ifma;
    const ADMITS_TWICE_THE_PRIME: bool = true;
    /// `16 p² < 4p 2^52`, so the high part of a full sum is wide.
    const TERMS: usize = 16;

    #[inline(always)]
    fn new(simd: S, prime: &Prime<u64>) -> Self {
        let p = prime.modulus.get();
        Self {
            prime: Vector::splat(simd, p),
            negated: Vector::splat(simd, p.wrapping_neg()),
            twice: Vector::splat(simd, 2 * p),
            inverse: Vector::splat(simd, prime.inverse),
            input_check: InputCheck::new(prime),
        }
    }

    #[inline(always)]
    fn prime(self) -> V<Self> {
        self.prime
    }

    #[inline(always)]
    fn bound(self) -> V<Self> {
        self.twice
    }

    #[inline(always)]
    fn input_check(self) -> InputCheck<u64> {
        self.input_check
    }

    #[inline(always)]
    fn mul(self, x: V<Self>, w: Twiddle<V<Self>>) -> V<Self> {
        let quotient = self.zero().add_mul_high52(x, w.companion);
        let product = x
            .add_mul_low52(x, w.factor)
            .add_mul_low52(quotient, self.negated);
        product & Vector::splat(self.simd(), (1 << 52) - 1) // [0, 2p)
    }

    #[inline(always)]
    fn accumulate(
        self,
        (low, high): Pair<Self>,
        (a, _): Pair<Self>,
        (b, _): Pair<Self>,
    ) -> Pair<Self> {
        (low.add_mul_low52(a, b), high.add_mul_high52(a, b))
    }

    #[inline(always)]
    fn total(self, (low, high): Pair<Self>) -> V<Self> {
        let quotient = self.zero().add_mul_low52(low, self.inverse);
        let multiple = self.zero().add_mul_high52(quotient, self.prime);
        self.narrow(self.sub(self.narrow(high + (low >> 52)), multiple))
    }
}
