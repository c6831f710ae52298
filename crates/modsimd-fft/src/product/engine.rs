//! What an engine offers, and the list of engines.
//!
//! An engine is one way to convolve exactly. Its scheme is its part of a recipe: plain data, which
//! [`Tables::new`] turns into something that runs.

use super::coefficients::Coefficients;
use super::load::Load;
use super::primes::{MatrixOperands, PrimeEngine, PrimeScheme};
use super::recipe::Sharing;
use super::request::Request;
use crate::error::Error;
use modsimd_simd::Scratch;
use std::fmt;

/// The operations of an engine. A spectrum is [`spectrum_len`](Self::spectrum_len) aligned words.
///
/// Lengths and bounds are the caller's to check. Those that take operands fail if a coefficient is
/// outside the request's range, and those that take scratch if memory cannot be had.
pub(super) trait Engine: Sync {
    /// One product, in a single walk over the blocks.
    fn product<'s>(
        &'s self,
        a: &dyn Load,
        b: Factor<'_>,
        scratch: &'s mut Scratch,
    ) -> Result<Coefficients<'s>, Error>;

    fn spectrum_len(&self) -> usize;

    fn forward(&self, spectrum: &mut [u64], a: &dyn Load) -> Result<(), Error>;

    /// `acc += b`, on the spectra of two operands.
    fn add(&self, acc: &mut [u64], b: &[u64]);

    /// Puts the product of two spectra into `sum`.
    fn mul_add(&self, sum: &mut [u64], accumulation: Accumulation, a: &[u64], b: &[u64]);

    fn inverse<'s>(&'s self, sum: &'s mut [u64]) -> Coefficients<'s>;

    fn mul_matrices(
        &self,
        operands: &MatrixOperands<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), Error>;
}

/// The second factor of a product.
#[derive(Clone, Copy)]
pub(super) enum Factor<'a> {
    /// The first again.
    Same,
    Fresh(&'a dyn Load),
    Spectrum(&'a [u64]),
}

/// What becomes of a product in a sum.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Accumulation {
    /// It replaces whatever is there.
    First,
    Add,
    Subtract,
}

/// An engine with its parameters for one product, which is not cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scheme {
    /// Transforms modulo 30-bit primes, 50-bit primes or the modulus itself.
    Primes(PrimeScheme),
}

impl Scheme {
    /// The cheapest of the schemes that fit the request's room, or else the cheapest of all.
    #[inline]
    pub fn cheapest(request: &Request, sharing: Sharing) -> Result<Self, Error> {
        PrimeScheme::new(request, sharing).map(Self::Primes)
    }

    /// The same transforms, for operands of at most these lengths.
    pub fn for_shorter(&self, lens: [usize; 2]) -> Self {
        let Self::Primes(mut scheme) = *self;
        scheme.request.lens = lens;
        Self::Primes(scheme)
    }

    /// A cheaper scheme that is exact for these operands, and perhaps for no others.
    #[inline]
    pub fn for_operands(&self, a: &dyn Load, b: &dyn Load) -> Option<Self> {
        let Self::Primes(scheme) = self;
        scheme.for_operands(a, b).map(Self::Primes)
    }

    #[inline]
    pub fn request(&self) -> &Request {
        let Self::Primes(scheme) = self;
        &scheme.request
    }

    pub fn points(&self) -> usize {
        let Self::Primes(scheme) = self;
        scheme.points()
    }

    pub fn primes(&self) -> &[u64] {
        let Self::Primes(scheme) = self;
        scheme.primes()
    }

    /// The time of one product of evenly spread operands.
    #[inline]
    pub fn cost(&self) -> f64 {
        let Self::Primes(scheme) = self;
        scheme.likely_cost()
    }

    /// The buffers and tables of the worst case.
    #[inline]
    pub fn bytes(&self, sharing: Sharing) -> usize {
        let Self::Primes(scheme) = self;
        scheme.bytes(sharing)
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Primes(scheme) = self;
        write!(f, "primes {:?}", scheme.primes())
    }
}

/// A scheme with its tables of twiddles. It is an enum and not a box, so that a call allocates nothing.
#[derive(Clone)]
pub(super) enum Tables {
    Primes32(PrimeEngine<u32>),
    Primes64(PrimeEngine<u64>),
}

impl Tables {
    #[inline]
    pub fn new(scheme: &Scheme) -> Result<Self, Error> {
        match scheme {
            Scheme::Primes(scheme) if scheme.bits == 32 => {
                PrimeEngine::new(scheme).map(Self::Primes32)
            }
            Scheme::Primes(scheme) => PrimeEngine::new(scheme).map(Self::Primes64),
        }
    }

    #[inline]
    pub fn engine(&self) -> &dyn Engine {
        match self {
            Self::Primes32(engine) => engine,
            Self::Primes64(engine) => engine,
        }
    }
}
