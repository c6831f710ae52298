//! The description of a product that the planner works from.

use modsimd_simd::{Isa, Scratch};
use std::ops::Range;

/// The primes that a product may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Primes {
    /// Whatever is cheapest.
    #[default]
    Auto,
    /// The modulus of [`Request::modulo`] alone, which must be a prime with enough roots of unity.
    Modulus,
    /// The cheaper of the next two.
    Fixed,
    /// As few as possible of five NTT primes below `2^30`.
    Bits30,
    /// As few as possible of four NTT primes below `2^50`.
    Bits50,
    /// 998244353, 985661441 and 943718401, as in section 5.3 of the paper, to `2^22` coefficients.
    Paper,
}

/// The polynomial modulo which a product is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Wrap {
    None,
    Cyclic(usize),
    Negacyclic(usize),
}

/// What a transform is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Usage {
    /// One product at a time.
    Single,
    /// Sums of up to this many products of spectra.
    Sums(usize),
    /// Matrices of these rows, inner dimension and columns.
    Matrices([usize; 3]),
}

/// How often the second operand is transformed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sharing {
    /// For each product of pieces, which takes the least memory.
    EachTime,
    /// Once for all pieces of the first operand.
    Once,
    /// Never: its transform is cached, in a [`Kept`](super::Kept).
    Kept,
}

/// The sizes and ranges of a product of two integer sequences, and the part of it that is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Request {
    pub(super) lens: [usize; 2],
    pub(super) largest: u64,
    pub(super) signed: bool,
    pub(super) modulus: Option<u64>,
    /// Whether the coefficients are limbs, and only the integer that they make is wanted.
    pub(super) is_integer: bool,
    /// Whether the caller has a fallback for operands whose norms break the FFT's error bound.
    pub(super) may_decline: bool,
    pub(super) wrap: Wrap,
    /// The first coefficient wanted, and the one past the last.
    pub(super) window: [usize; 2],
    pub(super) usage: Usage,
    /// A coefficient of one product is at most this many times `largest²`.
    pub(super) terms: usize,
    /// The working memory, in bytes, that the outer calls leave to this product.
    pub(super) room: usize,
    pub(super) primes: Primes,
    pub(super) isa: Isa,
}

impl Request {
    /// For operands of `a_len` and `b_len` coefficients, each from 0 to `largest`. If one is much
    /// the longer it should come first, since that is the one which is cut into pieces.
    #[inline]
    pub fn new(a_len: usize, b_len: usize, largest: u64) -> Self {
        Self {
            lens: [a_len, b_len],
            largest,
            signed: false,
            modulus: None,
            is_integer: false,
            may_decline: false,
            wrap: Wrap::None,
            window: [0, usize::MAX],
            usage: Usage::Single,
            terms: a_len.min(b_len),
            room: usize::MAX,
            primes: Primes::Auto,
            isa: Isa::best(),
        }
    }

    /// Allows coefficients down to `-largest`, negated operands, and subtracted products.
    #[inline]
    pub fn signed(self) -> Self {
        Self {
            signed: true,
            ..self
        }
    }

    /// Asks only for the coefficients modulo `modulus`, so an NTT prime needs no CRT. If `largest` is
    /// the largest residue, larger words are allowed too, and are reduced as they are read.
    #[inline]
    pub fn modulo(self, modulus: u64) -> Self {
        Self {
            modulus: Some(modulus),
            ..self
        }
    }

    /// Asks only for the product's value at `2^64`, if the coefficients are whole limbs and there is no
    /// window. The caller then tries [`Coefficients::integer_into`](super::Coefficients::integer_into) first.
    #[inline]
    pub fn integer(self) -> Self {
        Self {
            is_integer: true,
            ..self
        }
    }

    /// Allows a [`Convolution`](super::Convolution) whose FFT is exact for uniformly random operands,
    /// and which declines those whose norms are too large.
    #[inline]
    pub fn may_decline(self) -> Self {
        Self {
            may_decline: true,
            ..self
        }
    }

    /// Asks only for `len` coefficients from `start`.
    #[inline]
    pub fn window(self, start: usize, len: usize) -> Self {
        Self {
            window: [start, start.saturating_add(len)],
            ..self
        }
    }

    /// Asks for the product modulo `x^len - 1`. `len` is a power of two, and no operand is longer.
    #[inline]
    pub fn cyclic(self, len: usize) -> Self {
        Self {
            wrap: Wrap::Cyclic(len),
            ..self
        }
    }

    /// Asks for the product modulo `x^len + 1`. `len` is a power of two, and no operand is longer.
    #[inline]
    pub fn negacyclic(self, len: usize) -> Self {
        Self {
            wrap: Wrap::Negacyclic(len),
            ..self
        }
    }

    /// Asks for sums of up to `count` such products, through [`Sum`](super::Sum).
    #[inline]
    pub fn sums(self, count: usize) -> Self {
        Self {
            usage: Usage::Sums(count),
            ..self
        }
    }

    /// Asks for the product of a `rows × inner` and an `inner × cols` matrix of such operands.
    #[inline]
    pub fn matrices(self, shape: [usize; 3]) -> Self {
        Self {
            usage: Usage::Matrices(shape),
            ..self
        }
    }

    /// Names the scratch that the product will work in, whose ceiling tells how much of their memory
    /// bound the outer calls leave.
    #[inline]
    pub fn within(self, scratch: &Scratch) -> Self {
        Self {
            room: scratch.room(),
            ..self
        }
    }

    /// Restricts the primes.
    #[inline]
    pub fn with_primes(self, primes: Primes) -> Self {
        Self { primes, ..self }
    }

    /// Chooses the instruction set, which is otherwise the best.
    #[inline]
    pub fn with_isa(self, isa: Isa) -> Self {
        Self { isa, ..self }
    }

    /// The request for the whole product of two pieces of the operands.
    pub(super) fn of_pieces(self, lens: [usize; 2]) -> Self {
        Self {
            lens,
            window: [0, usize::MAX],
            terms: lens[0].min(lens[1]),
            ..self
        }
    }

    /// The request modulo `x^len + 1`, for operands that the caller folds to that length.
    pub(super) fn folded_negacyclic(self, len: usize) -> Self {
        self.of_pieces(self.lens.map(|operand| operand.min(len)))
            .negacyclic(len)
    }

    /// The product's length, or `usize::MAX` if that overflows.
    #[inline]
    pub(super) fn product_len(&self) -> usize {
        match self.wrap {
            Wrap::Cyclic(len) | Wrap::Negacyclic(len) => len,
            Wrap::None => whole_len(self.lens),
        }
    }

    /// The coefficients that are wanted and lie within the product.
    #[inline]
    pub(super) fn wanted(&self) -> Range<usize> {
        let [start, end] = self.window.map(|index| index.min(self.product_len()));
        start..end
    }

    /// The most products that are summed into one result.
    pub(super) fn products(&self) -> usize {
        match self.usage {
            Usage::Single => 1,
            Usage::Sums(count) | Usage::Matrices([_, count, _]) => count.max(1),
        }
    }

    /// Whether a coefficient of the product may be negative.
    pub(super) fn has_signed_product(&self) -> bool {
        self.signed || self.is_negacyclic()
    }

    pub(super) fn is_negacyclic(&self) -> bool {
        matches!(self.wrap, Wrap::Negacyclic(_))
    }
}

/// The length of a product that does not wrap, or `usize::MAX` if that overflows.
#[inline]
pub(super) fn whole_len(lens: [usize; 2]) -> usize {
    match lens {
        [0, _] | [_, 0] => 0,
        [a, b] => a.saturating_add(b - 1),
    }
}
