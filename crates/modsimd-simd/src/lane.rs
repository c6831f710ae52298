//! The scalar types that a vector can hold.

use bytemuck::Pod;
use modsimd_core::{Float, Word};
use std::fmt::Debug;

/// A type that fills the lanes of a [`Vector`](crate::Vector).
///
/// The trait is sealed, and the items of its private supertraits are not part of the interface.
pub trait Lane: Layout + Pod + Debug + PartialOrd + Send + Sync {
    /// The unsigned integer of the same width.
    type Bits: IntLane;
}

/// `u8`, `u16`, `u32` or `u64`.
pub trait IntLane: Lane<Bits = Self> + Word {}

/// `f32` or `f64`.
pub trait FloatLane: Lane + Float<Word = <Self as Lane>::Bits> {}

/// The values of [`Layout::KIND`]. They are integers, not an enum, so that the compiler drops the
/// other arms of a `match` before it generates code.
pub(crate) mod kind {
    pub(crate) const U8: u8 = 0;
    pub(crate) const U16: u8 = 1;
    pub(crate) const U32: u8 = 2;
    pub(crate) const U64: u8 = 3;
    pub(crate) const F32: u8 = 4;
    pub(crate) const F64: u8 = 5;
}

/// What the back ends know of a lane. No other crate can name it, which seals [`Lane`].
pub trait Layout: Sized {
    #[doc(hidden)]
    const KIND: u8;
    /// 128 bits of lanes.
    #[doc(hidden)]
    type Array: Pod + Send + Sync + AsRef<[Self]> + AsMut<[Self]>;
    #[doc(hidden)]
    fn to_pattern(self) -> u64;
    #[doc(hidden)]
    fn from_pattern(bits: u64) -> Self;
}

macro_rules! lanes {
    ($($lane:ty: $class:ident, $kind:ident, $bits:ty;)*) => {$(
        impl Layout for $lane {
            const KIND: u8 = kind::$kind;
            type Array = [$lane; 16 / size_of::<$lane>()];

            #[inline(always)]
            fn to_pattern(self) -> u64 {
                <$bits>::from_ne_bytes(self.to_ne_bytes()) as u64
            }

            #[inline(always)]
            fn from_pattern(bits: u64) -> Self {
                Self::from_ne_bytes((bits as $bits).to_ne_bytes())
            }
        }

        impl Lane for $lane {
            type Bits = $bits;
        }

        impl $class for $lane {}
    )*};
}

lanes! {
    u8: IntLane, U8, u8;
    u16: IntLane, U16, u16;
    u32: IntLane, U32, u32;
    u64: IntLane, U64, u64;
    f32: FloatLane, F32, u32;
    f64: FloatLane, F64, u64;
}
