//! Shoup's multiplication by a fixed multiplicand, in integer lanes.

use super::reduction::Scalars;
use super::wide::Wide;
use crate::lane::IntLane;
use crate::level::Level;
use crate::simd::Simd;
use crate::vector::Vector;
use modsimd_core as scalar;

/// Shoup's multiplication by a fixed multiplicand (Function 8), for moduli below `2^(n - SPARE)`.
#[doc(alias("Shoup"))]
#[derive(Clone, Copy, Debug)]
pub struct Factor<T: IntLane, S: Simd, const SPARE: u32> {
    p: Vector<T, S>,
    y: Vector<T, S>,
    quotient: Vector<T, S>,
    /// For bytes, the next eight bits of `y / p`, rounded up.
    fraction: Vector<T, S>,
}

impl<T: IntLane, S: Simd, const SPARE: u32> Factor<T, S, SPARE> {
    /// The same multiplicand and modulus in every lane.
    #[inline(always)]
    pub fn splat(simd: S, scalar: &scalar::Factor<T, SPARE>) -> Self {
        Self::build(simd, scalar)
    }

    /// The multiplicand and modulus of `scalars[i % scalars.len()]` in lane `i`.
    ///
    /// # Panics
    /// If `scalars` is empty.
    #[inline(always)]
    pub fn per_lane(simd: S, scalars: &[scalar::Factor<T, SPARE>]) -> Self {
        Self::build(simd, scalars)
    }

    /// `x · y`, for any words `x`.
    #[inline(always)]
    pub fn mul(&self, x: Vector<T, S>) -> Vector<T, S> {
        if const { T::BITS == 8 } {
            return self.mul_bytes(x);
        }
        let remainder = difference_of_products(x, self.y, x.mul_high(self.quotient), self.p); // [0, 2p), modulo 2^n
        if SPARE == 1 {
            return remainder.reduce_once(self.p);
        }
        // It is below `p` exactly when subtracting `p` wraps to above the quotient's fraction.
        let less = remainder - self.p;
        (x * self.quotient).less(less).select(remainder, less)
    }

    #[inline(always)]
    fn build(simd: S, scalars: impl Scalars<scalar::Factor<T, SPARE>>) -> Self {
        Self {
            p: scalars.gather(simd, |factor| factor.modulus()),
            y: scalars.gather(simd, |factor| factor.get()),
            quotient: scalars.gather(simd, |factor| factor.quotient()),
            fraction: scalars.gather(simd, |factor| match T::BITS {
                8 => T::from_u64((factor.get().to_u64() << 16).div_ceil(factor.modulus().to_u64())),
                _ => T::ZERO,
            }),
        }
    }

    /// Bytes are multiplied in 16-bit lanes, where their modulus is half-size: Function 9 applies.
    #[inline(always)]
    fn mul_bytes(&self, x: Vector<T, S>) -> Vector<T, S> {
        let [x_even, x_odd] = Wide::spread(x).halves::<u16>();
        let [q_even, q_odd] = Wide::new(self.fraction, self.quotient).halves();
        let [p_even, p_odd] = Wide::spread(self.p).halves();
        ((x_even * q_even).mul_high(p_even) | ((x_odd * q_odd).mul_high(p_odd) << 8)).cast()
    }
}

/// `a · y - b · p` modulo `2^n`, where `y` and `p` do not change in a loop.
#[inline(always)]
pub fn difference_of_products<T: IntLane, S: Simd>(
    a: Vector<T, S>,
    y: Vector<T, S>,
    b: Vector<T, S>,
    p: Vector<T, S>,
) -> Vector<T, S> {
    if const { T::BITS < 64 || matches!(S::LEVEL, Level::Avx512 | Level::Portable) } {
        return a * y - b * p;
    }
    // With no 64-bit product, the four cross terms are cheaper summed together in 32-bit lanes.
    let (a, y, b, p) = (a.cast::<u64>(), y.cast(), b.cast::<u64>(), p.cast());
    let cross = (a.cast() * swap_halves(y) - b.cast() * swap_halves(p)).cast::<u64>();
    let high = (cross + (cross << 32)) & Vector::splat(a.simd(), u64::MAX << 32);
    (a.mul_low_halves(y) - b.mul_low_halves(p) + high).cast()
}

#[inline(always)]
fn swap_halves<S: Simd>(x: Vector<u64, S>) -> Vector<u32, S> {
    ((x << 32) | (x >> 32)).cast()
}

/// A fixed multiplicand with no correction (Function 9), for moduli below `2^(n/2)`.
#[derive(Clone, Copy, Debug)]
pub struct FactorHalf<T: IntLane, S: Simd> {
    p: Vector<T, S>,
    quotient: Vector<T, S>,
}

impl<T: IntLane, S: Simd> FactorHalf<T, S> {
    /// The same multiplicand and modulus in every lane.
    #[inline(always)]
    pub fn splat(simd: S, scalar: &scalar::FactorHalf<T>) -> Self {
        Self::build(simd, scalar)
    }

    /// The multiplicand and modulus of `scalars[i % scalars.len()]` in lane `i`.
    ///
    /// # Panics
    /// If `scalars` is empty.
    #[inline(always)]
    pub fn per_lane(simd: S, scalars: &[scalar::FactorHalf<T>]) -> Self {
        Self::build(simd, scalars)
    }

    /// `x · y`, for reduced `x`.
    #[inline(always)]
    pub fn mul(&self, x: Vector<T, S>) -> Vector<T, S> {
        (x * self.quotient).mul_high(self.p)
    }

    #[inline(always)]
    fn build(simd: S, scalars: impl Scalars<scalar::FactorHalf<T>>) -> Self {
        Self {
            p: scalars.gather(simd, |factor| factor.modulus()),
            quotient: scalars.gather(simd, |factor| factor.quotient()),
        }
    }
}
