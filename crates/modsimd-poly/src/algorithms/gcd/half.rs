//! The half-GCD (Knuth, Schönhage, Moenck): many steps of Euclid's algorithm at once, as a 2 × 2 matrix.
//!
//! The first quotients whose degrees sum to at most `k` depend only on the top `2k + 1` coefficients of
//! `a`, and the matching ones of `b`. Such a run of quotients is a *descent* by `k` degrees. It is found
//! as two shorter descents, and the matrix of the first is transformed once for both of its uses: to
//! reach the operands of the second, and to be multiplied by the second's matrix.

use std::mem;

use modsimd_simd::internal::allocate::copied;

use crate::algorithms::division::remainder::sub_product;
use crate::algorithms::domain::{Domain, Operand};
use crate::algorithms::gcd::euclid::Euclid;
use crate::algorithms::terms;
use crate::error::Error;
use crate::ops::{Element, Pair, PolyOps, Sign};
use crate::part::product_len;
use crate::trim::{low, trim, trimmed};

/// Some consecutive divisions of the remainder sequence.
pub(crate) struct Descent<E> {
    /// The matrix `M`, by rows, for which `M·(a, b)` is the pair of remainders after them, up to the
    /// constant factors of pseudo-division.
    pub matrix: [Vec<E>; 4],
    /// The sum of the degrees of their quotients. The first of the pair loses that many degrees,
    /// and no entry of the matrix has more.
    pub degrees: usize,
    /// The leading coefficient of the first of the pair after them.
    pub lead: E,
}

impl<E: Element> Euclid<E> {
    /// The last remainder that is not zero. `a` and `b` are trimmed, and `b` is no longer than `a`.
    pub fn last_remainder(
        &mut self,
        context: &mut impl PolyOps<E>,
        a: &[E],
        b: &[E],
    ) -> Result<Vec<E>, Error> {
        let mut pair = [copied(a)?, copied(b)?];
        while pair[1].len() >= context.thresholds().half_gcd_bytes / size_of::<E>() {
            self.shorten(context, &mut pair)?;
        }
        self.steps(context, &mut pair, 1)?;
        Ok(mem::take(&mut pair[0]))
    }

    /// Takes a long pair down to about the next power of two in degree, or past it.
    fn shorten(&mut self, context: &mut impl PolyOps<E>, pair: &mut Pair<E>) -> Result<(), Error> {
        let degree = pair[0].len() - 1;
        let budget = degree - power_of_two_below(degree);
        if pair[0].len() - pair[1].len() > budget {
            return self.division_step(context, pair);
        }
        let descent = self.descend(context, &pair[0], &pair[1], budget)?;
        *pair = descent.apply(context, &pair[0], &pair[1])?;
        Ok(())
    }

    /// The half-GCD proper: the longest run of quotients whose degrees sum to at most `budget`. The
    /// operands are trimmed, `a` has more than `budget` coefficients, and `b` has no more than `a`.
    pub fn descend(
        &mut self,
        context: &mut impl PolyOps<E>,
        a: &[E],
        b: &[E],
        budget: usize,
    ) -> Result<Descent<E>, Error> {
        if b.len() + budget < a.len() {
            return Descent::none(a);
        }
        let unread = (a.len() - 1).saturating_sub(2 * budget);
        let (a, b) = (&a[unread..], &b[unread..]);
        if budget <= context.thresholds().half_gcd_base_bytes / size_of::<E>() {
            return self.descend_by_steps(context, a, b, budget);
        }

        // The second call gets a power of two, so that its transforms need no padding.
        let first_budget = budget - power_of_two_below(budget);
        let first = self.descend(context, a, b, first_budget)?;
        let mut rest = budget - first.degrees;
        let period = budget.next_power_of_two();
        let matrix = CachedDescent::new(context, &first, period + 1, period)?;
        let mut pair = matrix.top_of_image(context, [a, b], 2 * rest + 1, period)?;
        let next_degrees = pair[0].len() - pair[1].len();
        if next_degrees > rest {
            return Ok(first);
        }

        // A division that straddles the two parts belongs to neither.
        let mut straddling = None;
        if first.degrees < first_budget {
            self.division_step(context, &mut pair)?;
            straddling = Some(mem::take(&mut self.quotient));
            rest -= next_degrees;
        }
        let mut second = self.descend(context, &pair[0], &pair[1], rest)?;
        drop(pair);
        if let Some(quotient) = straddling {
            second.prepend(context, &quotient)?;
        }
        matrix.followed_by(context, &second)
    }

    /// The base case. It packs each remainder `r` with its cofactors as `s + x^w·t + x^(2w)·r`, where
    /// `w = budget + 1`, so that one division updates all three.
    fn descend_by_steps(
        &mut self,
        context: &mut impl PolyOps<E>,
        a: &[E],
        b: &[E],
        budget: usize,
    ) -> Result<Descent<E>, Error> {
        let width = budget + 1;
        let mut rows = [
            E::zeroed(2 * width + a.len())?,
            E::zeroed(2 * width + b.len())?,
        ];
        for (i, operand) in [a, b].into_iter().enumerate() {
            rows[i][i * width] = E::ONE;
            rows[i][2 * width..].copy_from_slice(operand);
        }
        self.steps(context, &mut rows, 2 * width + a.len() - budget)?;
        let entry = |row: usize, column: usize| {
            let from = rows[row].get(column * width..).unwrap_or_default();
            copied(trimmed(low(from, width)))
        };
        Ok(Descent {
            matrix: [entry(0, 0)?, entry(0, 1)?, entry(1, 0)?, entry(1, 1)?],
            degrees: 2 * width + a.len() - rows[0].len(),
            lead: rows[0][rows[0].len() - 1],
        })
    }
}

impl<E: Element> Descent<E> {
    fn none(a: &[E]) -> Result<Self, Error> {
        let one = || copied(&[E::ONE]);
        Ok(Self {
            matrix: [one()?, Vec::new(), Vec::new(), one()?],
            degrees: 0,
            lead: a[a.len() - 1],
        })
    }

    /// `M·(a, b)`. Its degree `d` and leading coefficient are known, so products modulo `x^n - 1` with
    /// `n ≥ d` suffice. If `n = d`, the leading coefficient has wrapped onto the constant term.
    pub fn apply(&self, context: &mut impl PolyOps<E>, a: &[E], b: &[E]) -> Result<Pair<E>, Error> {
        let degree = a.len() - 1 - self.degrees;
        let matrix = CachedDescent::new(context, self, a.len(), degree.max(1))?;
        let mut pair = [E::zeroed(degree + 1)?, E::zeroed(degree)?];
        let [c, d] = &mut pair;
        matrix.mul_column(context, [&mut c[..degree], d], 0, [a, b])?;
        if matrix.domain.len() == degree {
            c[0] = context.sub(c[0], self.lead);
        }
        c[degree] = self.lead;
        trim(d);
        Ok(pair)
    }

    /// Puts the division with this quotient `q` first: multiplies on the right by `[[0, 1], [1, -q]]`.
    fn prepend(&mut self, context: &mut impl PolyOps<E>, quotient: &[E]) -> Result<(), Error> {
        let [s0, t0, s1, t1] = &mut self.matrix;
        for (s, t) in [(s0, t0), (s1, t1)] {
            sub_product(context, s, quotient, t)?;
            mem::swap(s, t);
        }
        self.degrees += quotient.len() - 1;
        Ok(())
    }
}

/// A descent with the cached transforms of its matrix.
struct CachedDescent<'d, E: Element> {
    descent: &'d Descent<E>,
    domain: Domain<E>,
    entries: [Operand<'d, E>; 4],
}

impl<'d, E: Element> CachedDescent<'d, E> {
    /// For products by up to `len` coefficients, which may wrap at `period`.
    fn new(
        context: &mut impl PolyOps<E>,
        descent: &'d Descent<E>,
        len: usize,
        period: usize,
    ) -> Result<Self, Error> {
        let domain = Domain::wrapped(context, [descent.degrees + 1, len], period, 2)?;
        let mut entry = |i: usize| domain.forward(context, &descent.matrix[i]);
        let entries = [entry(0)?, entry(1)?, entry(2)?, entry(3)?];
        Ok(Self {
            descent,
            domain,
            entries,
        })
    }

    /// The pair that `operands` become, divided by the power of `x` that leaves `len` coefficients.
    fn top_of_image(
        &self,
        context: &mut impl PolyOps<E>,
        operands: [&[E]; 2],
        len: usize,
        period: usize,
    ) -> Result<Pair<E>, Error> {
        let degrees = self.descent.degrees;
        let end = operands[0].len() - 1 - degrees;
        let count = end.min(len - 1);
        let mut pair = [E::zeroed(count + 1)?, E::zeroed(count)?];
        let [c, d] = &mut pair;
        // These are middle products: the top of each wraps onto coefficients that are not wanted.
        let chunk = period - degrees;
        let chunks = c[..count].chunks_mut(chunk).zip(d.chunks_mut(chunk));
        for (start, (c, d)) in (end - count..).step_by(chunk).zip(chunks) {
            let from = start.saturating_sub(degrees);
            let windows = operands.map(|x| low(x, start + c.len()).get(from..).unwrap_or_default());
            self.mul_column(context, [c, d], start - from, windows)?;
        }
        c[count] = self.descent.lead;
        trim(d);
        Ok(pair)
    }

    /// Overwrites `out` with the coefficients from `start` of the matrix times `column`.
    fn mul_column(
        &self,
        context: &mut impl PolyOps<E>,
        out: [&mut [E]; 2],
        start: usize,
        column: [&[E]; 2],
    ) -> Result<(), Error> {
        let upper = self.domain.forward(context, column[0])?;
        let lower = self.domain.forward(context, column[1])?;
        for (out, row) in out.into_iter().zip(self.entries.chunks(2)) {
            let terms = [(Sign::Plus, &row[0], &upper), (Sign::Plus, &row[1], &lower)];
            self.domain.sum(context, out, start, &terms)?;
        }
        Ok(())
    }

    /// This descent and then `second`, which together descend no more degrees than the period.
    fn followed_by(
        &self,
        context: &mut impl PolyOps<E>,
        second: &Descent<E>,
    ) -> Result<Descent<E>, Error> {
        let first = &self.descent.matrix;
        let mut matrix: [Vec<E>; 4] = Default::default();
        for (out, row) in matrix.chunks_mut(2).zip(second.matrix.chunks(2)) {
            let left = self.domain.forward(context, &row[0])?;
            let right = self.domain.forward(context, &row[1])?;
            for (j, entry) in out.iter_mut().enumerate() {
                let factors = [(&first[j], &row[0]), (&first[2 + j], &row[1])];
                let lens = factors.map(|(x, y)| product_len(x.len(), y.len()));
                *entry = E::zeroed(lens[0].max(lens[1]))?;
                let terms = [
                    (Sign::Plus, &self.entries[j], &left),
                    (Sign::Plus, &self.entries[2 + j], &right),
                ];
                self.domain.sum(context, entry, 0, &terms)?;
                if entry.len() > self.domain.len() {
                    // The leading coefficient has wrapped onto the constant, which is easy to find.

                    let [x, y] =
                        factors.map(|(x, y)| context.mul(terms::constant(x), terms::constant(y)));
                    let constant = context.add(x, y);
                    entry[self.domain.len()] = context.sub(entry[0], constant);
                    entry[0] = constant;
                }
                trim(entry);
            }
        }
        Ok(Descent {
            matrix,
            degrees: self.descent.degrees + second.degrees,
            lead: second.lead,
        })
    }
}

/// The largest power of two strictly below `n`, for `n ≥ 2`.
fn power_of_two_below(n: usize) -> usize {
    1 << (n - 1).ilog2()
}
