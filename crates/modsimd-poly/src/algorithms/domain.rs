//! Cached transforms: sums of products whose operands are transformed once.
//!
//! An algorithm is written once against a [`Domain`]. Where the ring has no transform that pays, the
//! domain takes uncached products of the coefficients instead. This is the only place that chooses.

use std::borrow::Cow;

use modsimd_simd::internal::allocate::copied;

use crate::error::Error;
use crate::ops::{Element, PolyOps, Sign, SumShape, Term};
use crate::part::{Part, product_len};

/// The ring modulo `x^len - 1` in which some products are computed.
#[derive(Clone, Debug)]
pub(super) struct Domain<E: Element> {
    len: usize,
    /// Without it, `len` is so large that nothing wraps.
    convolution: Option<E::Convolution>,
}

/// A factor, made ready by [`Domain::forward`]. It serves only that domain.
pub(super) struct Operand<'a, E: Element> {
    /// Empty if the operand comes from a [`Stored`] that holds a transform.
    pub coefficients: &'a [E],
    spectrum: Option<Cow<'a, E::Spectrum>>,
}

/// The transform of an [`Operand`] without its coefficients, to be stored.
#[derive(Clone, Debug)]
pub(super) struct Cached<E: Element>(Option<E::Spectrum>);

/// An [`Operand`] that borrows nothing.
#[derive(Clone, Debug)]
pub(super) struct Stored<E: Element>(Vec<E>, Cached<E>);

impl<E: Element> Domain<E> {
    /// For whole products of up to `lens[0]` by `lens[1]` coefficients, and sums of up to `terms` of them.
    pub fn whole(context: &impl PolyOps<E>, lens: [usize; 2], terms: usize) -> Result<Self, Error> {
        Self::wrapped(context, lens, product_len(lens[0], lens[1]), terms)
    }

    /// For the same modulo `x^n - 1`, where `n` is the least power of two from `least` on. If that saves
    /// nothing, or no transform is used, the products are full ones: see [`len`](Self::len).
    pub fn wrapped(
        context: &impl PolyOps<E>,
        lens: [usize; 2],
        least: usize,
        terms: usize,
    ) -> Result<Self, Error> {
        let whole = product_len(lens[0], lens[1]);
        let period = (least.checked_next_power_of_two()).filter(|&period| period < whole);
        let is_partial = least < whole;
        let convolution = context.convolution(SumShape {
            lens,
            terms,
            is_partial,
            period,
        })?;
        Ok(Self {
            len: period
                .filter(|_| convolution.is_some())
                .unwrap_or(least.max(whole)),
            convolution,
        })
    }

    /// For operands so short that planning would cost more than a transform could save.
    pub const fn uncached() -> Self {
        Self {
            len: usize::MAX,
            convolution: None,
        }
    }

    /// The period `n`.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Transforms `a`, which is folded if it is longer than the period.
    #[inline]
    pub fn forward<'a>(
        &self,
        context: &mut impl PolyOps<E>,
        a: &'a [E],
    ) -> Result<Operand<'a, E>, Error> {
        Ok(Operand {
            coefficients: a,
            spectrum: self.cache(context, a)?.0.map(Cow::Owned),
        })
    }

    /// The same for later use, through [`Cached::of`].
    #[inline]
    pub fn cache(&self, context: &mut impl PolyOps<E>, a: &[E]) -> Result<Cached<E>, Error> {
        let transform = |plan| self.transform(context, plan, a);
        Ok(Cached(
            self.convolution.as_ref().map(transform).transpose()?,
        ))
    }

    /// The same for coefficients that nothing else needs. They are dropped if the transform replaces them.
    pub fn store(&self, context: &mut impl PolyOps<E>, a: Vec<E>) -> Result<Stored<E>, Error> {
        let cached = self.cache(context, &a)?;
        Ok(Stored(
            if cached.is_empty() { a } else { Vec::new() },
            cached,
        ))
    }

    /// Overwrites `out` with the coefficients of `a · b` from `start`, and zeros past the period.
    pub fn mul(
        &self,
        context: &mut impl PolyOps<E>,
        out: &mut [E],
        start: usize,
        a: &[E],
        b: &Operand<E>,
    ) -> Result<(), Error> {
        let Some(plan) = &self.convolution else {
            return context.mul_part(out, Part::From(start), a, b.coefficients);
        };
        let a = self.folded(context, a)?;
        context.mul_spectrum(plan, out, start, &a, b.spectrum())
    }

    /// The same for a sum of one or more products, with one inverse transform.
    pub fn sum(
        &self,
        context: &mut impl PolyOps<E>,
        out: &mut [E],
        start: usize,
        terms: &[Term<Operand<E>>],
    ) -> Result<(), Error> {
        // The sum is taken with the sign that makes its first term positive.
        let (first_sign, a, b) = terms[0];
        let sign = |sign| {
            if sign == first_sign {
                Sign::Plus
            } else {
                Sign::Minus
            }
        };
        if let Some(plan) = &self.convolution {
            let spectra = terms
                .iter()
                .map(|&(s, a, b)| (sign(s), a.spectrum(), b.spectrum()));
            context.sum_spectra(plan, out, start, spectra)?;
        } else {
            context.mul_part(out, Part::From(start), a.coefficients, b.coefficients)?;
            for &(s, a, b) in &terms[1..] {
                context.accumulate(out, start, (sign(s), a.coefficients, b.coefficients))?;
            }
        }
        if first_sign == Sign::Minus {
            context.neg_assign(out);
        }
        Ok(())
    }

    #[inline(never)]
    fn transform(
        &self,
        context: &mut impl PolyOps<E>,
        plan: &E::Convolution,
        a: &[E],
    ) -> Result<E::Spectrum, Error> {
        let a = self.folded(context, a)?;
        context.forward(plan, &a)
    }

    /// `a` modulo `x^len - 1`.
    fn folded<'a>(&self, context: &impl PolyOps<E>, a: &'a [E]) -> Result<Cow<'a, [E]>, Error> {
        if a.len() <= self.len {
            return Ok(Cow::Borrowed(a));
        }
        let mut folded = copied(&a[..self.len])?;
        for chunk in a[self.len..].chunks(self.len) {
            context.add_assign(&mut folded, chunk);
        }
        Ok(Cow::Owned(folded))
    }
}

impl<E: Element> Operand<'_, E> {
    fn spectrum(&self) -> &E::Spectrum {
        self.spectrum
            .as_ref()
            .expect("the operand is of this domain")
    }
}

impl<E: Element> Default for Cached<E> {
    fn default() -> Self {
        Self(None)
    }
}

impl<E: Element> Cached<E> {
    /// The operand, given the `coefficients` that this was made from.
    #[inline]
    pub fn of<'a>(&'a self, coefficients: &'a [E]) -> Operand<'a, E> {
        Operand {
            coefficients,
            spectrum: self.0.as_ref().map(Cow::Borrowed),
        }
    }

    /// Whether it holds nothing, so that it is free to make again.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

impl<E: Element> Stored<E> {
    #[inline]
    pub fn operand(&self) -> Operand<'_, E> {
        self.1.of(&self.0)
    }
}
