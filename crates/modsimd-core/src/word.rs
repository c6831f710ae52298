//! The unsigned integers that hold residues.

use core::fmt::{Debug, Display};
use core::hash::Hash;
use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Not, Rem, Shl, Shr, Sub};

mod sealed {
    pub trait Sealed {}
}

/// An unsigned integer of 8 to 128 bits.
///
/// The trait is sealed, and the items of its private supertraits are not part of the interface.
pub trait Word:
    sealed::Sealed
    + Copy
    + Default
    + Ord
    + Hash
    + Debug
    + Display
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    /// The width `n`.
    const BITS: u32;
    /// 0.
    const ZERO: Self;
    /// 1.
    const ONE: Self;
    /// `2^n - 1`.
    const MAX: Self;

    /// `value` modulo `2^n`.
    fn from_u64(value: u64) -> Self;
    /// `value` modulo `2^n`.
    fn from_u128(value: u128) -> Self;
    /// `self` modulo `2^64`.
    fn to_u64(self) -> u64;
    /// `self`, widened.
    fn to_u128(self) -> u128;
    /// The sum modulo `2^n`.
    fn wrapping_add(self, other: Self) -> Self;
    /// The difference modulo `2^n`.
    fn wrapping_sub(self, other: Self) -> Self;
    /// The product modulo `2^n`.
    fn wrapping_mul(self, other: Self) -> Self;
    /// The number of zero bits above the highest one.
    fn leading_zeros(self) -> u32;
    /// The number of zero bits below the lowest one.
    fn trailing_zeros(self) -> u32;

    /// The whole product, as `(low, high)`.
    #[inline(always)]
    fn mul_wide(self, other: Self) -> (Self, Self) {
        let (a, b) = (self.to_u128(), other.to_u128());
        match Self::BITS {
            128 => (
                self.wrapping_mul(other),
                Self::from_u128(high_product(a, b)),
            ),
            bits => (Self::from_u128(a * b), Self::from_u128((a * b) >> bits)),
        }
    }
}

#[inline(always)]
fn high_product(a: u128, b: u128) -> u128 {
    const LOW: u128 = u64::MAX as u128;
    let first = (a >> 64) * (b & LOW) + (((a & LOW) * (b & LOW)) >> 64);
    let second = (a & LOW) * (b >> 64) + (first & LOW);
    (a >> 64) * (b >> 64) + (first >> 64) + (second >> 64)
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl sealed::Sealed for $word {}

        impl Word for $word {
            const BITS: u32 = <$word>::BITS;
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MAX: Self = <$word>::MAX;

            #[inline(always)]
            fn from_u64(value: u64) -> Self { value as Self }
            #[inline(always)]
            fn from_u128(value: u128) -> Self { value as Self }
            #[inline(always)]
            fn to_u64(self) -> u64 { self as u64 }
            #[inline(always)]
            fn to_u128(self) -> u128 { self as u128 }
            #[inline(always)]
            fn wrapping_add(self, other: Self) -> Self { self.wrapping_add(other) }
            #[inline(always)]
            fn wrapping_sub(self, other: Self) -> Self { self.wrapping_sub(other) }
            #[inline(always)]
            fn wrapping_mul(self, other: Self) -> Self { self.wrapping_mul(other) }
            #[inline(always)]
            fn leading_zeros(self) -> u32 { self.leading_zeros() }
            #[inline(always)]
            fn trailing_zeros(self) -> u32 { self.trailing_zeros() }
        }
    )*};
}

words!(u8, u16, u32, u64, u128);
