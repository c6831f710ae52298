//! The word types in which the kernels accept coefficients.

use bytemuck::cast_slice;
use modsimd_simd::IntLane;

/// Consecutive coefficients, in the word type in which their owner stores them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Words<'a> {
    /// Unsigned, of 32 bits.
    U32(&'a [u32]),
    /// Unsigned, of 64 bits.
    U64(&'a [u64]),
    /// Signed, of 64 bits.
    I64(&'a [i64]),
}

impl<'a> Words<'a> {
    /// The words, if they are unsigned and of the type `W`.
    #[inline]
    pub(crate) fn of_type<W: IntLane>(&self) -> Option<&'a [W]> {
        match (*self, W::BITS) {
            (Self::U32(words), 32) => Some(cast_slice(words)),
            (Self::U64(words), 64) => Some(cast_slice(words)),
            _ => None,
        }
    }

    /// The `len` words from `start`.
    #[inline]
    pub(crate) fn run(self, start: usize, len: usize) -> Self {
        match self {
            Self::U32(words) => Self::U32(&words[start..][..len]),
            Self::U64(words) => Self::U64(&words[start..][..len]),
            Self::I64(words) => Self::I64(&words[start..][..len]),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::U32(words) => words.len(),
            Self::U64(words) => words.len(),
            Self::I64(words) => words.len(),
        }
    }
}
