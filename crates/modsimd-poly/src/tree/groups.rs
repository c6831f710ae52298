//! The foot of a tree of points, where polynomials are too short to fill a vector.
//!
//! The points fall into groups of equal size, and the quadratic algorithms run on all groups at
//! once, one in each lane. Inside, row `i` of a table holds item `i` of every group; outside, groups
//! lie end to end.

use std::mem;

use modsimd_simd::{IntLane, Slices};

use crate::error::Error;
use crate::tuning::group_size;
use modsimd_simd::internal::allocate::zeroed;

#[derive(Clone, Debug)]
pub(crate) struct Groups<W> {
    pub size: usize,
    pub count: usize,
    /// The last group is filled up with zeros.
    points: Vec<W>,
}

impl<W: IntLane> Groups<W> {
    pub fn new(points: &[W]) -> Result<Self, Error> {
        let size = group_size(points.len());
        let mut groups = Self {
            size,
            count: points.len().div_ceil(size).max(1),
            points: Vec::new(),
        };
        groups.points = groups.table(points)?;
        Ok(groups)
    }

    pub fn point(&self, index: usize) -> W {
        self.points[index % self.size * self.count + index / self.size]
    }

    /// The points in their order, and then the zeros that fill the last group.
    pub fn points(&self) -> Result<Vec<W>, Error> {
        self.joined(&self.points)
    }

    /// The values of each group's polynomial at its points, by Horner's rule.
    pub fn evaluate(&self, slices: &Slices<W>, polynomials: &[W]) -> Result<Vec<W>, Error> {
        let coefficients = self.table(polynomials)?;
        let (lower, leading) = coefficients.split_at(coefficients.len() - self.count);
        let (mut values, mut spare) = (zeroed(self.points.len())?, zeroed(2 * self.count)?);
        for (out, points) in values
            .chunks_mut(self.count)
            .zip(self.points.chunks(self.count))
        {
            let (mut value, mut next) = spare.split_at_mut(self.count);
            value.copy_from_slice(leading);
            for coefficient in lower.rchunks(self.count) {
                slices.mul_add_into(next, coefficient, value, points);
                mem::swap(&mut value, &mut next);
            }
            out.copy_from_slice(value);
        }
        self.joined(&values)
    }

    /// The product of each group's `x - point`, without its leading 1.
    pub fn products(&self, slices: &Slices<W>) -> Result<Vec<W>, Error> {
        let mut product = self.ones(slices)?;
        for done in 0..self.size {
            self.mul_linear(slices, &mut product, done + 1, done)?;
        }
        self.joined(&product[..self.points.len()])
    }

    /// The numerator of each group's sum of `weight / (x - point)`.
    pub fn sum_fractions(&self, slices: &Slices<W>, weights: &[W]) -> Result<Vec<W>, Error> {
        let (mut product, mut sum) = (self.ones(slices)?, zeroed(self.points.len())?);
        for (done, weights) in self.table(weights)?.chunks(self.count).enumerate() {
            self.mul_linear(slices, &mut sum, done, done)?;
            let rows = sum.rchunks_mut(self.count).zip(product.rchunks(self.count));
            for (sum, product) in rows.take(done + 1) {
                slices.mul_add_assign(sum, product, weights);
            }
            self.mul_linear(slices, &mut product, done + 1, done)?;
        }
        self.joined(&sum)
    }

    /// The polynomial 1, in the top row of a table with room for a whole product.
    fn ones(&self, slices: &Slices<W>) -> Result<Vec<W>, Error> {
        let mut table = zeroed(self.points.len() + self.count)?;
        table[self.points.len()..].fill(slices.modulus().one());
        Ok(table)
    }

    /// Multiplies the polynomials in the top `len` rows by `x` minus point `i`. They grow downwards.
    fn mul_linear(
        &self,
        slices: &Slices<W>,
        table: &mut [W],
        len: usize,
        i: usize,
    ) -> Result<(), Error> {
        let mut negated = zeroed(self.count)?;
        slices.neg_into(&mut negated, &self.points[i * self.count..][..self.count]);
        let bottom = table.len() - (len + 1) * self.count;
        let mut rows = table[bottom..].chunks_mut(self.count).peekable();
        while let (Some(row), Some(above)) = (rows.next(), rows.peek()) {
            slices.mul_add_assign(row, above, &negated);
        }
        Ok(())
    }

    fn table(&self, joined: &[W]) -> Result<Vec<W>, Error> {
        let mut table = zeroed(self.size * self.count)?;
        for (group, items) in joined.chunks(self.size).enumerate() {
            for (i, &item) in items.iter().enumerate() {
                table[i * self.count + group] = item;
            }
        }
        Ok(table)
    }

    fn joined(&self, table: &[W]) -> Result<Vec<W>, Error> {
        let mut joined = zeroed(table.len())?;
        for (group, items) in joined.chunks_mut(self.size).enumerate() {
            for (i, item) in items.iter_mut().enumerate() {
                *item = table[i * self.count + group];
            }
        }
        Ok(joined)
    }
}
