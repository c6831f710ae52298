//! A double word for each lane.

use crate::lane::{IntLane, kind};
use crate::simd::Simd;
use crate::vector::Vector;
use std::ops::{Add, Sub};

/// A sum of products in each lane, exact while it stays below `2^2n`.
///
/// Reduce it once, by [`Barrett::reduce_wide`](super::Barrett::reduce_wide) or
/// [`Montgomery::reduce_wide`](super::Montgomery::reduce_wide), which state their ranges.
#[derive(Clone, Copy, Debug)]
pub struct ProductSum<T: IntLane, S: Simd>(Wide<T, S>);

impl<T: IntLane, S: Simd> ProductSum<T, S> {
    /// The empty sum.
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self(Wide(Vector::zero(simd), Vector::zero(simd)))
    }

    /// Adds `x · y`, for any words.
    #[inline(always)]
    pub fn add_product(&mut self, x: Vector<T, S>, y: Vector<T, S>) {
        self.0 = self.0 + Wide::spread(x).times(Wide::spread(y));
    }

    /// The low and the high word of each sum.
    #[inline(always)]
    pub fn words(self) -> (Vector<T, S>, Vector<T, S>) {
        (self.0.low(), self.0.high())
    }
}

/// Double words, in the layout that the multipliers produce.
///
/// For 8 and 32 bits the two vectors hold the even and the odd lanes, in lanes twice as wide. For
/// 16 and 64 bits they hold the low and the high words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide<T: IntLane, S: Simd>(Vector<T, S>, Vector<T, S>);

/// Evaluates `$interleaved` on both vectors of the operands, as lanes twice as wide, or `$planar`.
macro_rules! by_layout {
    (|$($x:ident = $wide:ident),*| $interleaved:expr, $planar:expr) => {
        match T::KIND {
            kind::U8 => by_layout!(@both u16, |$($x = $wide),*| $interleaved),
            kind::U32 => by_layout!(@both u64, |$($x = $wide),*| $interleaved),
            _ => $planar,
        }
    };
    (@both $double:ty, |$($x:ident = $wide:ident),*| $body:expr) => {
        Wide(
            { $(let $x = $wide.0.cast::<$double>();)* $body.cast() },
            { $(let $x = $wide.1.cast::<$double>();)* $body.cast() },
        )
    };
}

impl<T: IntLane, S: Simd> Wide<T, S> {
    pub(super) const IS_INTERLEAVED: bool = matches!(T::KIND, kind::U8 | kind::U32);

    /// `x`, as an operand of [`times`](Self::times).
    #[inline(always)]
    pub(super) fn spread(x: Vector<T, S>) -> Self {
        match T::KIND {
            kind::U8 => Self(low_bytes(x).cast(), (x.cast::<u16>() >> 8).cast()),
            kind::U32 => Self(x, x.cast::<u64>().join_high_halves(x.cast()).cast()),
            _ => Self(x, x),
        }
    }

    /// The double words `low + high · 2^n`.
    #[inline(always)]
    pub(super) fn new(low: Vector<T, S>, high: Vector<T, S>) -> Self {
        let (even, odd) = (Self(low, high).low(), Self(low, high).high());
        if Self::IS_INTERLEAVED {
            Self(even, odd)
        } else {
            Self(low, high)
        }
    }

    #[inline(always)]
    pub(super) fn low(self) -> Vector<T, S> {
        match T::KIND {
            kind::U8 => (low_bytes(self.0) | (self.1.cast::<u16>() << 8)).cast(),
            kind::U32 => self.0.cast::<u64>().join_low_halves(self.1.cast()).cast(),
            _ => self.0,
        }
    }

    #[inline(always)]
    pub(super) fn high(self) -> Vector<T, S> {
        match T::KIND {
            kind::U8 => self.high_shr(0).low(),
            kind::U32 => self.0.cast::<u64>().join_high_halves(self.1.cast()).cast(),
            _ => self.1,
        }
    }

    /// The even and the odd double words of an interleaved layout, as lanes of their own type.
    #[inline(always)]
    pub(super) fn halves<D: IntLane>(self) -> [Vector<D, S>; 2] {
        [self.0.cast(), self.1.cast()]
    }

    /// The low words, as an operand of [`times`](Self::times).
    #[inline(always)]
    pub(super) fn truncate(self) -> Self {
        match T::KIND {
            kind::U8 => Self(low_bytes(self.0).cast(), low_bytes(self.1).cast()),
            _ => self,
        }
    }

    /// The whole products of values below `2^n`. Above 8 bits, the high words are not even read.
    #[inline(always)]
    pub(super) fn times(self, other: Self) -> Self {
        match T::KIND {
            kind::U8 => by_layout!(@both u16, |a = self, b = other| a * b),
            kind::U32 => by_layout!(@both u64, |a = self, b = other| a.mul_low_halves(b)),
            _ => Self(self.0 * other.0, self.0.mul_high(other.0)),
        }
    }

    /// The sums of two operands of [`times`](Self::times), which must stay below `2^n`.
    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }

    /// `self >> count`, for `0 < count < n`, or `count <= n` when interleaved.
    #[inline(always)]
    pub(super) fn shr(self, count: u32) -> Self {
        by_layout!(
            |a = self| a >> count,
            Self((self.0 >> count) | (self.1 << (T::BITS - count)), self.1 >> count)
        )
    }

    /// `self >> (n + count)`.
    #[inline(always)]
    pub(super) fn high_shr(self, count: u32) -> Self {
        by_layout!(
            |a = self| a >> (T::BITS + count),
            Self(self.1 >> count, Vector::zero(self.0.simd()))
        )
    }

    /// Maps `[0, 2 bound)` to `[0, bound)`, for a `bound` below `2^(n+1)`.
    #[inline(always)]
    pub(super) fn reduce_once(self, bound: Self) -> Self {
        by_layout!(|a = self, b = bound| a.reduce_once(b), {
            let rest = self - bound;
            let below = self.1.less(rest.1);
            Self(below.select(self.0, rest.0), below.select(self.1, rest.1))
        })
    }

    /// Maps `[0, 2 bound)` to words below `bound`.
    #[inline(always)]
    pub(super) fn reduce_to_word(self, bound: Vector<T, S>) -> Vector<T, S> {
        let zero = Vector::zero(bound.simd());
        if Self::IS_INTERLEAVED {
            return self.reduce_once(Self::new(bound, zero)).low();
        }
        // A high word of 1 saturates the low one, so that the difference is the smaller.
        (self.0 | (zero - self.1)).min(self.0 - bound)
    }
}

impl<T: IntLane, S: Simd> Add for Wide<T, S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        by_layout!(|a = self, b = other| a + b, {
            let low = self.0 + other.0;
            Self(low, self.1 + other.1 - all_ones_if_less(low, other.0))
        })
    }
}

impl<T: IntLane, S: Simd> Sub for Wide<T, S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        by_layout!(
            |a = self, b = other| a - b,
            Self(self.0 - other.0, self.1 - other.1 + all_ones_if_less(self.0, other.0))
        )
    }
}

#[inline(always)]
fn all_ones_if_less<T: IntLane, S: Simd>(a: Vector<T, S>, b: Vector<T, S>) -> Vector<T, S> {
    a.less(b)
        .select(Vector::splat(a.simd(), T::MAX), Vector::zero(a.simd()))
}

#[inline(always)]
fn low_bytes<T: IntLane, S: Simd>(x: Vector<T, S>) -> Vector<u16, S> {
    x.cast() & Vector::splat(x.simd(), 0xff)
}
