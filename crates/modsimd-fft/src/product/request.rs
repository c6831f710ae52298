//! What a caller says of a product before it is planned.

use modsimd_simd::Isa;

/// The primes that a product may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Primes {
    /// The cheapest of the other choices.
    #[default]
    Auto,
    /// The modulus of [`Request::modulo`] alone, which must be a prime with enough roots of unity.
    Modulus,
    /// The fewest of five primes below `2^30`.
    Bits30,
    /// The fewest of four primes below `2^50`.
    Bits50,
    /// 998244353, 985661441 and 943718401, as in section 5.3 of the paper, to `2^22` coefficients.
    Paper,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Wrap {
    None,
    Cyclic(usize),
    Negacyclic(usize),
}

/// The sizes and ranges of a product of two integer sequences, or of two matrices of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Request {
    pub(super) lens: [usize; 2],
    pub(super) largest: u64,
    pub(super) signed: bool,
    pub(super) modulus: Option<u64>,
    pub(super) wrap: Wrap,
    /// Rows, inner dimension and columns, for matrices.
    pub(super) shape: Option<[usize; 3]>,
    /// A coefficient of a single product is at most this many times `largest²`.
    pub(super) terms: usize,
    pub(super) budget: usize,
    pub(super) is_prepared: bool,
    pub(super) primes: Primes,
    pub(super) isa: Isa,
}

impl Request {
    /// For operands of at most `a_len` and `b_len` coefficients, each from 0 to `largest`.
    #[inline]
    pub fn new(a_len: usize, b_len: usize, largest: u64) -> Self {
        Self {
            lens: [a_len, b_len],
            largest,
            signed: false,
            modulus: None,
            wrap: Wrap::None,
            shape: None,
            terms: a_len.min(b_len),
            budget: usize::MAX,
            is_prepared: false,
            primes: Primes::Auto,
            isa: Isa::best(),
        }
    }

    /// Allows coefficients down to `-largest`, and negated operands.
    #[inline]
    pub fn signed(self) -> Self {
        Self {
            signed: true,
            ..self
        }
    }

    /// Asks only for values that are right modulo `modulus`, so a transform prime can serve alone.
    #[inline]
    pub fn modulo(self, modulus: u64) -> Self {
        Self {
            modulus: Some(modulus),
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

    /// Asks for the product of a `rows × inner` and an `inner × cols` matrix of such operands.
    #[inline]
    pub fn matrices(self, shape: [usize; 3]) -> Self {
        Self {
            shape: Some(shape),
            ..self
        }
    }

    /// Prefers plans whose buffers and tables take at most `bytes`.
    #[inline]
    pub fn within(self, bytes: usize) -> Self {
        Self {
            budget: bytes,
            ..self
        }
    }

    /// Counts the second operand's spectra, kept for every prime, among those bytes.
    #[inline]
    pub fn prepared(self) -> Self {
        Self {
            is_prepared: true,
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

    /// The product's length, or `usize::MAX` if that overflows.
    #[inline]
    pub fn product_len(&self) -> usize {
        match (self.wrap, self.lens) {
            (Wrap::Cyclic(len) | Wrap::Negacyclic(len), _) => len,
            (Wrap::None, [0, _] | [_, 0]) => 0,
            (Wrap::None, [a, b]) => a.saturating_add(b - 1),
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
