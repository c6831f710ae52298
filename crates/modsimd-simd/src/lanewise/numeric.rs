//! Reductions in float lanes. They need rounding to nearest, which is set before a kernel runs.

use super::reduction::{Reduction, Scalars, constructors_and_sums};
use crate::lane::FloatLane;
use crate::simd::Simd;
use crate::vector::Vector;
use modsimd_core::{self as scalar, Reduction as _};

macro_rules! reductions {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name<F: FloatLane, S: Simd> {
            p: Vector<F, S>,
            reciprocal: Vector<F, S>,
        }

        impl<F: FloatLane, S: Simd> $name<F, S> {
            #[inline(always)]
            fn build(simd: S, scalars: impl Scalars<scalar::$name<F>>) -> Self {
                Self {
                    p: scalars.gather(simd, |r| F::from_word(r.modulus())),
                    reciprocal: scalars.gather(simd, |r| r.reciprocal()),
                }
            }
        }

        impl<F: FloatLane, S: Simd> Reduction<S> for $name<F, S> {
            type Lane = F;
            type Scalar = scalar::$name<F>;

            constructors_and_sums!(add, sub);

            #[inline(always)]
            fn encode(&self, x: Vector<F::Bits, S>) -> Vector<F, S> {
                from_words(x)
            }

            #[inline(always)]
            fn decode(&self, x: Vector<F, S>) -> Vector<F::Bits, S> {
                to_words(x)
            }

            #[inline(always)]
            fn mul(&self, x: Vector<F, S>, y: Vector<F, S>) -> Vector<F, S> {
                self.product(x, y)
            }
        }
    )*};
}

reductions! {
    /// Products that are exact in one float (Function 14): up to 11 bits in `f32` and 26 in `f64`.
    FloatHalf;
    /// Products with no correction (Function 15): up to 11 bits in `f32` and 25 in `f64`.
    FloatUpward;
    /// Products that overflow the significand (Functions 16 and 18): up to 21 bits in `f32` and 50
    /// in `f64`. Without a fused multiply-add it computes the remainder in integer lanes.
    FloatFull;
}

impl<F: FloatLane, S: Simd> FloatHalf<F, S> {
    /// The residues of integers in `[0, 2^(ℓ/2) · p)`.
    #[inline(always)]
    pub fn reduce(&self, x: Vector<F, S>) -> Vector<F, S> {
        lift(
            exact_mul_add(minus_nearest(x, self.reciprocal), self.p, x),
            self.p,
        )
    }

    #[inline(always)]
    fn product(&self, x: Vector<F, S>, y: Vector<F, S>) -> Vector<F, S> {
        self.reduce(x * y)
    }
}

impl<F: FloatLane, S: Simd> FloatUpward<F, S> {
    /// The residues of integers in `[0, 2^((ℓ-1)/2) · p)`.
    #[inline(always)]
    pub fn reduce(&self, x: Vector<F, S>) -> Vector<F, S> {
        exact_mul_add(-(x * self.reciprocal).floor(), self.p, x)
    }

    #[inline(always)]
    fn product(&self, x: Vector<F, S>, y: Vector<F, S>) -> Vector<F, S> {
        self.reduce(x * y)
    }
}

impl<F: FloatLane, S: Simd> FloatFull<F, S> {
    #[inline(always)]
    fn product(&self, x: Vector<F, S>, y: Vector<F, S>) -> Vector<F, S> {
        if S::HAS_FMA {
            return lift(
                remainder(x, y, minus_nearest(x * y, self.reciprocal), self.p),
                self.p,
            );
        }
        let (quotient, p) = (to_words(x * y * self.reciprocal), to_words(self.p));
        from_words((to_words(x) * to_words(y) - quotient * p + p).reduce_once(p))
    }
}

/// `x + y` (Function 17).
#[inline(always)]
pub(crate) fn add<F: FloatLane, S: Simd>(
    x: Vector<F, S>,
    y: Vector<F, S>,
    p: Vector<F, S>,
) -> Vector<F, S> {
    let sum = x + y;
    unless_negative(sum - p, sum)
}

/// `x - y`.
#[inline(always)]
pub(crate) fn sub<F: FloatLane, S: Simd>(
    x: Vector<F, S>,
    y: Vector<F, S>,
    p: Vector<F, S>,
) -> Vector<F, S> {
    // A comparison, since the sign bit would misread `-0 - 0`.
    x - y + x.less(y).select(p, Vector::zero(p.simd()))
}

/// The floats equal to words below `2^ℓ`.
#[inline(always)]
pub(crate) fn from_words<F: FloatLane, S: Simd>(x: Vector<F::Bits, S>) -> Vector<F, S> {
    let bias = Vector::splat(x.simd(), F::INTEGER_BIAS);
    (x.cast() | bias) - bias
}

/// The words nearest to floats in `[0, 2^ℓ - 1]`.
#[inline(always)]
pub(crate) fn to_words<F: FloatLane, S: Simd>(x: Vector<F, S>) -> Vector<F::Bits, S> {
    let bias = Vector::splat(x.simd(), F::INTEGER_BIAS);
    ((x + bias) ^ bias).cast()
}

/// Minus the integers nearest to `x · y`, which must be in `[0, 2^ℓ)`. For `-0` it gives `+0`.
#[inline(always)]
pub(crate) fn minus_nearest<F: FloatLane, S: Simd>(
    x: Vector<F, S>,
    y: Vector<F, S>,
) -> Vector<F, S> {
    let bias = Vector::splat(x.simd(), F::INTEGER_BIAS);
    if S::HAS_FMA {
        bias - x.mul_add(y, bias)
    } else {
        -(x * y).round()
    }
}

/// `x · y + multiple · p`, exactly if that is in `(-p, p)`, and never `-0`.
/// Needs a fused multiply-add.
#[inline(always)]
pub(crate) fn remainder<F: FloatLane, S: Simd>(
    x: Vector<F, S>,
    y: Vector<F, S>,
    multiple: Vector<F, S>,
    p: Vector<F, S>,
) -> Vector<F, S> {
    let rounded = x * y;
    multiple.mul_add(p, rounded) + x.mul_add(y, -rounded)
}

/// `x · y + z` where neither step rounds, so that fusing them only saves time.
#[inline(always)]
fn exact_mul_add<F: FloatLane, S: Simd>(
    x: Vector<F, S>,
    y: Vector<F, S>,
    z: Vector<F, S>,
) -> Vector<F, S> {
    if S::HAS_FMA {
        x.mul_add(y, z)
    } else {
        x * y + z
    }
}

/// Maps `[-p, p)`, without `-0`, to `[0, p)`.
#[inline(always)]
fn lift<F: FloatLane, S: Simd>(x: Vector<F, S>, p: Vector<F, S>) -> Vector<F, S> {
    unless_negative(x, x + p)
}

/// `x` where its sign bit is clear, and elsewhere `larger`, which is not negative.
#[inline(always)]
fn unless_negative<F: FloatLane, S: Simd>(x: Vector<F, S>, larger: Vector<F, S>) -> Vector<F, S> {
    // As unsigned integers, negative floats come after all others.
    x.cast::<F::Bits>().unless_negative(larger.cast()).cast()
}
