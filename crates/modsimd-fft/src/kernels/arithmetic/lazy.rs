//! Harvey's lazy arithmetic, for primes that leave spare bits in the word. It uses Shoup's
//! multiplication, Function 8 of the paper, without the final correction.

use super::contract::{Arithmetic, Pair, V};
use super::montgomery::Montgomery;
use crate::kernels::twiddles::{Encoding, InputCheck, Prime, Twiddle};
use modsimd_simd::internal::difference_of_products;
use modsimd_simd::{IntLane, Level, Simd, Vector};

/// For `p < 2^(n - SPARE)`, where `SPARE` is 1 or 2.
#[derive(Clone, Copy)]
pub(crate) struct Lazy<W: IntLane, S: Simd, const SPARE: u32> {
    /// Multiplies where neither operand is fixed.
    montgomery: Montgomery<W, S, false>,
    bound: Vector<W, S>,
}

impl<W: IntLane, S: Simd, const SPARE: u32> Lazy<W, S, SPARE> {
    /// Whether sums of products are reduced late, with the even and the odd lanes accumulated in 64
    /// bits each.
    const DELAYED: bool = W::BITS == 32 && SPARE == 2;
    /// Whether Shoup's quotient is only estimated. No instruction set has a vector instruction for
    /// the high word of a 64-bit product, and emulating its carries costs more than one further
    /// correction.
    const ESTIMATES: bool = W::BITS == 64 && SPARE == 2 && !matches!(S::LEVEL, Level::Portable);
}

impl<W: IntLane, S: Simd, const SPARE: u32> Arithmetic for Lazy<W, S, SPARE> {
    type Word = W;
    type Simd = S;

    const ENCODING: Encoding = Encoding::Shoup;
    const ADMITS_TWICE_THE_PRIME: bool = SPARE == 2;
    /// `16 p² < 4p 2^32`, so the high half of a full sum is wide.
    const TERMS: usize = if Self::DELAYED { 16 } else { usize::MAX };

    #[inline(always)]
    fn new(simd: S, prime: &Prime<W>) -> Self {
        Self {
            montgomery: Montgomery::new(simd, prime),
            bound: Vector::splat(simd, prime.modulus.get() << (SPARE - 1)),
        }
    }

    #[inline(always)]
    fn prime(self) -> V<Self> {
        self.montgomery.prime()
    }

    #[inline(always)]
    fn bound(self) -> V<Self> {
        if SPARE == 1 { self.prime() } else { self.bound }
    }

    #[inline(always)]
    fn input_check(self) -> InputCheck<W> {
        self.montgomery.input_check()
    }

    #[inline(always)]
    fn mul(self, x: V<Self>, w: Twiddle<V<Self>>) -> V<Self> {
        if Self::ESTIMATES {
            let quotient = estimate_quotient(x.cast(), w.companion.cast()).cast();
            let product = difference_of_products(x, w.factor, quotient, self.prime()); // [0, 4p)
            return self.narrow(product);
        }
        let product = x * w.factor - x.mul_high(w.companion) * self.prime(); // [0, 2p)
        if SPARE == 1 {
            self.narrow(product)
        } else {
            product
        }
    }

    #[inline(always)]
    fn leave(self, x: V<Self>) -> V<Self> {
        if SPARE == 1 {
            x
        } else {
            x.reduce_once(self.prime())
        }
    }

    #[inline(always)]
    fn accumulate(self, sum: Pair<Self>, a: Pair<Self>, b: Pair<Self>) -> Pair<Self> {
        if !Self::DELAYED {
            return self.montgomery.accumulate(sum, a, b);
        }
        let even = sum.0.cast() + a.0.cast::<u64>().mul_low_halves(b.0.cast());
        let odd = sum.1.cast() + a.1.cast::<u64>().mul_low_halves(b.1.cast());
        (even.cast(), odd.cast())
    }

    #[inline(always)]
    fn total(self, sum: Pair<Self>) -> V<Self> {
        if !Self::DELAYED {
            return sum.0;
        }
        let (even, odd) = (sum.0.cast::<u64>(), sum.1.cast::<u64>());
        let multiple = self.montgomery.cancel(even.join_low_halves(odd).cast());
        self.narrow(self.sub(self.narrow(even.join_high_halves(odd).cast()), multiple))
    }
}

/// `x w / p` for any word `x`, from the `companion` `⌊w 2^64 / p⌋`.
///
/// # Bounds
/// The estimate is never too large, and is short by less than 4: each branch drops four terms below
/// 1.
#[inline(always)]
fn estimate_quotient<S: Simd>(x: Vector<u64, S>, companion: Vector<u64, S>) -> Vector<u64, S> {
    if S::HAS_IFMA {
        // The top 12 bits of `x` are multiplied by the whole companion, and its low 52 bits by the
        // companion's top 52. Each product loses the rest of `w / p`, and its own fraction.
        let top = x >> 52;
        return (top * (companion >> 12))
            .add_mul_high52(top, companion << 40)
            .add_mul_high52(x, companion >> 12);
    }
    // This loses the rest of `w / p`, the product of the low halves, and two fractions.
    let (x_high, companion_high) = (x >> 32, companion >> 32);
    x_high.mul_low_halves(companion_high)
        + (x_high.mul_low_halves(companion) >> 32)
        + (x.mul_low_halves(companion_high) >> 32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use modsimd_core::Modulus;
    use modsimd_simd::{Isa, Kernel};

    struct Products;

    impl Kernel for Products {
        type Output = ();

        fn run<S: Simd>(self, simd: S) {
            let p = 4_611_686_018_425_815_041;
            let prime = Prime::new(Modulus::new(p).unwrap(), Encoding::Shoup);
            let m = Lazy::<u64, S, 2>::new(simd, &prime);
            for i in 1..2000_u64 {
                let w = i.wrapping_mul(0x9e37_79b9_7f4a_7c15) % p;
                for x in [u64::MAX - i * i, u64::MAX - (i << 32), 4 * p - i, i - 1] {
                    let product = m
                        .mul(Vector::splat(simd, x), m.splat(prime.twiddle(w)))
                        .lanes()[0];
                    assert_eq!(
                        u128::from(product % p),
                        u128::from(x) * u128::from(w) % u128::from(p)
                    );
                    assert!(product < 2 * p, "{x} · {w}");
                }
            }
        }
    }

    #[test]
    fn products_of_the_largest_words_are_narrow() {
        Isa::available().for_each(|isa| isa.run(Products));
    }
}
