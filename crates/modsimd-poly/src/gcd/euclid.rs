//! The remainder sequence, one division at a time.
//!
//! An inverse costs as much as a pass over hundreds of coefficients. So a short division multiplies
//! the dividend by a *scale*, a power of the divisor's leading coefficient, and needs no inverse.
//! The remainders are then Euclid's up to constant factors.

use std::mem;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{copied, reserve};

use crate::context::Context;
use crate::division::divide;
use crate::error::Error;
use crate::gcd::planes;
use crate::gcd::rows::Rows;

/// Two consecutive remainders, trimmed.
pub(crate) type Pair<W> = [Vec<W>; 2];

/// What the subresultants need to know of one division.
#[derive(Clone, Copy)]
pub(crate) struct Division<W> {
    pub quotient_degree: usize,
    pub divisor_lead: W,
    /// The product of the scales of the divisions before this one.
    pub scales: W,
}

/// A walk down the remainder sequence.
pub(crate) struct Euclid<'e, 'a, W: IntLane> {
    pub context: &'e mut Context<'a, W>,
    /// The quotient of the last exact step.
    pub quotient: Vec<W>,
    /// The divisions so far, if they are wanted.
    pub divisions: Option<Vec<Division<W>>>,
    /// The product of the scales so far.
    scales: W,
}

impl<'e, 'a, W: IntLane> Euclid<'e, 'a, W> {
    pub fn new(context: &'e mut Context<'a, W>) -> Self {
        Self {
            scales: context.modulus().one(),
            context,
            quotient: Vec::new(),
            divisions: None,
        }
    }

    /// The last remainder that is not zero. `a` and `b` are trimmed, and `b` is no longer than `a`.
    pub fn last_remainder(&mut self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let mut pair = [copied(a)?, copied(b)?];
        while pair[1].len() >= self.context.base.tuning.half_gcd_bytes / size_of::<W>() {
            self.shorten(&mut pair)?;
        }
        self.steps(&mut pair, 1)?;
        Ok(mem::take(&mut pair[0]))
    }

    /// The inverse of `x`, which also proves that every scale had one. The walk means nothing
    /// until that is proved.
    pub fn checked_inverse(&self, x: W) -> Result<W, Error> {
        let modulus = self.context.modulus();
        let product = modulus.mul(x, self.scales);
        let inverse = modulus
            .inv(product)
            .map_err(|_| Error::LeadingNotInvertible {
                coefficient: product.to_u64(),
            })?;
        Ok(modulus.mul(inverse, self.scales))
    }

    /// Divides as long as the divisor has `least` coefficients, which is at least 1.
    pub fn steps(&mut self, pair: &mut Pair<W>, least: usize) -> Result<(), Error> {
        let base = self.context.base;
        let max = base.modulus.max_residue().to_u64();
        if matches!(max, 1 | 2) && (pair[1].len()..=planes::LONGEST).contains(&pair[0].len()) {
            let record = |lens, lead| self.record(lens, lead);
            return match max {
                1 => planes::steps::<W, 1>(pair, least, record),
                _ => planes::steps::<W, 2>(pair, least, record),
            };
        }
        let rows = Rows::new(base, pair[1].len());
        let longest = rows.longest();
        while pair[1].len() >= least {
            let [a, b] = pair;
            if b.len() > longest || (a.len() > b.len() + 1 && b.len() > 1) {
                self.exact_step(pair)?;
                continue;
            }
            self.record([a.len(), b.len()], b[b.len() - 1])?;
            self.scales = base.modulus.mul(self.scales, rows.scaled_remainder(a, b));
            mem::swap(a, b);
        }
        Ok(())
    }

    /// `(a, b)` becomes `(b, a mod b)`.
    pub fn exact_step(&mut self, [a, b]: &mut Pair<W>) -> Result<(), Error> {
        self.record([a.len(), b.len()], b[b.len() - 1])?;
        divide(self.context, &mut self.quotient, a, b)?;
        mem::swap(a, b);
        Ok(())
    }

    #[inline]
    fn record(&mut self, [a_len, b_len]: [usize; 2], divisor_lead: W) -> Result<(), Error> {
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
