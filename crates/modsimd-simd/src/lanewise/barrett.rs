//! Barrett's reduction in integer lanes.

use super::normalized::Normalized;
use super::reduction::{Reduction, Scalars, constructors_and_sums, plain_residues};
use super::sum;
use super::wide::Wide;
use crate::lane::IntLane;
use crate::simd::Simd;
use crate::vector::Vector;
use modsimd_core::{self as scalar, Reduction as _};

/// Barrett's reduction (Functions 10 to 12) for moduli below `2^(n - SPARE)`.
#[derive(Clone, Copy, Debug)]
pub struct Barrett<T: IntLane, S: Simd, const SPARE: u32> {
    p: Vector<T, S>,
    /// `q`. Without a spare bit, `2q - 2^n`.
    reciprocal: Vector<T, S>,
    /// How many low bits of a product the quotient ignores, if the lanes agree on it.
    shift: Option<u32>,
    /// `2^(n - SPARE - shift)`. A product by it shifts each lane by a count of its own.
    scale: Vector<T, S>,
    /// The faster product for one modulus with no spare bit, at 16 and 64 bits.
    normalized: Option<Normalized<T, S>>,
}

impl<T: IntLane, S: Simd, const SPARE: u32> Barrett<T, S, SPARE> {
    /// The residues of `low + high · 2^n`, which must be below `2^(n - SPARE) · p`.
    #[inline(always)]
    pub fn reduce_wide(&self, low: Vector<T, S>, high: Vector<T, S>) -> Vector<T, S> {
        let raised = (high << SPARE) | ((low >> 1) >> (T::BITS - 1 - SPARE));
        let top = raised * self.scale + (low << SPARE).mul_high(self.scale);
        let residue = self.remainder(Wide::new(low, high), low, Wide::spread(top));
        // The constants of the modulus 1 serve only its one product, 0.
        let zero = Vector::zero(low.simd());
        self.p
            .equal(Vector::splat(low.simd(), T::ONE))
            .select(zero, residue)
    }

    #[inline(always)]
    fn build(simd: S, scalars: impl Scalars<scalar::Barrett<T, SPARE>>) -> Self {
        // Without a spare bit, `a >> s` has n + 1 bits. So one more is dropped, and `q` doubled.
        let extra = u32::from(SPARE == 0);
        let shift = |r: &scalar::Barrett<T, SPARE>| r.reciprocal().1 + extra;
        Self {
            p: scalars.gather(simd, |r| r.modulus()),
            reciprocal: scalars.gather(simd, |r| r.reciprocal().0 << extra),
            shift: scalars.shared().map(shift),
            scale: scalars.gather(simd, |r| T::ONE << (T::BITS - SPARE - shift(r))),
            normalized: match scalars.shared() {
                Some(r) if const { SPARE == 0 && !Wide::<T, S>::IS_INTERLEAVED } => {
                    Some(Normalized::splat(simd, r))
                }
                _ => None,
            },
        }
    }

    /// The remainder of `value`, given its low word and `top = value >> shift`.
    #[inline(always)]
    fn remainder(&self, value: Wide<T, S>, low: Vector<T, S>, top: Wide<T, S>) -> Vector<T, S> {
        let (p, scaled) = (self.p, top.times(Wide::spread(self.reciprocal)));
        if const { SPARE == 2 && T::BITS > 8 } {
            return (low - (scaled.high() >> 1) * p).reduce_once(p);
        }
        let quotient = match SPARE {
            0 => scaled.high_shr(0).plus(top),
            _ => scaled.high_shr(SPARE - 1),
        };
        let rest = value - quotient.times(Wide::spread(p)); // [0, (4 - SPARE) p)
        match SPARE {
            2 => rest.low().reduce_once(p),
            1 => rest.reduce_to_word(p + p).reduce_once(p),
            _ => {
                let wide_p = Wide::new(p, Vector::zero(p.simd()));
                rest.reduce_once(wide_p + wide_p).reduce_to_word(p)
            }
        }
    }
}

impl<T: IntLane, S: Simd, const SPARE: u32> Reduction<S> for Barrett<T, S, SPARE> {
    type Lane = T;
    type Scalar = scalar::Barrett<T, SPARE>;

    constructors_and_sums!(sum::add::<T, S, SPARE>, sum::sub::<T, S, SPARE>);
    plain_residues!();

    #[inline(always)]
    fn mul(&self, x: Vector<T, S>, y: Vector<T, S>) -> Vector<T, S> {
        if const { SPARE == 0 }
            && let Some(normalized) = &self.normalized
        {
            return normalized.mul(x, y);
        }
        let product = Wide::spread(x).times(Wide::spread(y));
        let top = match self.shift {
            Some(shift) if Wide::<T, S>::IS_INTERLEAVED => product.shr(shift),
            Some(shift) => Wide::spread((x << (T::BITS - SPARE - shift)).mul_high(y << SPARE)),
            None => Wide::spread((x * self.scale).mul_high(y << SPARE)),
        };
        self.remainder(product, x * y, top)
    }
}

/// Barrett's reduction without a correction (Function 7), for moduli below `2^(n/2 - 1)`.
#[derive(Clone, Copy, Debug)]
pub struct BarrettHalf<T: IntLane, S: Simd> {
    p: Vector<T, S>,
    reciprocal: Vector<T, S>,
    /// `r - 1`, if the lanes agree on it.
    shift: Option<u32>,
    /// `2^(n - r)`. A high product by it shifts each lane by a count of its own.
    scale: Vector<T, S>,
}

impl<T: IntLane, S: Simd> BarrettHalf<T, S> {
    #[inline(always)]
    fn build(simd: S, scalars: impl Scalars<scalar::BarrettHalf<T>>) -> Self {
        // `r` is 0 only modulo 1, where every product is 0 and any shift will do.
        let shift = |r: &scalar::BarrettHalf<T>| r.reciprocal().1.saturating_sub(1);
        Self {
            p: scalars.gather(simd, |r| r.modulus()),
            reciprocal: scalars.gather(simd, |r| r.reciprocal().0),
            shift: scalars.shared().map(shift),
            scale: scalars.gather(simd, |r| T::ONE << (T::BITS - 1 - shift(r))),
        }
    }
}

impl<T: IntLane, S: Simd> Reduction<S> for BarrettHalf<T, S> {
    type Lane = T;
    type Scalar = scalar::BarrettHalf<T>;

    constructors_and_sums!(sum::add::<T, S, 1>, sum::sub::<T, S, 1>);
    plain_residues!();

    #[inline(always)]
    fn mul(&self, x: Vector<T, S>, y: Vector<T, S>) -> Vector<T, S> {
        if const { T::BITS == 8 }
            && let Some(shift) = self.shift
        {
            // Bytes are multiplied in wider lanes, and stay there to the end.
            let product = Wide::spread(x).times(Wide::spread(y));
            let quotient = product.times(Wide::spread(self.reciprocal)).high_shr(shift);
            return (product - quotient.times(Wide::spread(self.p))).low();
        }
        let product = mul_halves(x, y);
        let quotient = match self.shift {
            Some(shift) => product.mul_high(self.reciprocal) >> shift,
            None => (product + product)
                .mul_high(self.reciprocal)
                .mul_high(self.scale),
        };
        product - mul_halves(quotient, self.p)
    }
}

/// `x · y`, for values below `2^(n/2)`.
#[inline(always)]
fn mul_halves<T: IntLane, S: Simd>(x: Vector<T, S>, y: Vector<T, S>) -> Vector<T, S> {
    if T::BITS == 64 {
        x.cast::<u64>().mul_low_halves(y.cast()).cast()
    } else {
        x * y
    }
}
