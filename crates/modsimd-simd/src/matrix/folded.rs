//! Sums of products modulo at most `2^32`, in one 64-bit lane each.

use crate::simd::Simd;
use crate::vector::Vector;
use modsimd_core::Modulus;

const LOW_32: u64 = u32::MAX as u64;

/// The constants of a sum whose high half is folded into its low half before it can overflow.
#[derive(Clone, Copy, Debug)]
pub struct Folded {
    p: u64,
    /// `2^32 mod p`.
    radix: u64,
    /// `2^32 / p` and `2^32 · radix / p`, for products by a fixed multiplicand.
    quotients: [u64; 2],
    terms: usize,
}

impl Folded {
    /// For sums of up to `most_terms` products.
    #[inline]
    pub fn new(modulus: &Modulus<u64>, most_terms: usize) -> Self {
        let (p, radix) = (modulus.get(), modulus.reduce(1 << 32));
        // A folded sum is at most (2^32 - 1)(radix + 1). As `radix <= 2^32 - p`, one product fits.
        let room = u64::MAX - LOW_32 * (radix + 1);
        Self {
            p,
            radix,
            quotients: [LOW_32 / p, (radix << 32) / p],
            terms: (room / (p - 1).pow(2).max(1)).min(most_terms as u64) as usize,
        }
    }

    /// The products that may be added to a folded sum.
    #[inline(always)]
    pub fn terms(&self) -> usize {
        self.terms
    }

    /// A smaller value of the same residue.
    #[inline(always)]
    pub fn fold<S: Simd>(&self, sum: Vector<u64, S>) -> Vector<u64, S> {
        let simd = sum.simd();
        (sum >> 32).mul_low_halves(Vector::splat(simd, self.radix))
            + (sum & Vector::splat(simd, LOW_32))
    }

    /// The residue of any sum.
    #[inline(always)]
    pub fn reduce<S: Simd>(&self, sum: Vector<u64, S>) -> Vector<u64, S> {
        let (simd, p) = (sum.simd(), Vector::splat(sum.simd(), self.p));
        // Each half times its weight, by Function 8: both remainders are in [0, 2p).
        let low = sum.mul_low_halves(Vector::splat(simd, self.quotients[0])) >> 32;
        let high = (sum >> 32).mul_low_halves(Vector::splat(simd, self.quotients[1])) >> 32;
        let rest = self.fold(sum) - low.mul_low_halves(p) - high.mul_low_halves(p);
        rest.reduce_once(p + p).reduce_once(p)
    }
}
