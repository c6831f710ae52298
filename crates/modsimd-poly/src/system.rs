//! Short lower-triangular Toeplitz systems, the base case of series and of division:
//! `x[i] = w[i] · (a[i] - b[1]·x[i-1] - b[2]·x[i-2] - ..)`.
//!
//! A quotient has one weight `w`, the inverse of `b[0]`, and an exponential has `w[i] = 1/(i + 1)`.
//! Past the last unknown, the differences in brackets are the remainder of a division.

/// The most unknowns, and the most coefficients of a remainder or of a divisor beside them.
pub(crate) const MOST_TERMS: usize = 256;

#[derive(Clone, Copy)]
pub(crate) enum Weights<'a, E> {
    Same(E),
    Each(&'a [E]),
}

/// The recurrence above, on reduced slices.
pub(crate) struct System<'a, E> {
    /// `a` on entry, and then `x`.
    pub unknowns: &'a mut [E],
    /// Empty, or the rest of a dividend, which becomes the remainder. It is then as long as `taps`,
    /// and reversed.
    pub rest: &'a mut [E],
    /// `b[1..]`, at most [`MOST_TERMS`] of them.
    pub taps: &'a [E],
    pub weights: Weights<'a, E>,
    /// Whether the three slices run backwards, as they do in a division of polynomials.
    pub is_reversed: bool,
}

impl<E: Copy> System<'_, E> {
    /// Forward substitution. `difference` subtracts from `a[i]` the middle term of two slices, in any
    /// form. `weigh` turns that and `w[i]` into an unknown, and `reduce` into a coefficient of the remainder.
    #[inline(always)]
    pub fn substitute<T>(
        &mut self,
        difference: impl Fn(E, &[E], &[E]) -> T,
        weigh: impl Fn(T, E) -> E,
        reduce: impl Fn(T) -> E,
    ) {
        let (x, taps, weights) = (&mut *self.unknowns, self.taps, self.weights);
        let weight = |i: usize| match weights {
            Weights::Same(weight) => weight,
            Weights::Each(weights) => weights[i],
        };
        // In both directions the newest unknown is added last, so the other terms need not wait for it.
        if self.is_reversed {
            for i in (0..x.len()).rev() {
                let reach = (x.len() - 1 - i).min(taps.len());
                let total = difference(x[i], &taps[taps.len() - reach..], &x[i + 1..][..reach]);
                x[i] = weigh(total, weight(x.len() - 1 - i));
            }
            for (end, a) in (1..).zip(&mut *self.rest) {
                let reach = end.min(x.len());
                *a = reduce(difference(*a, &taps[end - reach..end], &x[..reach]));
            }
        } else {
            for i in 0..x.len() {
                let reach = i.min(taps.len());
                x[i] = weigh(
                    difference(x[i], &x[i - reach..i], &taps[..reach]),
                    weight(i),
                );
            }
        }
    }
}
