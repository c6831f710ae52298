//! Reductions of residues held in floats.
//!
//! Their arithmetic assumes rounding to nearest, and calls no library's `floor` or `fma`. The
//! constructors round in integers, since the vector kernels use their constants in any mode.

use core::hint::select_unpredictable;

use crate::error::Error;
use crate::float::Float;
use crate::modulus::Modulus;
use crate::reduction::{Reduction, ceil_log2, check_size};
use crate::word::Word;

/// Products that are exact in one float (Function 14): moduli of up to 11 bits in `f32` and 26
/// in `f64`.
///
/// It needs the default rounding mode; see [`Float`].
///
/// ```
/// use modsimd_core::{FloatHalf, Reduction};
///
/// let r = FloatHalf::<f64>::new((1 << 26) - 5)?;
/// assert_eq!(r.mul(8192.0, 8192.0), 5.0);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FloatHalf<F> {
    p: F,
    reciprocal: F,
}

impl<F: Float> FloatHalf<F> {
    /// The residue of an integer in `[0, 2^(ℓ/2) · p)`.
    #[inline(always)]
    pub fn reduce(&self, x: F) -> F {
        // With the nearest quotient, the remainder is in (-p, p).
        lift(x - round(x * self.reciprocal) * self.p, self.p)
    }

    #[inline(always)]
    fn product(&self, x: F, y: F) -> F {
        self.reduce(x * y)
    }
}

/// Products with no correction, by a reciprocal rounded upwards (Function 15): moduli of up to
/// 11 bits in `f32` and 25 in `f64`.
///
/// It needs the default rounding mode; see [`Float`].
///
/// ```
/// use modsimd_core::FloatUpward;
///
/// let r = FloatUpward::<f32>::new(49)?;
/// assert_eq!([48.0, 49.0, 100.0].map(|x| r.reduce(x)), [48.0, 0.0, 2.0]);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FloatUpward<F> {
    p: F,
    reciprocal: F,
}

impl<F: Float> FloatUpward<F> {
    /// The residue of an integer in `[0, 2^((ℓ-1)/2) · p)`.
    #[inline(always)]
    pub fn reduce(&self, x: F) -> F {
        x - floor(x * self.reciprocal) * self.p
    }

    #[inline(always)]
    fn product(&self, x: F, y: F) -> F {
        self.reduce(x * y)
    }
}

/// Products that overflow the significand (Function 16): moduli of up to 21 bits in `f32` and 50
/// in `f64`.
///
/// The quotient comes from floats. The remainder comes from wrapping integers here, and from fused
/// multiply-adds in `modsimd-simd`. It needs the default rounding mode; see [`Float`].
///
/// ```
/// use modsimd_core::{FloatFull, Reduction};
///
/// let r = FloatFull::<f64>::new((1 << 50) - 1)?;
/// assert_eq!(r.square(r.neg(29.0)), 841.0);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FloatFull<F> {
    p: F,
    reciprocal: F,
}

impl<F: Float> FloatFull<F> {
    /// As [`new`](Self::new), with no division, from a modulus in a word of 64 bits.
    #[doc(hidden)]
    #[inline]
    pub fn with_modulus<W: Word>(modulus: &Modulus<W>) -> Result<Self, Error> {
        check_size(modulus.get(), F::FRACTION_BITS - 2)?;
        Ok(Self {
            p: F::from_word(Word::from_u64(modulus.get().to_u64())),
            reciprocal: modulus.float_reciprocal(),
        })
    }

    #[inline(always)]
    fn product(&self, x: F, y: F) -> F {
        // Three roundings move a quotient below 2^(ℓ-2) by less than 1/2, so the remainder is in
        // (-p, p).
        let quotient = (x * y * self.reciprocal).to_word();
        let p = self.p.to_word();
        let rest = x
            .to_word()
            .wrapping_mul(y.to_word())
            .wrapping_sub(quotient.wrapping_mul(p));
        F::from_word(rest.min(rest.wrapping_add(p)))
    }
}

macro_rules! reductions {
    ($($name:ident: $bits:expr, $reciprocal:ident;)*) => {$(
        impl<F: Float> $name<F> {
            /// Prepares to compute modulo `p`.
            ///
            /// # Errors
            /// If `p` is 0 or has more bits than this reduction serves.
            #[inline]
            pub fn new(p: F::Word) -> Result<Self, Error> {
                check_size(p, $bits)?;
                Ok(Self { p: F::from_word(p), reciprocal: $reciprocal(p) })
            }

            /// `1 / p`, rounded as this reduction needs it.
            #[doc(hidden)]
            #[inline(always)]
            pub fn reciprocal(&self) -> F {
                self.reciprocal
            }
        }

        impl<F: Float> Reduction for $name<F> {
            type Word = F::Word;
            type Element = F;

            #[inline]
            fn new(p: F::Word) -> Result<Self, Error> {
                Self::new(p)
            }

            #[inline(always)]
            fn modulus(&self) -> F::Word {
                self.p.to_word()
            }

            #[inline(always)]
            fn encode(&self, x: F::Word) -> F {
                F::from_word(x)
            }

            #[inline(always)]
            fn decode(&self, x: F) -> F::Word {
                x.to_word()
            }

            #[inline(always)]
            fn add(&self, x: F, y: F) -> F {
                debug_assert!(are_reduced(x, y, self.p), "unreduced operand");
                lift(x + y - self.p, self.p)
            }

            #[inline(always)]
            fn sub(&self, x: F, y: F) -> F {
                debug_assert!(are_reduced(x, y, self.p), "unreduced operand");
                lift(x - y, self.p)
            }

            #[inline(always)]
            fn mul(&self, x: F, y: F) -> F {
                debug_assert!(are_reduced(x, y, self.p), "unreduced operand");
                self.product(x, y)
            }
        }
    )*};
}

reductions! {
    FloatHalf: F::FRACTION_BITS / 2, nearest_reciprocal;
    FloatUpward: (F::FRACTION_BITS - 1) / 2, upward_reciprocal;
    FloatFull: F::FRACTION_BITS - 2, nearest_reciprocal;
}

fn nearest_reciprocal<F: Float>(p: F::Word) -> F {
    Modulus::from_max_residue(p.to_u64() - 1).float_reciprocal()
}

/// The least float that is at least `1 / p`.
fn upward_reciprocal<F: Float>(p: F::Word) -> F {
    let scale = ceil_log2(p);
    let significand = (1_u128 << (F::FRACTION_BITS + scale)).div_ceil(p.to_u128());
    let fraction = F::from_word(Word::from_u128(significand - (1 << F::FRACTION_BITS)));
    (F::INTEGER_BIAS + fraction) / F::INTEGER_BIAS / F::from_word(F::Word::ONE << scale)
}

/// Maps `[-p, p)` to `[0, p)`. A negative zero comes out positive.
#[inline(always)]
fn lift<F: Float>(x: F, p: F) -> F {
    x + select_unpredictable(x < F::default(), p, F::default())
}

/// The nearest integer to a float in `[0, 2^ℓ)`.
#[inline(always)]
fn round<F: Float>(x: F) -> F {
    (x + F::INTEGER_BIAS) - F::INTEGER_BIAS
}

#[inline(always)]
fn floor<F: Float>(x: F) -> F {
    let nearest = round(x);
    nearest - select_unpredictable(x < nearest, F::from_word(Word::ONE), F::default())
}

fn are_reduced<F: Float>(x: F, y: F, p: F) -> bool {
    [x, y]
        .iter()
        .all(|&x| F::default() <= x && x < p && round(x) == x)
}
