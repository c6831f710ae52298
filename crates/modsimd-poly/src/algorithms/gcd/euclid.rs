//! Euclid's algorithm, one division at a time.
//!
//! The ring may take some steps by pseudo-division, which multiplies the dividend by a *scale* and
//! needs no inverse. The remainders are then Euclid's up to constant factors.

use std::mem;

use modsimd_simd::internal::allocate::reserve;

use crate::algorithms::division::{divide, inv_leading};
use crate::error::Error;
use crate::ops::{Element, Pair, PolyOps};
use crate::trim::trimmed;

/// What the subresultants need to know of one division.
#[derive(Clone, Copy)]
pub(crate) struct Division<E> {
    pub quotient_degree: usize,
    pub divisor_lead: E,
    /// The product of the scales of the divisions before this one.
    pub scales: E,
}

/// The state of the remainder sequence, beside its last two polynomials.
pub(crate) struct Euclid<E> {
    /// The quotient of the last step by true division.
    pub quotient: Vec<E>,
    /// The divisions so far, if they are wanted.
    pub divisions: Option<Vec<Division<E>>>,
    /// The product of the scales so far.
    scales: E,
}

impl<E: Element> Euclid<E> {
    pub fn new(context: &impl PolyOps<E>) -> Self {
        Self {
            scales: context.one(),
            quotient: Vec::new(),
            divisions: None,
        }
    }

    /// The inverse of `x`, which also proves that every scale is a unit. The remainders are
    /// meaningless until that is proved.
    pub fn checked_inverse(&self, context: &impl PolyOps<E>, x: E) -> Result<E, Error> {
        let inverse = inv_leading(context, &[context.mul(x, self.scales)])?;
        Ok(context.mul(inverse, self.scales))
    }

    /// Divides as long as the divisor has at least `min_len` coefficients, and `min_len` ≥ 1.
    pub fn steps(
        &mut self,
        context: &mut impl PolyOps<E>,
        pair: &mut Pair<E>,
        min_len: usize,
    ) -> Result<(), Error> {
        loop {
            context.poll(pair[0].len())?;
            context.pseudo_divide(pair, min_len, |lens, lead, scale| {
                self.record(lens, lead)?;
                if scale != E::ONE {
                    self.scales = context.mul(self.scales, scale);
                }
                Ok(())
            })?;
            if pair[1].len() < min_len {
                return Ok(());
            }
            self.division_step(context, pair)?;
        }
    }

    /// `(a, b)` becomes `(b, a mod b)`.
    pub fn division_step(
        &mut self,
        context: &mut impl PolyOps<E>,
        [a, b]: &mut Pair<E>,
    ) -> Result<(), Error> {
        self.record([a.len(), b.len()], b[b.len() - 1])?;
        divide(context, &mut self.quotient, a, b)?;
        mem::swap(a, b);
        Ok(())
    }

    #[inline]
    fn record(&mut self, [a_len, b_len]: [usize; 2], divisor_lead: E) -> Result<(), Error> {
        if let Some(divisions) = &mut self.divisions {
            if divisions.len() == divisions.capacity() {
                reserve(divisions, divisions.len() + b_len)?;
            }
            divisions.push(Division {
                quotient_degree: a_len - b_len,
                divisor_lead,
                scales: self.scales,
            });
        }
        Ok(())
    }
}

/// Both operands trimmed, the longer first.
pub(super) fn by_length<'a, E: Element>(a: &'a [E], b: &'a [E]) -> [&'a [E]; 2] {
    let [a, b] = [trimmed(a), trimmed(b)];
    if a.len() < b.len() { [b, a] } else { [a, b] }
}
