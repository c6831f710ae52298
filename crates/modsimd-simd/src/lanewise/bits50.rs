//! Products of 64-bit lanes modulo up to 50 bits, on the 52-bit multipliers of IFMA or of FMA.

use super::numeric::{from_words, minus_nearest, remainder};
use super::reduction::{Reduction, Scalars, constructors_and_sums, plain_residues};
use super::sum;
use crate::simd::Simd;
use crate::vector::Vector;
use modsimd_core::{self as scalar, Float, Reduction as _};

const LOW_52: u64 = (1 << 52) - 1;

/// Residues in `u64` lanes modulo up to 50 bits, several times faster than
/// [`Barrett`](super::Barrett) there.
///
/// With IFMA it is Barrett's reduction on words of 52 bits. With FMA it is Function 16 in doubles.
/// An instruction set with neither emulates IFMA.
#[derive(Clone, Copy, Debug)]
pub struct Bits50<S: Simd> {
    p: Vector<u64, S>,
    /// `1 / p`.
    reciprocal: Vector<f64, S>,
    /// `2^(r + 51) / p`, less at most 1.25.
    quotient: Vector<u64, S>,
    /// `2^(52 - r)`.
    scale: Vector<u64, S>,
}

impl<S: Simd> Bits50<S> {
    #[inline(always)]
    fn build(simd: S, scalars: impl Scalars<scalar::FloatFull<f64>>) -> Self {
        // The reciprocal's significand is 2^(r + 52) / p, rounded, and its exponent is -r.
        let bits = |r: &scalar::FloatFull<f64>| r.reciprocal().to_bits();
        Self {
            p: scalars.gather(simd, |r| r.modulus()),
            reciprocal: scalars.gather(simd, |r| r.reciprocal()),
            quotient: scalars.gather(simd, |r| ((bits(r) & LOW_52) + LOW_52) >> 1),
            scale: scalars.gather(simd, |r| 1 << ((bits(r) >> 52) + 52 - 1023)),
        }
    }
}

impl<S: Simd> Reduction<S> for Bits50<S> {
    type Lane = u64;
    type Scalar = scalar::FloatFull<f64>;

    constructors_and_sums!(sum::add::<u64, S, 1>, sum::sub::<u64, S, 1>);
    plain_residues!();

    #[inline(always)]
    fn mul(&self, x: Vector<u64, S>, y: Vector<u64, S>) -> Vector<u64, S> {
        if const { in_doubles::<S>() } {
            let (x, y) = (from_words(x), from_words(y));
            return fused_residue(x, y, minus_nearest(x * y, self.reciprocal), self.p);
        }
        let zero = Vector::zero(x.simd());
        let top = zero.add_mul_high52(x << 2, zero.add_mul_low52(y, self.scale)); // xy >> (r - 2)
        let quotient = zero.add_mul_high52(top, self.quotient) >> 1;
        let rest = zero
            .add_mul_low52(x, y)
            .add_mul_low52(quotient, zero - self.p);
        (rest & Vector::splat(x.simd(), LOW_52)).reduce_once(self.p)
    }
}

/// A fixed multiplicand for [`Bits50`].
#[derive(Clone, Copy)]
pub(crate) struct Factor50<S: Simd> {
    p: Vector<u64, S>,
    y: Vector<u64, S>,
    /// `y / p`.
    ratio: Vector<f64, S>,
    /// `y · 2^104 / p`, from 4.5 too small to 3.5 too large, as a low and a high word of 52 bits.
    digits: [Vector<u64, S>; 2],
}

impl<S: Simd> Factor50<S> {
    /// Takes a reduced `y`, and no division.
    #[inline(always)]
    pub(crate) fn splat(simd: S, scalar: &scalar::FloatFull<f64>, y: u64) -> Self {
        let (p, scaled) = (scalar.modulus(), scalar.reciprocal() * f64::INTEGER_BIAS);
        // Two steps of long division, the first made short by at most 3.5.
        let high = (f64::from_word(y) * scaled).to_word().saturating_sub(2);
        let rest = (y << 52).wrapping_sub(high.wrapping_mul(p));
        let low = (f64::from_word(rest) * scaled) as i64 as u64;
        Self {
            p: Vector::splat(simd, p),
            y: Vector::splat(simd, y),
            ratio: Vector::splat(simd, f64::from_word(y) * scalar.reciprocal()),
            digits: [
                Vector::splat(simd, low),
                Vector::splat(simd, high + (low >> 52)),
            ],
        }
    }

    /// `x · y`, for reduced `x`.
    #[inline(always)]
    pub(crate) fn mul(&self, x: Vector<u64, S>) -> Vector<u64, S> {
        if const { in_doubles::<S>() } {
            let x = from_words(x);
            return fused_residue(x, from_words(self.y), minus_nearest(x, self.ratio), self.p);
        }
        // As in Function 9. Starting at 3 puts the fraction of `xy / p` above its true value by
        // less than 4 units, and `4p < 2^52`, so there is nothing to correct.
        let fraction = Vector::splat(x.simd(), 3)
            .add_mul_high52(x, self.digits[0])
            .add_mul_low52(x, self.digits[1]);
        Vector::zero(x.simd()).add_mul_high52(fraction, self.p)
    }
}

const fn in_doubles<S: Simd>() -> bool {
    S::HAS_FMA && !S::HAS_IFMA
}

/// `x · y mod p`, given minus a quotient that is off by less than one.
#[inline(always)]
fn fused_residue<S: Simd>(
    x: Vector<f64, S>,
    y: Vector<f64, S>,
    multiple: Vector<f64, S>,
    p: Vector<u64, S>,
) -> Vector<u64, S> {
    // One sum both adds `p` and moves the integer into the low bits.
    let (bias, float_p) = (Vector::splat(p.simd(), f64::INTEGER_BIAS), from_words(p));
    let raised = remainder(x, y, multiple, float_p) + (float_p + bias);
    (raised ^ bias).cast().reduce_once(p)
}
