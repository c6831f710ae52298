//! The Euclidean remainder sequence, by the half-gcd.

use std::{array, mem};

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::division::divide;
use crate::error::Error;
use crate::part::{Part, product_len};
use crate::trim::{trim, trimmed};
use modsimd_simd::internal::allocate::{copied, grow};

/// Two consecutive remainders, trimmed.
pub(crate) type Pair<W> = [Vec<W>; 2];

/// The matrix, by rows, that takes one pair of remainders to a later one.
pub(crate) type Cofactors<W> = [Vec<W>; 4];

/// What the resultant needs to know of one division.
#[derive(Clone, Copy, Default)]
pub(crate) struct Division<W> {
    pub quotient_degree: usize,
    pub divisor_lead: W,
}

/// A walk down the remainder sequence.
pub(crate) struct Euclid<'e, 'a, W: IntLane> {
    context: &'e mut Context<'a, W>,
    quotient: Vec<W>,
    /// The divisions so far, if they are wanted.
    pub divisions: Option<Vec<Division<W>>>,
}

impl<'e, 'a, W: IntLane> Euclid<'e, 'a, W> {
    pub fn new(context: &'e mut Context<'a, W>) -> Self {
        Self {
            context,
            quotient: Vec::new(),
            divisions: None,
        }
    }

    /// The last remainder that is not zero. `cofactors` is multiplied by the matrix that leads there.
    pub fn last_remainder(
        &mut self,
        a: &[W],
        b: &[W],
        mut cofactors: Option<&mut Cofactors<W>>,
    ) -> Result<Vec<W>, Error> {
        let mut pair = [copied(trimmed(a))?, copied(trimmed(b))?];
        let threshold = match cofactors {
            Some(_) => self.context.base.tuning.half_gcd_base,
            None => self.context.base.tuning.half_gcd,
        };
        while !pair[1].is_empty() {
            self.step(&mut pair, cofactors.as_deref_mut())?;
            if pair[1].len() < threshold {
                continue;
            }
            match cofactors.as_deref_mut() {
                Some(before) => {
                    let half = self.halve(&mut pair, true)?;
                    *before = self.mul(&half, before)?;
                }
                None => drop(self.halve(&mut pair, false)?),
            }
        }
        Ok(mem::take(&mut pair[0]))
    }

    pub fn identity(&self) -> Result<Cofactors<W>, Error> {
        let one = [self.context.modulus().one()];
        let one = trimmed(&one);
        Ok([copied(one)?, Vec::new(), Vec::new(), copied(one)?])
    }

    /// Advances `pair`, whose first is the longer, until its second has at most half as many
    /// coefficients as the first had. The cofactors that it returns are whole only if `wanted`.
    fn halve(&mut self, pair: &mut Pair<W>, wanted: bool) -> Result<Cofactors<W>, Error> {
        let goal = pair[0].len() / 2;
        if pair[0].len() < self.context.base.tuning.half_gcd_base || pair[1].len() <= goal {
            let mut cofactors = self.identity()?;
            while pair[1].len() > goal {
                self.step(pair, Some(&mut cofactors))?;
            }
            return Ok(cofactors);
        }
        let mut first = self.halve_top(pair, goal)?;
        if pair[1].len() > goal {
            self.step(pair, wanted.then_some(&mut first))?;
        }
        if pair[1].len() > goal {
            let second = self.halve_top(pair, 2 * goal + 1 - pair[0].len())?;
            if wanted {
                return self.mul(&second, &first);
            }
        }
        Ok(first)
    }

    /// Halves the coefficients from `split` up, which alone decide the quotients, and then lets
    /// the lower ones follow.
    fn halve_top(&mut self, pair: &mut Pair<W>, split: usize) -> Result<Cofactors<W>, Error> {
        let mut top = [copied(&pair[0][split..])?, copied(&pair[1][split..])?];
        let cofactors = self.halve(&mut top, true)?;
        let mut low = self.apply(&cofactors, [&pair[0][..split], &pair[1][..split]])?;
        for (low, top) in low.iter_mut().zip(&top) {
            grow(low, split + top.len())?;
            self.context.base.add_assign(&mut low[split..], top);
            trim(low);
        }
        *pair = low;
        Ok(cofactors)
    }

    /// `(a, b)` becomes `(b, a mod b)`.
    fn step(
        &mut self,
        pair: &mut Pair<W>,
        cofactors: Option<&mut Cofactors<W>>,
    ) -> Result<(), Error> {
        let [a, b] = pair;
        divide(self.context, &mut self.quotient, a, b)?;
        if let Some(divisions) = &mut self.divisions {
            let count = divisions.len();
            grow(divisions, count + 1)?;
            divisions[count] = Division {
                quotient_degree: self.quotient.len().saturating_sub(1),
                divisor_lead: b[b.len() - 1],
            };
        }
        mem::swap(a, b);
        if let Some([s0, t0, s1, t1]) = cofactors {
            for (older, newer) in [(s0, s1), (t0, t1)] {
                self.context.sub_product(older, &self.quotient, newer)?;
                mem::swap(older, newer);
            }
        }
        Ok(())
    }

    fn mul(&mut self, a: &Cofactors<W>, b: &Cofactors<W>) -> Result<Cofactors<W>, Error> {
        self.apply(a, b.each_ref().map(Vec::as_slice))
    }

    /// The product of `a` and a matrix of two rows.
    fn apply<const N: usize>(
        &mut self,
        a: &Cofactors<W>,
        b: [&[W]; N],
    ) -> Result<[Vec<W>; N], Error> {
        let cols = N / 2;
        let mut out: [Vec<W>; N] = array::from_fn(|_| Vec::new());
        for (index, entry) in out.iter_mut().enumerate() {
            let (i, j) = (index / cols, index % cols);
            let term = |k: usize| product_len(a[2 * i + k].len(), b[k * cols + j].len());
            grow(entry, term(0).max(term(1)))?;
        }
        self.context.mul_matrices(
            &mut out.each_mut().map(Vec::as_mut_slice),
            Part::From(0),
            [2, 2, cols],
            &a.each_ref().map(Vec::as_slice),
            &b,
        )?;
        out.iter_mut().for_each(trim);
        Ok(out)
    }
}
