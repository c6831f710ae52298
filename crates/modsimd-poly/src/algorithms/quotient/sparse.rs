//! Reduction by a sparse polynomial, which needs no products.

use crate::algorithms::terms::push;
use crate::error::Error;
use crate::ops::{Element, PolyOps};

/// The most terms of a sparse polynomial. Each costs a pass over the coefficients.
const SPARSE_TERMS: usize = 16;

/// A monic polynomial with few other terms, all well below the leading one.
#[derive(Clone, Debug)]
pub(super) struct SparseDivisor<E> {
    degree: usize,
    /// The other terms, as degrees and coefficients.
    terms: Vec<(usize, E)>,
    /// The distance between the two highest terms.
    gap: usize,
}

impl<E: Element> SparseDivisor<E> {
    /// `None` unless shifted copies reduce faster than products. `lower` lacks the leading term.
    pub fn new(lower: &[E]) -> Result<Option<Self>, Error> {
        let degree = lower.len();
        let nonzero = || {
            lower
                .iter()
                .copied()
                .enumerate()
                .filter(|&(_, c)| c != E::ZERO)
        };
        let count = nonzero().take(SPARSE_TERMS + 1).count();
        let gap = (degree - nonzero().next_back().map_or(0, |(i, _)| i)).max(1);
        // Short passes are not worth their calls.
        if count > SPARSE_TERMS || count * degree.div_ceil(gap) > degree / 4 {
            return Ok(None);
        }
        let mut terms = Vec::new();
        nonzero().try_for_each(|term| push(&mut terms, term))?;
        Ok(Some(Self { degree, terms, gap }))
    }

    /// Leaves the residue of `a` in its lowest coefficients.
    pub fn reduce(&self, context: &impl PolyOps<E>, mut a: &mut [E]) {
        while a.len() > self.degree {
            // A block no longer than the gap is not changed by its own shifted copies.
            let start = (a.len() - self.gap).max(self.degree);
            let (rest, block) = a.split_at_mut(start);
            for &(degree, coefficient) in &self.terms {
                context.sub_scaled(
                    &mut rest[start - self.degree + degree..],
                    block,
                    coefficient,
                );
            }
            a = rest;
        }
    }
}
