//! Primes that leave spare bits, multiplied by Function 8 of the paper without its correction.

use super::contract::{Arithmetic, Pair, V};
use super::montgomery::Montgomery;
use crate::kernels::twiddles::{Encoding, Prime, Twiddle};
use modsimd_simd::{IntLane, Simd, Vector};

/// For `p < 2^(n - SPARE)`, where `SPARE` is 1 or 2.
#[derive(Clone, Copy)]
pub(crate) struct Lazy<W: IntLane, S: Simd, const SPARE: u32> {
    /// Multiplies where neither operand is fixed.
    montgomery: Montgomery<W, S, false>,
    bound: Vector<W, S>,
}

impl<W: IntLane, S: Simd, const SPARE: u32> Lazy<W, S, SPARE> {
    /// Whether sums are kept whole, the even and the odd lanes in 64 bits each.
    const DELAYED: bool = W::BITS == 32 && SPARE == 2;
}

impl<W: IntLane, S: Simd, const SPARE: u32> Arithmetic for Lazy<W, S, SPARE> {
    type Word = W;
    type Simd = S;

    const ENCODING: Encoding = Encoding::Quotient;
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
    fn mul(self, x: V<Self>, w: Twiddle<V<Self>>) -> V<Self> {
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
