//! The floating-point types that hold residues.

use core::fmt::{Debug, Display};
use core::ops::{Add, Div, Mul, Sub};

use crate::word::Word;

mod sealed {
    pub trait Sealed {}
}

/// `f32` or `f64`.
///
/// This crate's arithmetic on floats is plain Rust, and so needs the default rounding mode, to nearest.
/// If the host may have changed that, use `Slices` or a `Kernel` of `modsimd-simd`, which set it. The
/// reductions' constructors give the same in every mode.
///
/// The trait is sealed, and the items of its private supertraits are not part of the interface.
pub trait Float:
    sealed::Sealed
    + Copy
    + Default
    + PartialOrd
    + Debug
    + Display
    + Send
    + Sync
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    /// The word of the same width.
    type Word: Word;
    /// The stored bits of the significand, the paper's ℓ: 23 or 52.
    const FRACTION_BITS: u32;
    /// `2^ℓ`. From there to `2^(ℓ+1)` the floats are the integers, so adding it rounds.
    #[doc(hidden)]
    const INTEGER_BIAS: Self;

    /// The float with these bits.
    fn from_bits(bits: Self::Word) -> Self;
    /// The bits of the float.
    fn to_bits(self) -> Self::Word;

    /// The float equal to a word below `2^ℓ`.
    #[inline(always)]
    fn from_word(word: Self::Word) -> Self {
        Self::from_bits(word | Self::INTEGER_BIAS.to_bits()) - Self::INTEGER_BIAS
    }

    /// The word nearest to a float in `[0, 2^ℓ - 1]`.
    #[inline(always)]
    fn to_word(self) -> Self::Word {
        (self + Self::INTEGER_BIAS).to_bits() ^ Self::INTEGER_BIAS.to_bits()
    }
}

macro_rules! floats {
    ($($float:ty: $word:ty),*) => {$(
        impl sealed::Sealed for $float {}

        impl Float for $float {
            type Word = $word;
            const FRACTION_BITS: u32 = <$float>::MANTISSA_DIGITS - 1;
            const INTEGER_BIAS: Self = 1.0 / <$float>::EPSILON;

            #[inline(always)]
            fn from_bits(bits: $word) -> Self { <$float>::from_bits(bits) }
            #[inline(always)]
            fn to_bits(self) -> $word { self.to_bits() }
        }
    )*};
}

floats!(f32: u32, f64: u64);
