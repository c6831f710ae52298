//! What an engine offers, and the list of engines.
//!
//! An engine is one way to convolve exactly. Its scheme is its part of a recipe: plain data, which
//! the executor turns into something that runs.

use super::coefficients::Coefficients;
use super::complex::ComplexScheme;
use super::load::{Load, Second};
use super::primes::{MatrixOperands, PrimeScheme};
use super::recipe::Sharing;
use super::request::Request;
use crate::error::Error;
use modsimd_simd::Scratch;
use std::fmt;

/// The operations of an engine. A spectrum is [`spectrum_len`](Self::spectrum_len) aligned words.
///
/// Lengths and bounds are the caller's to check. A coefficient outside the request's range is reduced
/// if the request has a modulus, and is an error otherwise. So is scratch that cannot be had.
pub(super) trait Engine: Sync {
    /// One product, in a single walk over the blocks.
    fn product<'s>(
        &'s self,
        a: &dyn Load,
        b: Second<'_, [u64]>,
        scratch: &'s mut Scratch,
    ) -> Result<Coefficients<'s>, Error>;

    fn spectrum_len(&self) -> usize;

    /// The words of a sum of products of spectra.
    fn sum_len(&self) -> usize {
        self.spectrum_len()
    }

    fn forward(
        &self,
        spectrum: &mut [u64],
        a: &dyn Load,
        scratch: &mut Scratch,
    ) -> Result<(), Error>;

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
    /// Transforms in complex doubles, within a proved bound on their error.
    Complex(ComplexScheme),
}

impl Scheme {
    /// The cheapest of the schemes that fit the request's room, or else the cheapest of the primes.
    ///
    /// If `is_lone`, the scheme may serve just one product of fresh operands of the request's
    /// lengths, and only after [`for_operands`](Self::for_operands).
    #[inline(always)]
    pub fn cheapest(request: &Request, sharing: Sharing, is_lone: bool) -> Result<Self, Error> {
        // Doubles do not beat a large modulus that is its own prime, and short calls notice the search.
        if request.largest >> 20 != 0
            && let Some(primes) = PrimeScheme::unbeaten(request)
        {
            return Ok(Self::Primes(primes));
        }
        Self::search(request, sharing, is_lone)
    }

    fn search(request: &Request, sharing: Sharing, is_lone: bool) -> Result<Self, Error> {
        let primes = PrimeScheme::new(request, sharing)?;
        let complex = ComplexScheme::new(request, is_lone, primes.likely_cost());
        Ok(match complex {
            Some(complex) if complex.bytes(sharing) <= request.room => Self::Complex(complex),
            _ => Self::Primes(primes),
        })
    }

    /// A scheme for all operands that the request allows, and for their spectra.
    pub fn for_any_operands(&self) -> Result<Self, Error> {
        match self {
            Self::Complex(scheme) if scheme.is_lone => {
                Self::cheapest(&scheme.request, Sharing::EachTime, false)
            }
            _ => Ok(*self),
        }
    }

    /// The same transforms, for operands of at most these lengths.
    pub fn for_shorter(&self, lens: [usize; 2]) -> Self {
        let mut scheme = *self;
        match &mut scheme {
            Self::Primes(scheme) => scheme.request.lens = lens,
            Self::Complex(scheme) => scheme.request.lens = lens,
        }
        scheme
    }

    /// The scheme to run on these operands, unless it is this one. Their norms may spare a prime, and
    /// they decide whether doubles are exact.
    #[inline]
    pub fn for_operands(&self, a: &dyn Load, b: &dyn Load) -> Result<Option<Self>, Error> {
        match self {
            Self::Primes(scheme) => Ok(scheme.for_operands(a, b).map(Self::Primes)),
            Self::Complex(scheme) if scheme.is_proved => Ok(None),
            Self::Complex(scheme) => match scheme.for_operands(a, b) {
                Some(proved) => Ok(Some(Self::Complex(proved))),
                None => self.for_any_operands().map(Some),
            },
        }
    }

    #[inline]
    pub fn request(&self) -> &Request {
        match self {
            Self::Primes(scheme) => &scheme.request,
            Self::Complex(scheme) => &scheme.request,
        }
    }

    /// The length of a transform, in coefficients of the product.
    pub fn points(&self) -> usize {
        match self {
            Self::Primes(scheme) => scheme.points(),
            Self::Complex(scheme) => scheme.points(),
        }
    }

    pub fn primes(&self) -> &[u64] {
        match self {
            Self::Primes(scheme) => scheme.primes(),
            Self::Complex(_) => &[],
        }
    }

    /// The time of one product of evenly spread operands.
    #[inline]
    pub fn cost(&self) -> f64 {
        match self {
            Self::Primes(scheme) => scheme.likely_cost(),
            Self::Complex(scheme) => scheme.cost,
        }
    }

    /// The buffers and tables of the worst case.
    #[inline]
    pub fn bytes(&self, sharing: Sharing) -> usize {
        match self {
            Self::Primes(scheme) => scheme.bytes(sharing),
            Self::Complex(scheme) => scheme.bytes(sharing),
        }
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Primes(scheme) => write!(f, "primes {:?}", scheme.primes()),
            Self::Complex(scheme) => scheme.fmt(f),
        }
    }
}
