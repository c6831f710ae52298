//! Barrett's reduction with a normalised modulus, after Möller and Granlund.
//!
//! The fraction of the quotient replaces the high word of the remainder, which is expensive to compute
//! in 16- and 64-bit lanes.

use super::wide::Wide;
use crate::lane::IntLane;
use crate::simd::Simd;
use crate::vector::Vector;
use modsimd_core::{Barrett, Reduction};

#[derive(Clone, Copy, Debug)]
pub(super) struct Normalized<T: IntLane, S: Simd> {
    /// The leading zeros of `p`.
    shift: u32,
    /// `p << shift`.
    divisor: Vector<T, S>,
    /// `(2^2n - 1) / divisor - 2^n`.
    reciprocal: Vector<T, S>,
}

impl<T: IntLane, S: Simd> Normalized<T, S> {
    #[inline(always)]
    pub(super) fn splat<const SPARE: u32>(simd: S, scalar: &Barrett<T, SPARE>) -> Self {
        let shift = scalar.modulus().leading_zeros();
        let divisor = scalar.modulus() << shift;
        // The scalar reciprocal lacks the last bit, which is set if the product stays below 2^2n.
        let odd = (scalar.reciprocal().0 << 1) | T::ONE;
        let reciprocal = match odd.mul_wide(divisor).1 {
            _ if divisor << 1 == T::ZERO => T::MAX,
            high if high > !divisor => odd - T::ONE,
            _ => odd,
        };
        Self {
            shift,
            divisor: Vector::splat(simd, divisor),
            reciprocal: Vector::splat(simd, reciprocal),
        }
    }

    /// `x · y`, for reduced `x`.
    #[inline(always)]
    pub(super) fn mul(&self, x: Vector<T, S>, y: Vector<T, S>) -> Vector<T, S> {
        let product = Wide::spread(x << self.shift).times(Wide::spread(y));
        let quotient = product.high_shr(0).times(Wide::spread(self.reciprocal)) + product;
        let plain = product.low() - quotient.high() * self.divisor;
        let less = plain - self.divisor;
        let rest = quotient.low().less(less).select(plain, less);
        rest.min(rest - self.divisor) >> self.shift
    }
}
