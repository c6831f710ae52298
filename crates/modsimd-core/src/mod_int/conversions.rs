//! From primitive integers and decimal text to [`ModInt`].

use core::str::FromStr;

use super::{ModInt, ModulusSource};
use crate::error::Error;
use crate::word::Word;

impl<M: ModulusSource + Default> ModInt<M> {
    /// The residue of an integer of `bits` bits, by Horner's rule on its words.
    #[inline(always)]
    fn from_magnitude(magnitude: u128, bits: u32) -> Self {
        let source = M::default();
        let modulus = source.modulus();
        let word = |index: u32| M::Word::from_u128(magnitude >> (index * M::Word::BITS));
        let top = (bits - 1) / M::Word::BITS;
        let value = (0..top)
            .rev()
            .fold(modulus.reduce(word(top)), |high, index| {
                modulus.reduce_wide(word(index), high)
            });
        Self { value, source }
    }
}

macro_rules! from_integers {
    ($($unsigned:ty, $signed:ty;)*) => {$(
        impl<M: ModulusSource + Default> From<$unsigned> for ModInt<M> {
            #[inline]
            fn from(integer: $unsigned) -> Self {
                Self::from_magnitude(integer as u128, <$unsigned>::BITS)
            }
        }

        impl<M: ModulusSource + Default> From<$signed> for ModInt<M> {
            #[inline]
            fn from(integer: $signed) -> Self {
                let magnitude = Self::from(integer.unsigned_abs());
                if integer < 0 { -magnitude } else { magnitude }
            }
        }
    )*};
}

from_integers! {
    u8, i8;
    u16, i16;
    u32, i32;
    u64, i64;
    u128, i128;
    usize, isize;
}

impl<M: ModulusSource + Default> FromStr for ModInt<M> {
    type Err = Error;

    /// The residue of a decimal integer of any length, which may start with `+` or `-`.
    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let start = text.len() - digits.len();
        if digits.is_empty() {
            return Err(Error::ExpectedDigit { position: start });
        }
        let ten = Self::from(10_u8);
        let mut magnitude = Self::from(0_u8);
        for (byte, position) in digits.bytes().zip(start..) {
            if !byte.is_ascii_digit() {
                return Err(Error::ExpectedDigit { position });
            }
            magnitude = magnitude * ten + Self::from(byte - b'0');
        }
        Ok(if text.starts_with('-') {
            -magnitude
        } else {
            magnitude
        })
    }
}
