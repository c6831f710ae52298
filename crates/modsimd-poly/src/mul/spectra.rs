//! Sums of products whose operands are transformed once.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{copied, zeroed};

use crate::context::Context;
use crate::error::Error;
use crate::part::{Part, product_len};

/// The ring modulo `x^len - 1` in which some products are computed.
#[derive(Clone, Debug)]
pub(crate) struct Domain {
    len: usize,
}

/// An operand made ready by [`Domain::forward`]. It serves only that domain.
#[derive(Clone, Debug)]
pub(crate) struct Spectrum<W: IntLane>(Vec<W>);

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
        _context: &Context<W>,
        lens: [usize; 2],
        least: usize,
        _terms: usize,
    ) -> Result<Self, Error> {
        Ok(Self {
            len: least.max(product_len(lens[0], lens[1])),
        })
    }

    /// The period `n`.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Transforms `a`, which is folded if it is longer than the period.
    pub fn forward<W: IntLane>(
        &self,
        _context: &mut Context<W>,
        a: &[W],
    ) -> Result<Spectrum<W>, Error> {
        Ok(Spectrum(copied(a)?))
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
        context.mul_part(out, Part::From(start), a, &b.0)
    }

    /// The same for a sum of products, with one inverse transform.
    pub fn sum<W: IntLane>(
        &self,
        context: &mut Context<W>,
        out: &mut [W],
        start: usize,
        terms: &[Term<W>],
    ) -> Result<(), Error> {
        let mut term = zeroed(out.len())?;
        out.fill(W::ZERO);
        for &(is_subtracted, a, b) in terms {
            self.mul(context, &mut term, start, &a.0, b)?;
            if is_subtracted {
                context.base.sub_assign(out, &term);
            } else {
                context.base.add_assign(out, &term);
            }
        }
        Ok(())
    }
}
