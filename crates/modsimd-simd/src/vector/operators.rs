//! The operators of vectors and masks.

use super::{Mask, Vector};
use crate::lane::{FloatLane, IntLane, Lane};
use crate::simd::Simd;
use std::ops::{self, Add, BitAnd, BitOr, BitXor, Mul, Neg, Not, Shl, Shr, Sub};

macro_rules! operators {
    ($($operator:ident::$method:ident => $primitive:ident),*) => {$(
        impl<T: Lane, S: Simd> $operator for Vector<T, S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.with(self.simd.$primitive::<T>(self.register, other.register))
            }
        }
    )*};
}

operators!(Add::add => add, Sub::sub => sub, Mul::mul => mul);
operators!(BitAnd::bitand => and, BitOr::bitor => or, BitXor::bitxor => xor);

macro_rules! shifts {
    ($($operator:ident::$method:ident),*) => {$(
        /// Shifts each lane. The count must be below the lane's width.
        impl<T: IntLane, S: Simd> $operator<u32> for Vector<T, S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, count: u32) -> Self {
                debug_assert!(count < T::BITS, "the shift is as wide as the lane");
                self.with(self.simd.$method::<T>(self.register, count))
            }
        }
    )*};
}

shifts!(Shl::shl, Shr::shr);

macro_rules! assignments {
    ($target:ident<$class:ident>, $operand:ty: $($operator:ident::$method:ident => $sign:tt),*) => {$(
        impl<T: $class, S: Simd> ops::$operator<$operand> for $target<T, S> {
            #[inline(always)]
            fn $method(&mut self, other: $operand) {
                *self = *self $sign other;
            }
        }
    )*};
}

assignments!(Vector<Lane>, Self: AddAssign::add_assign => +, SubAssign::sub_assign => -);
assignments!(Vector<Lane>, Self: MulAssign::mul_assign => *, BitXorAssign::bitxor_assign => ^);
assignments!(Vector<Lane>, Self: BitAndAssign::bitand_assign => &, BitOrAssign::bitor_assign => |);
assignments!(Vector<IntLane>, u32: ShlAssign::shl_assign => <<, ShrAssign::shr_assign => >>);
assignments!(Mask<Lane>, Self: BitAndAssign::bitand_assign => &, BitOrAssign::bitor_assign => |);

impl<T: FloatLane, S: Simd> Neg for Vector<T, S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        // `-0.0 - x` and not a flip of the sign bit: the compiler folds this form into `mul_add`.
        Self::splat(self.simd, T::from_pattern(1 << (8 * size_of::<T>() - 1))) - self
    }
}

impl<T: Lane, S: Simd> BitAnd for Mask<T, S> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0, self.0.mask_and::<T>(self.1, other.1))
    }
}

impl<T: Lane, S: Simd> BitOr for Mask<T, S> {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0, self.0.mask_or::<T>(self.1, other.1))
    }
}

impl<T: Lane, S: Simd> Not for Mask<T, S> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(self.0, self.0.mask_not::<T>(self.1))
    }
}
