//! The choice of a reduction for slices, and the operations that the kernels take.

use crate::lane::{FloatLane, IntLane, Lane};
use crate::level::Level;
use crate::simd::Simd;
use modsimd_core::{Barrett, Error, FloatFull, FloatUpward, Modulus};
use std::any::Any;

/// An element-wise operation on the inputs `[a, b, c]`.
#[derive(Clone, Copy)]
pub(super) enum Operation<T> {
    Sum(Sum),
    /// `a · b`, plus `c` if it accumulates.
    Mul {
        accumulates: bool,
    },
    /// `a · y`, plus `c` if it accumulates. Unless `a` is reduced, it may be any word.
    Scale {
        y: T,
        accumulates: bool,
        is_reduced: bool,
    },
    /// The float equal to the word whose bits `a` holds. Only floats take it.
    FromWords,
    /// The reverse.
    ToWords,
}

#[derive(Clone, Copy)]
pub(super) enum Sum {
    Add,
    Sub,
    Neg,
}

/// A modulus and its fastest reduction in vector lanes.
#[derive(Clone, Copy)]
pub(super) struct Plan<T: Lane> {
    pub(super) modulus: Modulus<T::Bits>,
    pub(super) reduction: BestReduction<T>,
}

#[derive(Clone, Copy)]
pub(super) enum BestReduction<T> {
    Wrapping,
    Bits50(FloatFull<f64>),
    TwoSpareBits(Barrett<T, 2>),
    /// This beats `NoSpareBit` only in 32-bit lanes.
    OneSpareBit(Barrett<T, 1>),
    NoSpareBit(Barrett<T, 0>),
    FloatUpward(FloatUpward<T>),
    FloatFull(FloatFull<T>),
}

impl<T: Lane> Plan<T> {
    #[inline]
    pub(super) fn for_words(modulus: Modulus<T>) -> Self
    where
        T: IntLane,
    {
        let p = modulus.get();
        let reduction = match p.leading_zeros() {
            1 if T::BITS == 32 => Barrett::new(p).map(BestReduction::OneSpareBit),
            0 | 1 => Barrett::new(p).map(BestReduction::NoSpareBit),
            14.. if T::BITS == 64 => FloatFull::with_modulus(&modulus).map(BestReduction::Bits50),
            _ => Barrett::new(p).map(BestReduction::TwoSpareBits),
        };
        // Only `2^n`, which reads as 0, is refused.
        Self {
            modulus,
            reduction: reduction.unwrap_or(BestReduction::Wrapping),
        }
    }

    pub(super) fn for_floats(p: T::Bits) -> Result<Self, Error>
    where
        T: FloatLane,
    {
        let full = BestReduction::FloatFull(FloatFull::new(p)?);
        let reduction = FloatUpward::new(p).map_or(full, BestReduction::FloatUpward);
        Ok(Self {
            modulus: Modulus::new(p)?,
            reduction,
        })
    }

    /// This plan under the concrete name of `T`, for a call to code that is not generic.
    #[inline(always)]
    pub(super) fn as_type<U: Lane>(&self) -> &Plan<U> {
        (self as &dyn Any).downcast_ref().expect("`U` is `T`")
    }
}

impl<T: Lane> Operation<T> {
    /// The same operation under the concrete name of `T`.
    #[inline(always)]
    pub(super) fn as_type<U: Lane>(self) -> Operation<U> {
        *(&self as &dyn Any).downcast_ref().expect("`U` is `T`")
    }
}

/// Whether whole products of `T` lanes beat scalar code. Those of 64 bits take four multiplications
/// of 32, which pays only with four lanes or more.
pub(super) const fn multiplies_vectors<T: IntLane, S: Simd>() -> bool {
    match S::LEVEL {
        Level::Portable => false,
        level => T::BITS < 64 || level.vector_bytes() >= 32,
    }
}
