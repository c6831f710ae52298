//! Short series, term by term: `x[i] = w[i] · (a[i] - b[1]·x[i-1] - b[2]·x[i-2] - ..)`.
//!
//! A quotient has one weight `w`, the inverse of `b[0]`, and an exponential one for each term. Past
//! the last unknown, the differences themselves are the remainder of a division.
//!
//! Each term waits for the one before. That chain sets the time, so both ways keep it short.

mod vectors;
mod words;

use modsimd_simd::IntLane;

use crate::base::Base;
use crate::context::Context;
use crate::tuning::{SCALAR_SYSTEM, TERMS_BESIDE_MULTIPLIER};

/// The most unknowns, and the most coefficients of a remainder or of a divisor beside them.
pub(crate) const MOST_TERMS: usize = 256;

#[derive(Clone, Copy)]
pub(crate) enum Weights<'a, W> {
    Same(W),
    Each(&'a [W]),
}

/// The recurrence above, on reduced slices.
pub(crate) struct System<'a, W> {
    /// `a` on entry, and then `x`.
    pub unknowns: &'a mut [W],
    /// Empty, or the rest of a dividend, which becomes the remainder. It is then as long as `taps`,
    /// and reversed.
    pub rest: &'a mut [W],
    /// `b[1..]`, at most [`MOST_TERMS`] of them.
    pub taps: &'a [W],
    pub weights: Weights<'a, W>,
    /// Whether the three slices run backwards, as they do in a division of polynomials.
    pub is_reversed: bool,
}

/// The most unknowns for which a [`System`] takes the place of products.
#[inline]
pub(crate) fn most_unknowns<W: IntLane>(context: &Context<W>) -> usize {
    if !context.call.is_default {
        return TERMS_BESIDE_MULTIPLIER;
    }
    context.base.tuning.term_quotient[usize::from(!vectors::serves(context.base))]
}

impl<W: IntLane> System<'_, W> {
    #[inline]
    pub fn solve(&mut self, base: &Base<W>) {
        if self.unknowns.len() + self.rest.len() > SCALAR_SYSTEM && vectors::serves(base) {
            vectors::solve(self, base);
        } else {
            words::solve(self, &base.modulus);
        }
    }
}
