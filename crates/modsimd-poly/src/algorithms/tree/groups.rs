//! The lowest levels of a tree of points, where polynomials are too short to fill a vector.
//!
//! The points fall into groups of equal size, and the quadratic algorithms run on all groups at
//! once, as operations on slices with one item for each group. Inside, row `i` of a table holds item `i`
//! of every group; outside, groups lie end to end.

use std::mem;

use modsimd_simd::internal::allocate::copied;

use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::tuning::group_size;

#[derive(Clone, Debug)]
pub(crate) struct Groups<E> {
    pub size: usize,
    pub count: usize,
    /// The last group is filled up with zeros.
    points: Vec<E>,
}

impl<E: Element> Groups<E> {
    pub fn new(points: &[E]) -> Result<Self, Error> {
        let size = group_size(points.len());
        let mut groups = Self {
            size,
            count: points.len().div_ceil(size).max(1),
            points: Vec::new(),
        };
        groups.points = groups.table(points)?;
        Ok(groups)
    }

    pub fn point(&self, index: usize) -> E {
        self.points[index % self.size * self.count + index / self.size]
    }

    /// The points in their order, and then the zeros that fill the last group.
    pub fn points(&self) -> Result<Vec<E>, Error> {
        self.joined(&self.points)
    }

    /// The values of each group's polynomial at its points, by Horner's rule.
    pub fn evaluate(&self, context: &impl PolyOps<E>, polynomials: &[E]) -> Result<Vec<E>, Error> {
        let coefficients = self.table(polynomials)?;
        let (lower, leading) = coefficients.split_at(coefficients.len() - self.count);
        let (mut values, mut spare) = (E::zeroed(self.points.len())?, E::zeroed(2 * self.count)?);
        for (out, points) in values
            .chunks_mut(self.count)
            .zip(self.points.chunks(self.count))
        {
            let (mut value, mut next) = spare.split_at_mut(self.count);
            value.copy_from_slice(leading);
            for coefficient in lower.rchunks(self.count) {
                context.mul_add_into(next, coefficient, value, points);
                mem::swap(&mut value, &mut next);
            }
            out.copy_from_slice(value);
        }
        self.joined(&values)
    }

    /// The product of each group's `x - point`, without its leading 1.
    pub fn products(&self, context: &impl PolyOps<E>) -> Result<Vec<E>, Error> {
        let mut product = self.ones(context)?;
        for done in 0..self.size {
            self.mul_linear(context, &mut product, done + 1, done)?;
        }
        self.joined(&product[..self.points.len()])
    }

    /// The numerator of each group's sum of `weight / (x - point)`.
    pub fn sum_fractions(&self, context: &impl PolyOps<E>, weights: &[E]) -> Result<Vec<E>, Error> {
        let (mut product, mut sum) = (self.ones(context)?, E::zeroed(self.points.len())?);
        for (done, weights) in self.table(weights)?.chunks(self.count).enumerate() {
            self.mul_linear(context, &mut sum, done, done)?;
            let rows = sum.rchunks_mut(self.count).zip(product.rchunks(self.count));
            for (sum, product) in rows.take(done + 1) {
                context.mul_add_assign(sum, product, weights);
            }
            self.mul_linear(context, &mut product, done + 1, done)?;
        }
        self.joined(&sum)
    }

    /// The polynomial 1, in the top row of a table with room for a whole product.
    fn ones(&self, context: &impl PolyOps<E>) -> Result<Vec<E>, Error> {
        let mut table = E::zeroed(self.points.len() + self.count)?;
        table[self.points.len()..].fill(context.one());
        Ok(table)
    }

    /// Multiplies the polynomials in the top `len` rows by `x` minus point `i`. They grow downwards.
    fn mul_linear(
        &self,
        context: &impl PolyOps<E>,
        table: &mut [E],
        len: usize,
        i: usize,
    ) -> Result<(), Error> {
        let mut negated = copied(&self.points[i * self.count..][..self.count])?;
        context.neg_assign(&mut negated);
        let bottom = table.len() - (len + 1) * self.count;
        let mut rows = table[bottom..].chunks_mut(self.count).peekable();
        while let (Some(row), Some(above)) = (rows.next(), rows.peek()) {
            context.mul_add_assign(row, above, &negated);
        }
        Ok(())
    }

    fn table(&self, joined: &[E]) -> Result<Vec<E>, Error> {
        let mut table = E::zeroed(self.size * self.count)?;
        for (group, items) in joined.chunks(self.size).enumerate() {
            for (i, &item) in items.iter().enumerate() {
                table[i * self.count + group] = item;
            }
        }
        Ok(table)
    }

    fn joined(&self, table: &[E]) -> Result<Vec<E>, Error> {
        let mut joined = E::zeroed(table.len())?;
        for (group, items) in joined.chunks_mut(self.size).enumerate() {
            for (i, item) in items.iter_mut().enumerate() {
                *item = table[i * self.count + group];
            }
        }
        Ok(joined)
    }
}
