//! The list of engines, and the choice among them.
//!
//! A scheme is an engine's part of a recipe: plain data, which [`AnyEngine`] turns into something that runs.

use super::complex::{ComplexEngine, ComplexScheme};
use super::engine::Engine;
use super::load::Load;
use super::primes::{PrimeEngine, PrimeScheme};
use super::request::{Request, Sharing};
use crate::error::Error;
use std::fmt;

/// An engine with its parameters for one product, which is not cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scheme {
    /// The multi-prime NTT with CRT, on 30-bit or 50-bit primes, or one NTT modulo the modulus
    /// itself.
    Primes(PrimeScheme),
    /// The floating-point FFT, within a proved bound on its rounding error.
    Complex(ComplexScheme),
}

impl Scheme {
    /// The cheapest of the schemes that fit in the request's memory, or else the cheapest NTT.
    ///
    /// If `is_single_use`, the scheme may serve just one product of fresh operands of the request's
    /// lengths, and only after [`for_operands`](Self::for_operands).
    #[inline(always)]
    pub fn cheapest(
        request: &Request,
        sharing: Sharing,
        is_single_use: bool,
    ) -> Result<Self, Error> {
        // For an NTT prime above 2^20, one NTT beats the floating-point FFT, so skip the cost search.
        if request.largest >> 20 != 0
            && let Some(primes) = PrimeScheme::of_ntt_prime(request)
        {
            return Ok(Self::Primes(primes));
        }
        Self::search(request, sharing, is_single_use)
    }

    fn search(request: &Request, sharing: Sharing, is_single_use: bool) -> Result<Self, Error> {
        let primes = PrimeScheme::new(request, sharing)?;
        let complex = ComplexScheme::new(request, is_single_use, primes.likely_cost());
        Ok(match complex {
            Some(complex) if complex.bytes(sharing) <= request.room => Self::Complex(complex),
            _ => Self::Primes(primes),
        })
    }

    /// A scheme for all operands that the request allows, and for their spectra.
    pub fn for_any_operands(&self) -> Result<Self, Error> {
        match self {
            Self::Complex(scheme) if scheme.is_single_use => {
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

    /// The scheme to run on these operands, unless it is this one. Their norms may save a CRT prime,
    /// and they decide whether the floating-point FFT is exact.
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

    /// The time of one product of uniformly random operands.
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

/// A scheme with its twiddle tables. It is an enum and not a box, so that a call allocates nothing.
#[derive(Clone)]
pub(super) enum AnyEngine {
    Primes32(PrimeEngine<u32>),
    Primes64(PrimeEngine<u64>),
    Complex(ComplexEngine),
}

impl AnyEngine {
    #[inline(always)]
    pub fn new(scheme: &Scheme) -> Result<Self, Error> {
        Ok(match scheme {
            Scheme::Primes(scheme) if scheme.bits == 32 => {
                Self::Primes32(PrimeEngine::new(scheme)?)
            }
            Scheme::Primes(scheme) => Self::Primes64(PrimeEngine::new(scheme)?),
            Scheme::Complex(scheme) => Self::Complex(ComplexEngine::new(scheme)?),
        })
    }

    #[inline]
    pub fn get(&self) -> &dyn Engine {
        match self {
            Self::Primes32(engine) => engine,
            Self::Primes64(engine) => engine,
            Self::Complex(engine) => engine,
        }
    }
}
