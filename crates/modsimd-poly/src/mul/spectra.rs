//! Sums of products whose operands are transformed once.
//!
//! An algorithm is written once against a [`Domain`]. Where transforms would not pay, or the user
//! chose a multiplier, the domain keeps coefficients in place of spectra and multiplies those.

use modsimd_fft::internal::{self as fft, Convolution, Primes};
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{copied, zeroed};

use crate::context::Context;
use crate::error::Error;
use crate::mul::recipe::transform_request;
use crate::part::{Part, product_len};
use crate::tuning::SPECTRUM_POINTS;

/// The ring modulo `x^len - 1` in which some products are computed.
#[derive(Clone, Debug)]
pub(crate) struct Domain {
    len: usize,
    /// Without it, `len` is so large that nothing wraps.
    convolution: Option<Convolution>,
}

/// An operand made ready by [`Domain::forward`]. It serves only that domain.
#[derive(Clone, Debug)]
pub(crate) enum Spectrum<W: IntLane> {
    Coefficients(Vec<W>),
    Values(fft::OperandSpectrum),
}

/// A term of a sum: whether it is subtracted, and its two factors.
pub(crate) type Term<'a, W> = (bool, &'a Spectrum<W>, &'a Spectrum<W>);

impl Domain {
    /// For whole products of up to `lens[0]` by `lens[1]` coefficients, and sums of up to `terms` of them.
    pub fn whole<W: IntLane>(
        context: &Context<W>,
        lens: [usize; 2],
        terms: usize,
    ) -> Result<Self, Error> {
        Self::wrapped(context, lens, product_len(lens[0], lens[1]), terms)
    }

    /// For the same modulo `x^n - 1`, with the cheapest `n` from `least` on. That is a power of
    /// two, or so large that nothing wraps.
    pub fn wrapped<W: IntLane>(
        context: &Context<W>,
        lens: [usize; 2],
        least: usize,
        terms: usize,
    ) -> Result<Self, Error> {
        let whole = product_len(lens[0], lens[1]);
        let period = least
            .checked_next_power_of_two()
            .filter(|&period| period < whole);
        let plain = Self {
            len: least.max(whole),
            convolution: None,
        };

        // A kept spectrum saves a third of a product's transforms, and a sum about half.
        let [a, b] = lens.map(|len| len as u64);
        let work = a.saturating_mul(b) / if least < whole { 2 } else { 1 };
        let points = period.unwrap_or(whole) as u64 / 6 * if terms > 1 { 3 } else { 5 };
        let points = points + SPECTRUM_POINTS;
        if !context.call.is_default
            || whole < 16
            || !context
                .base
                .costs
                .favours_transforms(work, points, period.is_some())
        {
            return Ok(plain);
        }

        let lens = lens.map(|len| len.min(period.unwrap_or(len)));
        let request = transform_request(context.base, lens, Primes::Auto).sums(terms);
        let request = period.map_or(request, |period| request.cyclic(period));
        // A lone product is negated afterwards, which spares the bound a bit.
        let request = if terms > 1 { request.signed() } else { request };
        Ok(Self {
            len: period.unwrap_or(plain.len),
            convolution: Some(Convolution::new(&fft::Recipe::new(&request)?)?),
        })
    }

    /// The period `n`.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Transforms `a`, which is folded if it is longer than the period.
    pub fn forward<W: IntLane>(
        &self,
        context: &mut Context<W>,
        a: &[W],
    ) -> Result<Spectrum<W>, Error> {
        let Some(convolution) = &self.convolution else {
            return Ok(Spectrum::Coefficients(copied(a)?));
        };
        let folded = self.folded(context, a)?;
        Ok(Spectrum::Values(convolution.forward(
            &folded.as_deref().unwrap_or(a),
            context.scratch,
        )?))
    }

    /// Overwrites `out` with the coefficients of `a · b` from `start`, and zeros past the period.
    pub fn mul<W: IntLane>(
        &self,
        context: &mut Context<W>,
        out: &mut [W],
        start: usize,
        a: &[W],
        b: &Spectrum<W>,
    ) -> Result<(), Error> {
        let Some(convolution) = &self.convolution else {
            return context.mul_part(out, Part::From(start), a, b.coefficients());
        };
        let folded = self.folded(context, a)?;
        let product = convolution.mul(
            &folded.as_deref().unwrap_or(a),
            fft::Second::Kept(b.values()),
            context.scratch,
        )?;
        product.reduce_into(out, start, &context.base.modulus);
        Ok(())
    }

    /// The same for a sum of products, with one inverse transform.
    pub fn sum<W: IntLane>(
        &self,
        context: &mut Context<W>,
        out: &mut [W],
        start: usize,
        terms: &[Term<W>],
    ) -> Result<(), Error> {
        // The sum is taken with the sign that makes its first term positive.
        let is_negated = terms.first().is_some_and(|term| term.0);
        let terms = terms
            .iter()
            .map(|&(is_subtracted, a, b)| (is_subtracted != is_negated, a, b));
        if let Some(convolution) = &self.convolution {
            let mut sum = convolution.sum(context.scratch)?;
            for (is_subtracted, a, b) in terms {
                sum.mul_add(is_subtracted, a.values(), b.values())?;
            }
            sum.inverse().reduce_into(out, start, &context.base.modulus);
        } else {
            sum_of_plain_products(context, out, start, terms)?;
        }
        if is_negated {
            context.base.slices.neg_assign(out);
        }
        Ok(())
    }

    /// `a` modulo `x^len - 1`, unless that is `a`.
    fn folded<W: IntLane>(&self, context: &Context<W>, a: &[W]) -> Result<Option<Vec<W>>, Error> {
        if a.len() <= self.len {
            return Ok(None);
        }
        let mut folded = zeroed(self.len)?;
        context
            .base
            .take_part(&mut folded, Part::Cyclic(self.len), a);
        Ok(Some(folded))
    }
}

/// The first term is not subtracted.
fn sum_of_plain_products<'a, W: IntLane>(
    context: &mut Context<W>,
    out: &mut [W],
    start: usize,
    mut terms: impl Iterator<Item = Term<'a, W>>,
) -> Result<(), Error> {
    let [a, b] = terms.next().map_or([&[][..]; 2], |(_, a, b)| {
        [a.coefficients(), b.coefficients()]
    });
    context.mul_part(out, Part::From(start), a, b)?;
    terms.try_for_each(|(is_subtracted, a, b)| {
        context.with_buffer(out.len(), |term, context| {
            context.mul_part(term, Part::From(start), a.coefficients(), b.coefficients())?;
            if is_subtracted {
                context.base.sub_assign(out, term);
            } else {
                context.base.add_assign(out, term);
            }
            Ok(())
        })
    })
}

impl<W: IntLane> Spectrum<W> {
    fn coefficients(&self) -> &[W] {
        match self {
            Self::Coefficients(coefficients) => coefficients,
            Self::Values(_) => unreachable!("the spectrum is of another domain"),
        }
    }

    fn values(&self) -> &fft::OperandSpectrum {
        match self {
            Self::Values(values) => values,
            Self::Coefficients(_) => unreachable!("the spectrum is of another domain"),
        }
    }
}
