//! Primes below `2^50`, as signed integers in doubles: Function 16 of the paper with the nearest
//! quotient and no correction. Buffers hold the doubles' bits.
//!
//! # Bounds
//! A twiddle has `|w| <= p/2`, so its companion is within `2^-55` of `w/p`. The quotient of `x w`
//! is off by that times `|x|`, by one rounding of a double, and by `1/2`. Hence
//! `|mul(x, w)| <= 0.72p` for `|x| <= 3p`, and `<= 0.94p` for `|x| <= 6p`. `narrow` returns at most
//! `p/2 + 2`.
//!
//! - Two forward layers on `±3p` multiply at most `3.72p` and return at most `(0.5 + 0.72 + 0.75)p`.
//!   From the `±p` of `admit` they skip the correction, and return at most `(1 + 0.72 + 0.72)p`.
//! - Two inverse layers on `±1.5p` reach `6p`, below `2^53`, and return at most `2 · 0.72p`.

use super::contract::{Arithmetic, Pair, V};
use crate::kernels::twiddles::{Encoding, InputCheck, Prime, Twiddle};
use modsimd_simd::{Simd, Vector};

/// From `2^52` to `2^53`, the last bit of a double has the value 1.
const UNITS: f64 = (1u64 << 52) as f64;
/// A sum starts here, `1.5 · 2^102`, so that it rounds to multiples of `2^50` throughout.
const SUM_OFFSET: f64 = (3u128 << 101) as f64;

#[derive(Clone, Copy)]
pub(crate) struct Float<S: Simd> {
    integer: Vector<u64, S>,
    prime: Vector<f64, S>,
    reciprocal: Vector<f64, S>,
    input_check: InputCheck<u64>,
}

impl<S: Simd> Float<S> {
    #[inline(always)]
    fn constant(self, value: f64) -> Vector<f64, S> {
        Vector::splat(self.simd(), value)
    }

    /// `x - round(quotient) · p`. It is exact, as the result is an integer below `2^53`.
    #[inline(always)]
    fn remainder(self, x: Vector<f64, S>, quotient: Vector<f64, S>) -> Vector<f64, S> {
        (-quotient.round()).mul_add(self.prime, x)
    }
}

impl<S: Simd> Arithmetic for Float<S> {
    type Word = u64;
    type Simd = S;

    const ENCODING: Encoding = Encoding::Float;
    const ADMITS_TWICE_THE_PRIME: bool = true;
    /// Eight products of `2^98` stay near the offset, and eight rounding errors of `2^49` add exactly.
    const TERMS: usize = 8;

    #[inline(always)]
    fn new(simd: S, prime: &Prime<u64>) -> Self {
        let p = prime.modulus.get();
        Self {
            integer: Vector::splat(simd, p),
            prime: Vector::splat(simd, p as f64),
            reciprocal: Vector::splat(simd, 1.0 / p as f64),
            input_check: InputCheck::new(prime),
        }
    }

    #[inline(always)]
    fn prime(self) -> V<Self> {
        self.integer
    }

    #[inline(always)]
    fn bound(self) -> V<Self> {
        self.prime.cast()
    }

    #[inline(always)]
    fn input_check(self) -> InputCheck<u64> {
        self.input_check
    }

    #[inline(always)]
    fn mul(self, x: V<Self>, w: Twiddle<V<Self>>) -> V<Self> {
        let (x, factor) = (x.cast::<f64>(), w.factor.cast());
        let high = x * factor;
        (self.remainder(high, x * w.companion.cast()) + x.mul_add(factor, -high)).cast()
    }

    #[inline(always)]
    fn empty_sum(self) -> Pair<Self> {
        (self.zero(), self.constant(SUM_OFFSET).cast())
    }

    #[inline(always)]
    fn accumulate(
        self,
        (low, high): Pair<Self>,
        (a, _): Pair<Self>,
        (b, _): Pair<Self>,
    ) -> Pair<Self> {
        let (a, b, before) = (a.cast::<f64>(), b.cast(), high.cast());
        let after = a.mul_add(b, before);
        (
            self.add(low, a.mul_add(b, before - after).cast()),
            after.cast(),
        )
    }

    #[inline(always)]
    fn total(self, (low, high): Pair<Self>) -> V<Self> {
        let high = high.cast() - self.constant(SUM_OFFSET);
        self.narrow(self.add(self.narrow(high.cast()), low))
    }

    #[inline(always)]
    fn enter(self, x: V<Self>) -> V<Self> {
        let units = self.constant(UNITS);
        ((x.cast() | units) - units).cast()
    }

    /// From `[0, 2p)` to `[-p, p)`.
    #[inline(always)]
    fn enter_admitted(self, x: V<Self>) -> V<Self> {
        let units = self.constant(UNITS);
        ((x.cast() | units) - (units + self.prime)).cast()
    }

    #[inline(always)]
    fn leave(self, x: V<Self>) -> V<Self> {
        self.leave_product(self.narrow(x))
    }

    /// Needs `|x| < p`.
    #[inline(always)]
    fn leave_product(self, x: V<Self>) -> V<Self> {
        let units = self.constant(UNITS);
        let positive = (x.cast() + (units + self.prime)) ^ units; // (0, 2p)
        positive.cast().reduce_once(self.integer)
    }

    #[inline(always)]
    fn narrow(self, x: V<Self>) -> V<Self> {
        self.remainder(x.cast(), x.cast() * self.reciprocal).cast()
    }

    #[inline(always)]
    fn narrow_between(self, x: V<Self>) -> V<Self> {
        x
    }

    #[inline(always)]
    fn tight(self, x: V<Self>) -> V<Self> {
        self.narrow(x)
    }

    #[inline(always)]
    fn add(self, x: V<Self>, y: V<Self>) -> V<Self> {
        (x.cast::<f64>() + y.cast()).cast()
    }

    #[inline(always)]
    fn sub(self, x: V<Self>, y: V<Self>) -> V<Self> {
        (x.cast::<f64>() - y.cast()).cast()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use modsimd_core::Modulus;
    use modsimd_simd::{Isa, Kernel};

    struct FloatProducts;

    impl Kernel for FloatProducts {
        type Output = ();

        fn run<S: Simd>(self, simd: S) {
            let p = 1_125_625_028_935_681;
            let prime = Prime::new(Modulus::new(p).unwrap(), Encoding::Float);
            let m = Float::new(simd, &prime);
            for i in 1..2000_u64 {
                let w = i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % p;
                for (times, percent) in [(3, 72), (-3, 72), (6, 94), (-6, 94)] {
                    let x = times * (p - i * i) as i64;
                    let product = m.mul(m.constant(x as f64).cast(), m.splat(prime.twiddle(w)));
                    let product = product.cast::<f64>().lanes()[0] as i64;
                    assert_eq!(
                        (i128::from(x) * i128::from(w) - i128::from(product)) % i128::from(p),
                        0
                    );
                    assert!(100 * product.unsigned_abs() <= percent * p, "{x} · {w}");
                }
            }
        }
    }

    #[test]
    fn products_keep_their_bounds_at_the_ends_of_the_ranges() {
        Isa::available().for_each(|isa| isa.run(FloatProducts));
    }
}
