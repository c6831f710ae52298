//! Montgomery arithmetic, for primes that fill the word. Values stay canonical, and only the twiddles
//! are in Montgomery form.

use super::contract::{Arithmetic, Pair, V};
use crate::kernels::twiddles::{Encoding, InputCheck, Prime, Twiddle};
use modsimd_simd::{IntLane, Simd, Vector};

/// The Goldilocks prime `2^64 - 2^32 + 1`, by which shifts can multiply.
pub(crate) const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

/// For any odd `p`, or for [`GOLDILOCKS`] alone if `SHIFTS`.
#[derive(Clone, Copy)]
pub(crate) struct Montgomery<W: IntLane, S: Simd, const SHIFTS: bool> {
    prime: Vector<W, S>,
    inverse: Vector<W, S>,
    input_check: InputCheck<W>,
}

impl<W: IntLane, S: Simd, const SHIFTS: bool> Montgomery<W, S, SHIFTS> {
    /// The high word of the multiple of `p` whose low word is `low`. It is below `p`.
    #[inline(always)]
    pub(super) fn cancel(self, low: V<Self>) -> V<Self> {
        self.high_of_multiple(low * self.inverse)
    }

    #[inline(always)]
    fn high_of_multiple(self, q: V<Self>) -> V<Self> {
        if !SHIFTS {
            return q.mul_high(self.prime);
        }
        // q p = (q - ⌊q / 2^32⌋) 2^64 + q - (q 2^32 mod 2^64)
        let high = q - (q >> 32);
        q.less(q << 32)
            .select(high - Vector::splat(self.simd(), W::ONE), high)
    }
}

impl<W: IntLane, S: Simd, const SHIFTS: bool> Arithmetic for Montgomery<W, S, SHIFTS> {
    type Word = W;
    type Simd = S;

    const ENCODING: Encoding = Encoding::Montgomery;
    const ADMITS_TWICE_THE_PRIME: bool = false;

    #[inline(always)]
    fn new(simd: S, prime: &Prime<W>) -> Self {
        Self {
            prime: Vector::splat(simd, prime.modulus.get()),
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
        self.prime
    }

    #[inline(always)]
    fn input_check(self) -> InputCheck<W> {
        self.input_check
    }

    #[inline(always)]
    fn mul(self, x: V<Self>, w: Twiddle<V<Self>>) -> V<Self> {
        self.sub(x.mul_high(w.factor), self.high_of_multiple(x * w.companion))
    }

    #[inline(always)]
    fn accumulate(self, sum: Pair<Self>, (a, _): Pair<Self>, (b, _): Pair<Self>) -> Pair<Self> {
        (
            self.add(sum.0, self.sub(a.mul_high(b), self.cancel(a * b))),
            sum.1,
        )
    }

    #[inline(always)]
    fn leave(self, x: V<Self>) -> V<Self> {
        x
    }

    #[inline(always)]
    fn narrow(self, x: V<Self>) -> V<Self> {
        x
    }

    #[inline(always)]
    fn add(self, x: V<Self>, y: V<Self>) -> V<Self> {
        self.sub(x, self.prime - y)
    }

    #[inline(always)]
    fn sub(self, x: V<Self>, y: V<Self>) -> V<Self> {
        x - y + x.less(y).select(self.prime, self.zero())
    }
}
