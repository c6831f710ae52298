//! Cached transforms: operands that are transformed once, and sums of their products that share one
//! inverse transform.
//!
//! # Bounds
//! A spectrum records the length of its operand. A coefficient of the product of two is at most
//! `min(len, len') · largest²`. A sum adds these up, and refuses to pass what its engine was planned for.
//!
//! For the floating-point FFT a spectrum also has the norms of its digits: the largest that its
//! length allows, or the measured ones if the request [may be declined](super::Request::may_decline).

#![allow(clippy::missing_errors_doc, reason = "`Convolution` states them once")]

use super::coefficients::Coefficients;
use super::complex::{ComplexScheme, ErrorTerms, Norms};
use super::engine::{Accumulation, Engine, MatrixOperands};
use super::load::{Load, Second};
use super::recipe::Recipe;
use super::request::{Usage, Wrap, whole_len};
use super::scheme::{AnyEngine, Scheme};
use crate::error::Error;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{Aligned, aligned};
use std::fmt;
use std::sync::{Mutex, PoisonError};

/// The transforms of one recipe, ready to run.
///
/// Each method fails if a product or a sum is longer than the transforms or could pass their bound,
/// or if an allocation fails.
#[derive(Clone)]
pub struct Convolution {
    scheme: Scheme,
    engine: AnyEngine,
}

/// A transformed operand. It is valid only for the convolution that made it.
#[derive(Clone)]
pub struct OperandSpectrum {
    words: Aligned<u64>,
    size: Size,
}

/// The size of an operand, from which its products are bounded.
#[derive(Clone, Copy, Debug)]
struct Size {
    len: usize,
    /// The norms of its digits, if they were measured.
    norms: Option<Norms>,
}

/// A sum of products of spectra, in the memory of a [`Scratch`].
#[allow(missing_debug_implementations, reason = "it lives within one call")]
pub struct Sum<'s> {
    convolution: &'s Convolution,
    words: &'s mut [u64],
    /// It is `None` before the first product.
    bound: Option<Bound>,
}

/// What bounds a sum of products.
#[derive(Clone, Copy, Default)]
struct Bound {
    /// A coefficient is at most this many times `largest²`.
    terms: u64,
    /// What bounds its rounding error in the floating-point FFT.
    error_terms: ErrorTerms,
}

impl Convolution {
    /// Gets the twiddle tables for one piece of `recipe`. A recipe for sums, matrices or a wrapped
    /// product has only one piece.
    pub fn new(recipe: &Recipe) -> Result<Self, Error> {
        Self::of_scheme(&recipe.scheme.for_any_operands()?)
    }

    fn of_scheme(scheme: &Scheme) -> Result<Self, Error> {
        // Every product below checks the error bound before it runs.
        let guarded = match *scheme {
            Scheme::Complex(scheme) => Scheme::Complex(scheme.guarded()),
            primes => primes,
        };
        Ok(Self {
            scheme: *scheme,
            engine: AnyEngine::new(&guarded)?,
        })
    }

    fn engine(&self) -> &dyn Engine {
        self.engine.get()
    }

    /// Whether it declines some operands that its request allows.
    pub fn may_decline(&self) -> bool {
        self.unproved().is_some()
    }

    fn unproved(&self) -> Option<&ComplexScheme> {
        match &self.scheme {
            Scheme::Complex(scheme) if !scheme.is_proved => Some(scheme),
            _ => None,
        }
    }

    fn size(&self, operand: &dyn Load) -> Size {
        Size {
            len: operand.len(),
            norms: self.unproved().map(|scheme| scheme.norms(operand)),
        }
    }

    /// The spectrum of `a`.
    pub fn forward(&self, a: &dyn Load, scratch: &mut Scratch) -> Result<OperandSpectrum, Error> {
        Error::check_at_most(a.len(), self.scheme.request().product_len())?;
        let mut words = aligned(self.engine().spectrum_len())?;
        self.engine().forward(&mut words, a, scratch)?;
        Ok(OperandSpectrum {
            words,
            size: self.size(a),
        })
    }

    /// The product of `a` and `b`, which lives in `scratch`.
    pub fn mul<'s>(
        &'s self,
        a: &dyn Load,
        b: Second<'_, OperandSpectrum>,
        scratch: &'s mut Scratch,
    ) -> Result<Coefficients<'s>, Error> {
        self.check(self.bound_of(a, b)?)?;
        self.engine().product(a, b.map(|b| &b.words[..]), scratch)
    }

    /// The same, but `None` and no error if the product could pass the bound.
    pub fn try_mul<'s>(
        &'s self,
        a: &dyn Load,
        b: Second<'_, OperandSpectrum>,
        scratch: &'s mut Scratch,
    ) -> Result<Option<Coefficients<'s>>, Error> {
        self.is_exact(self.bound_of(a, b)?)
            .then(|| self.engine().product(a, b.map(|b| &b.words[..]), scratch))
            .transpose()
    }

    /// Whether a [`Sum`] of all these products stays within the bound.
    pub fn admits<'a>(&self, terms: impl IntoIterator<Item = [&'a OperandSpectrum; 2]>) -> bool {
        let add = |bound, [a, b]: [&OperandSpectrum; 2]| self.add_product(bound, a.size, b.size);
        (terms.into_iter().try_fold(Bound::default(), add)).is_ok_and(|bound| self.is_exact(bound))
    }

    /// An empty sum.
    ///
    /// # Panics
    /// Unless the request was for [`sums`](super::Request::sums).
    pub fn sum<'s>(&'s self, scratch: &'s mut Scratch) -> Result<Sum<'s>, Error> {
        assert!(
            matches!(self.scheme.request().usage, Usage::Sums(_)),
            "the request was not for sums"
        );
        Ok(Sum {
            convolution: self,
            words: scratch.take(self.engine().sum_len())?,
            bound: None,
        })
    }

    /// The product of matrices of `shape`, whose entries `a` and `b` give by their index, row by row.
    /// Calls `write` once on each of `out`, in no set order and perhaps from several threads. It
    /// fails only before that.
    ///
    /// # Panics
    /// If the request was not for matrices at least so large, or `out` does not have the product's shape.
    pub fn mul_matrices<T: Send, L: Load>(
        &self,
        out: &mut [T],
        shape: [usize; 3],
        [a, b]: [&(dyn Fn(usize) -> L + Sync); 2],
        scratch: &mut Scratch,
        write: impl Fn(&mut T, Coefficients<'_>) + Sync,
    ) -> Result<(), Error> {
        let is_planned = matches!(self.scheme.request().usage, Usage::Matrices(most) if (0..3).all(|i| (1..=most[i]).contains(&shape[i])));
        assert!(
            is_planned && out.len() == shape[0] * shape[2],
            "the request was not for this shape"
        );
        // Each entry is locked once, by whichever thread finishes it.
        let mut lease = scratch.list(out.iter_mut().map(Mutex::new))?;
        let (out, scratch) = lease.split();
        let operands = MatrixOperands {
            shape,
            visit: &|side, index, visitor| visitor(&[a, b][side](index)),
            write: &|index, coefficients| {
                let mut entry = out[index].lock().unwrap_or_else(PoisonError::into_inner);
                write(&mut entry, coefficients);
            },
        };
        self.engine().mul_matrices(&operands, scratch)
    }

    fn bound_of(&self, a: &dyn Load, b: Second<'_, OperandSpectrum>) -> Result<Bound, Error> {
        let a = self.size(a);
        let b = match b {
            Second::Same => a,
            Second::Fresh(b) => self.size(b),
            Second::Kept(b) => b.size,
        };
        self.add_product(Bound::default(), a, b)
    }

    /// `bound` with the product of `a` and `b` added, unless that is too long.
    fn add_product(&self, mut bound: Bound, a: Size, b: Size) -> Result<Bound, Error> {
        let request = self.scheme.request();
        let len = if request.wrap == Wrap::None {
            whole_len([a.len, b.len])
        } else {
            0
        };
        Error::check_at_most(len.max(a.len).max(b.len), request.product_len())?;
        bound.terms = bound.terms.saturating_add(a.len.min(b.len) as u64);
        if let Scheme::Complex(scheme) = &self.scheme {
            let norms = |size: Size| size.norms.unwrap_or_else(|| scheme.worst_norms(size.len));
            let error_terms = scheme.error_terms(norms(a), norms(b));
            bound.error_terms = bound.error_terms.with_product(error_terms);
        }
        Ok(bound)
    }

    fn is_exact(&self, bound: Bound) -> bool {
        let request = self.scheme.request();
        let planned = (request.terms as u64).saturating_mul(request.products() as u64);
        // A bound that has saturated is not known.
        bound.terms <= planned.min(u64::MAX - 1)
            && match &self.scheme {
                Scheme::Complex(scheme) => scheme.admits(bound.error_terms),
                Scheme::Primes(_) => true,
            }
    }

    fn check(&self, bound: Bound) -> Result<(), Error> {
        if self.is_exact(bound) {
            return Ok(());
        }
        let bits = |x: u64| u64::BITS - x.leading_zeros();
        Err(Error::TooFewPrimes {
            bits: bits(bound.terms) + 2 * bits(self.scheme.request().largest),
        })
    }
}

impl<'s> Sum<'s> {
    /// Adds `a · b`, or subtracts it if the request was [`signed`](super::Request::signed).
    pub fn mul_add(
        &mut self,
        is_subtracted: bool,
        a: &OperandSpectrum,
        b: &OperandSpectrum,
    ) -> Result<(), Error> {
        let request = self.convolution.scheme.request();
        if is_subtracted && !request.signed {
            return Err(Error::CoefficientOutOfRange {
                least: 0,
                largest: request.largest,
            });
        }
        let bound = self
            .convolution
            .add_product(self.bound.unwrap_or_default(), a.size, b.size)?;
        self.convolution.check(bound)?;
        let accumulation = if is_subtracted {
            self.clear_if_empty();
            Accumulation::Subtract
        } else if self.bound.is_none() {
            Accumulation::First
        } else {
            Accumulation::Add
        };
        self.convolution
            .engine()
            .mul_add(self.words, accumulation, &a.words, &b.words);
        self.bound = Some(bound);
        Ok(())
    }

    /// The coefficients of the sum.
    pub fn inverse(mut self) -> Coefficients<'s> {
        self.clear_if_empty();
        self.convolution.engine().inverse(self.words)
    }

    fn clear_if_empty(&mut self) {
        if self.bound.is_none() {
            self.words.fill(0);
        }
    }
}

impl fmt::Debug for Convolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Convolution").field(&self.scheme).finish()
    }
}

impl fmt::Debug for OperandSpectrum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("OperandSpectrum").field(&self.size).finish()
    }
}
