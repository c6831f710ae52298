//! The choice of an arithmetic for a prime.

use super::contract::Passes;
use super::sweeps::Map;
use crate::kernels::arithmetic::{Arithmetic, Float, GOLDILOCKS, Ifma, Lazy, Montgomery};
use crate::kernels::twiddles::Prime;
use modsimd_core::Modulus;
use modsimd_simd::internal::allocate::{OutOfMemory, boxed};
use modsimd_simd::{IntLane, Isa, Kernel, Level, Simd};

/// An arithmetic, as data for the planners.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArithmeticKind {
    TwoSpareBits,
    OneSpareBit,
    Ifma,
    Float,
    Montgomery,
    Goldilocks,
}

impl ArithmeticKind {
    /// The fastest arithmetic for `prime` in lanes of `bits`.
    pub fn of(bits: u32, prime: u64, level: Level) -> Self {
        let spare = prime.leading_zeros() - (64 - bits);
        let is_short = bits == 64 && spare >= 14;
        match bits {
            _ if is_short && level.has_ifma() => Self::Ifma,
            _ if is_short && level.has_fma() => Self::Float,
            _ if spare >= 2 => Self::TwoSpareBits,
            32 if spare == 1 => Self::OneSpareBit,
            _ if prime == GOLDILOCKS => Self::Goldilocks,
            _ => Self::Montgomery,
        }
    }

    /// Whether `map` changes nothing, so that its sweep can be left out.
    pub fn is_identity<W>(self, map: Map<W>) -> bool {
        match map {
            Map::Enter => self != Self::Float,
            Map::Leave => matches!(self, Self::Montgomery | Self::Goldilocks),
            Map::Admit | Map::Scale(_) | Map::ScaleAndLeave(_) => false,
        }
    }

    /// Whether sums of products are cheap enough for an incomplete NTT, which stops at whole vectors
    /// and multiplies those as polynomials.
    pub fn has_leaves(self, bits: u32) -> bool {
        matches!(
            (self, bits),
            (Self::Ifma | Self::Float, _) | (Self::TwoSpareBits, 32)
        )
    }
}

/// A prime with its passes.
#[allow(missing_debug_implementations, reason = "no other crate can name it")]
pub struct PrimePasses<W: IntLane> {
    pub(crate) prime: Prime<W>,
    pub(crate) passes: Box<dyn Passes<W>>,
    pub(crate) kind: ArithmeticKind,
    pub(crate) lanes: usize,
}

type Built<W> = Result<PrimePasses<W>, OutOfMemory>;

/// The words that a transform works on: `u16`, `u32` and `u64`. The trait is sealed.
pub trait TransformWord: IntLane + Select {}

/// Not generic, so that the passes are compiled in this crate and not in the user's.
pub trait Select: IntLane {
    #[doc(hidden)]
    fn passes(modulus: Modulus<Self>, isa: Isa) -> Built<Self>;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl TransformWord for $word {}

        impl Select for $word {
            fn passes(modulus: Modulus<Self>, isa: Isa) -> Built<Self> {
                isa.run(Build(modulus, ArithmeticKind::of(Self::BITS, modulus.get().into(), isa.level())))
            }
        }
    )*};
}

words!(u16, u32, u64);

struct Build<W>(Modulus<W>, ArithmeticKind);

impl<W: IntLane> Build<W> {
    #[inline(always)]
    fn with<A: Arithmetic<Word = W>>(self, simd: A::Simd) -> Built<W> {
        let (Self(modulus, kind), lanes) = (self, A::LANES);
        let prime = Prime::new(modulus, A::ENCODING);
        Ok(PrimePasses {
            prime,
            passes: boxed(A::new(simd, &prime))?,
            kind,
            lanes,
        })
    }
}

impl Kernel for Build<u16> {
    type Output = Built<u16>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Built<u16> {
        match self.1 {
            ArithmeticKind::TwoSpareBits => self.with::<Lazy<u16, S, 2>>(simd),
            _ => self.with::<Montgomery<u16, S, false>>(simd),
        }
    }
}

impl Kernel for Build<u32> {
    type Output = Built<u32>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Built<u32> {
        match self.1 {
            ArithmeticKind::TwoSpareBits => self.with::<Lazy<u32, S, 2>>(simd),
            ArithmeticKind::OneSpareBit => self.with::<Lazy<u32, S, 1>>(simd),
            _ => self.with::<Montgomery<u32, S, false>>(simd),
        }
    }
}

impl Kernel for Build<u64> {
    type Output = Built<u64>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Built<u64> {
        if matches!(self.1, ArithmeticKind::Ifma | ArithmeticKind::Float) {
            if S::HAS_IFMA {
                return self.with::<Ifma<S>>(simd);
            } else if S::HAS_FMA {
                return self.with::<Float<S>>(simd);
            }
        }
        // With 128-bit vectors, two scalar 64-bit products are faster than a vector one built from
        // 32-bit halves.
        if const { matches!(S::LEVEL, Level::Sse42 | Level::Neon) } {
            return Isa::portable().run(self);
        }
        match self.1 {
            ArithmeticKind::TwoSpareBits => self.with::<Lazy<u64, S, 2>>(simd),
            ArithmeticKind::Goldilocks => self.with::<Montgomery<u64, S, true>>(simd),
            _ => self.with::<Montgomery<u64, S, false>>(simd),
        }
    }
}
