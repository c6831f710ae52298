//! Montgomery's reduction in integer lanes.

use super::reduction::{Reduction, Scalars, constructors_and_sums};
use super::sum;
use super::wide::Wide;
use crate::lane::IntLane;
use crate::simd::Simd;
use crate::vector::Vector;
use modsimd_core::{self as scalar, Reduction as _};

/// Montgomery's reduction (Function 13) for odd moduli below `2^(n - SPARE)`.
#[derive(Clone, Copy, Debug)]
pub struct Montgomery<T: IntLane, S: Simd, const SPARE: u32> {
    p: Vector<T, S>,
    inverse: Vector<T, S>,
    radix_squared: Vector<T, S>,
}

impl<T: IntLane, S: Simd, const SPARE: u32> Montgomery<T, S, SPARE> {
    /// The residues of `(low + high · 2^n) / 2^n`, for `high < p`.
    #[inline(always)]
    pub fn reduce_wide(&self, low: Vector<T, S>, high: Vector<T, S>) -> Vector<T, S> {
        self.subtract_multiple(Wide::spread(low), high)
    }

    #[inline(always)]
    fn build(simd: S, scalars: impl Scalars<scalar::Montgomery<T, SPARE>>) -> Self {
        Self {
            p: scalars.gather(simd, |r| r.modulus()),
            inverse: scalars.gather(simd, |r| r.inverse()),
            radix_squared: scalars.gather(simd, |r| r.radix_squared()),
        }
    }

    /// Subtracts the multiple of `p` that cancels the low words.
    #[inline(always)]
    fn subtract_multiple(&self, low: Wide<T, S>, high: Vector<T, S>) -> Vector<T, S> {
        let quotient = low.truncate().times(Wide::spread(self.inverse)).truncate();
        self.sub(high, quotient.times(Wide::spread(self.p)).high())
    }
}

impl<T: IntLane, S: Simd, const SPARE: u32> Reduction<S> for Montgomery<T, S, SPARE> {
    type Lane = T;
    type Scalar = scalar::Montgomery<T, SPARE>;

    constructors_and_sums!(sum::add::<T, S, SPARE>, sum::sub::<T, S, SPARE>);

    /// Takes any words.
    #[inline(always)]
    fn encode(&self, x: Vector<T, S>) -> Vector<T, S> {
        self.mul(x, self.radix_squared)
    }

    #[inline(always)]
    fn decode(&self, x: Vector<T, S>) -> Vector<T, S> {
        self.reduce_wide(x, Vector::zero(x.simd()))
    }

    #[inline(always)]
    fn mul(&self, x: Vector<T, S>, y: Vector<T, S>) -> Vector<T, S> {
        let product = Wide::spread(x).times(Wide::spread(y));
        self.subtract_multiple(product, product.high())
    }
}
