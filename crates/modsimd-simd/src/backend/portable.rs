//! The back end for every CPU: 128 bits of lanes in an array.

use super::primitives::Primitives;
use crate::lane::{FloatLane, IntLane, Lane, kind::*};
use std::hint::select_unpredictable;
use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

/// Builds an array from the function that gives each lane.
#[inline(always)]
fn build<T: Lane>(lane: impl Fn(usize) -> T) -> T::Array {
    let mut array: T::Array = bytemuck::Zeroable::zeroed();
    for (i, slot) in array.as_mut().iter_mut().enumerate() {
        *slot = lane(i);
    }
    array
}

#[inline(always)]
fn lanewise<T: Lane>(a: T::Array, b: T::Array, op: impl Fn(T, T) -> T) -> T::Array {
    build(|i| op(a.as_ref()[i], b.as_ref()[i]))
}

#[inline(always)]
fn bitwise<T: Lane>(a: T::Array, b: T::Array, op: impl Fn(u64, u64) -> u64) -> T::Array {
    lanewise(a, b, |x: T, y: T| {
        T::from_pattern(op(x.to_pattern(), y.to_pattern()))
    })
}

#[inline(always)]
fn cast<T: Lane, U: Lane>(x: T) -> U {
    U::from_pattern(x.to_pattern())
}

#[inline(always)]
fn all_ones_if<T: Lane>(condition: bool) -> T {
    T::from_pattern(u64::from(condition).wrapping_neg())
}

/// Applies `op` to each lane in double precision, which holds every `f32` and its rounding.
#[inline(always)]
fn as_doubles<T: FloatLane>(a: T::Array, op: impl Fn(f64) -> f64) -> T::Array {
    build(|i| match T::KIND {
        F32 => cast::<f32, T>(op(cast::<T, f32>(a.as_ref()[i]).into()) as f32),
        _ => cast::<f64, T>(op(cast(a.as_ref()[i]))),
    })
}

/// `round_ties_even` without the library call that it becomes on older CPUs.
#[inline(always)]
fn round(x: f64) -> f64 {
    const WHOLE: f64 = (1u64 << 52) as f64;
    if x.abs() < WHOLE {
        ((x.abs() + WHOLE) - WHOLE).copysign(x)
    } else {
        x
    }
}

macro_rules! arithmetic {
    ($($name:ident, $wrapping:ident;)*) => {$(
        #[inline(always)]
        fn $name<T: Lane>(self, a: T::Array, b: T::Array) -> T::Array {
            match T::KIND {
                F32 => lanewise(a, b, |x: T, y: T| cast::<f32, T>(f32::$name(cast(x), cast::<T, f32>(y)))),
                F64 => lanewise(a, b, |x: T, y: T| cast::<f64, T>(f64::$name(cast(x), cast::<T, f64>(y)))),
                _ => bitwise::<T>(a, b, u64::$wrapping),
            }
        }
    )*};
}

impl Primitives for Portable {
    type Register<T: Lane> = T::Array;
    type Mask<T: Lane> = T::Array;

    arithmetic! {
        add, wrapping_add;
        sub, wrapping_sub;
        mul, wrapping_mul;
    }

    #[inline(always)]
    fn splat<T: Lane>(self, value: T) -> T::Array {
        build(|_| value)
    }

    #[inline(always)]
    fn and<T: Lane>(self, a: T::Array, b: T::Array) -> T::Array {
        bitwise::<T>(a, b, |x, y| x & y)
    }

    #[inline(always)]
    fn or<T: Lane>(self, a: T::Array, b: T::Array) -> T::Array {
        bitwise::<T>(a, b, |x, y| x | y)
    }

    #[inline(always)]
    fn xor<T: Lane>(self, a: T::Array, b: T::Array) -> T::Array {
        bitwise::<T>(a, b, |x, y| x ^ y)
    }

    #[inline(always)]
    fn less<T: Lane>(self, a: T::Array, b: T::Array) -> T::Array {
        lanewise(a, b, |x: T, y: T| all_ones_if(x < y))
    }

    #[inline(always)]
    fn equal<T: Lane>(self, a: T::Array, b: T::Array) -> T::Array {
        lanewise(a, b, |x: T, y: T| all_ones_if(x == y))
    }

    #[inline(always)]
    fn select<T: Lane>(self, mask: T::Array, yes: T::Array, no: T::Array) -> T::Array {
        // Masking would be turned back into a branch, which residues mispredict half the time.
        build(|i| {
            select_unpredictable(
                mask.as_ref()[i].to_pattern() != 0,
                yes.as_ref()[i],
                no.as_ref()[i],
            )
        })
    }

    #[inline(always)]
    fn zip<T: Lane>(self, a: T::Array, b: T::Array) -> [T::Array; 2] {
        let lane = |i: usize| [a, b][i % 2].as_ref()[i / 2];
        [build(lane), build(|i| lane(i + a.as_ref().len()))]
    }

    #[inline(always)]
    fn unzip<T: Lane>(self, a: T::Array, b: T::Array) -> [T::Array; 2] {
        let lanes = a.as_ref().len();
        let lane = |i: usize| [a, b][i / lanes].as_ref()[i % lanes];
        [build(|i| lane(2 * i)), build(|i| lane(2 * i + 1))]
    }

    #[inline(always)]
    fn min<T: IntLane>(self, a: T::Array, b: T::Array) -> T::Array {
        lanewise(a, b, T::min)
    }

    #[inline(always)]
    fn max<T: IntLane>(self, a: T::Array, b: T::Array) -> T::Array {
        lanewise(a, b, T::max)
    }

    #[inline(always)]
    fn shl<T: IntLane>(self, a: T::Array, count: u32) -> T::Array {
        build(|i| a.as_ref()[i] << count)
    }

    #[inline(always)]
    fn shr<T: IntLane>(self, a: T::Array, count: u32) -> T::Array {
        build(|i| a.as_ref()[i] >> count)
    }

    #[inline(always)]
    fn mul_high<T: IntLane>(self, a: T::Array, b: T::Array) -> T::Array {
        lanewise(a, b, |x: T, y: T| x.mul_wide(y).1)
    }

    #[inline(always)]
    fn mul_low_halves(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        bitwise::<u64>(a, b, |x, y| u64::from(x as u32) * u64::from(y as u32))
    }

    #[inline(always)]
    fn join_low_halves(self, even: [u64; 2], odd: [u64; 2]) -> [u32; 4] {
        [even[0] as u32, odd[0] as u32, even[1] as u32, odd[1] as u32]
    }

    #[inline(always)]
    fn join_high_halves(self, even: [u64; 2], odd: [u64; 2]) -> [u32; 4] {
        self.join_low_halves(self.shr::<u64>(even, 32), self.shr::<u64>(odd, 32))
    }

    #[inline(always)]
    fn floor<T: FloatLane>(self, a: T::Array) -> T::Array {
        as_doubles::<T>(a, |x| {
            if round(x) > x {
                round(x) - 1.0
            } else {
                round(x)
            }
        })
    }

    #[inline(always)]
    fn round<T: FloatLane>(self, a: T::Array) -> T::Array {
        as_doubles::<T>(a, round)
    }
}
