//! Multipoint evaluation and interpolation.

use std::mem;

use modsimd_simd::internal::allocate::{collected, copied, with_capacity};

use crate::algorithms::calculus::derivative;
use crate::algorithms::terms::inverses;
use crate::algorithms::tree::groups::Groups;
use crate::algorithms::tree::lagrange;
use crate::algorithms::tree::subproducts::SubproductTree;
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::trim::{fitted, trimmed};

/// The values of `f` at `points`.
pub(crate) fn evaluate<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
    points: &[E],
) -> Result<Vec<E>, Error> {
    let f = trimmed(f);
    if f.len() < context.thresholds().tree_len {
        return horner(context, f, points);
    }
    // A tree much larger than `f` would spend its upper levels on nothing.
    let run = f.len().max(context.thresholds().tree_points);
    let mut values = with_capacity(points.len())?;
    for points in points.chunks(run.next_power_of_two()) {
        values.extend(PointTree::new(context, points)?.evaluate(context, f)?);
    }
    Ok(values)
}

/// The polynomial of least degree that takes `values` at `points`.
pub(crate) fn interpolate<E: Element>(
    context: &mut impl PolyOps<E>,
    points: &[E],
    values: &[E],
) -> Result<Vec<E>, Error> {
    // If Lagrange's formula fails, the tree finds the two points that are the cause.
    if (1..context.thresholds().tree_interpolation).contains(&points.len())
        && let Some(polynomial) = lagrange::interpolate(context, points, values)?
    {
        return Ok(polynomial);
    }
    let tree = PointTree::new(context, points)?;
    let weights = tree.weights(context)?;
    tree.interpolate(context, &weights, values)
}

/// Horner's rule, at as many points at once as fit the cache.
fn horner<E: Element>(context: &impl PolyOps<E>, f: &[E], points: &[E]) -> Result<Vec<E>, Error> {
    let run = points.len().clamp(1, context.thresholds().tree_points);
    let mut values = E::zeroed(points.len())?;
    let mut spare = E::zeroed(run)?;
    for (values, points) in values.chunks_mut(run).zip(points.chunks(run)) {
        context.poll(points.len() * f.len())?;
        // The two rows take turns, in the order that leaves the last turn to `values`.
        let mut rows = [&mut spare[..points.len()], values];
        rows.rotate_left(1 - f.len() % 2);
        let [mut value, mut next] = rows;
        for (done, &coefficient) in f.iter().rev().enumerate() {
            next.fill(coefficient);
            if done > 0 {
                context.mul_add_assign(next, value, points);
            }
            mem::swap(&mut value, &mut next);
        }
    }
    Ok(values)
}

/// A subproduct tree whose leaves are groups of points.
///
/// The zeros that fill the last group multiply the root, and every numerator over it, by a power of `x`.
#[derive(Clone, Debug)]
pub(crate) struct PointTree<E: Element> {
    /// The number of points.
    pub len: usize,
    groups: Groups<E>,
    tree: SubproductTree<E>,
}

impl<E: Element> PointTree<E> {
    pub fn new(context: &mut impl PolyOps<E>, points: &[E]) -> Result<Self, Error> {
        let groups = Groups::new(points)?;
        let bounds = collected((0..groups.count + 1).map(|i| i * groups.size))?;
        let leaves = groups.products(context)?;
        Ok(Self {
            len: points.len(),
            tree: SubproductTree::new(context, bounds, leaves)?,
            groups,
        })
    }

    /// A tree for many calls.
    pub fn reusable(context: &mut impl PolyOps<E>, points: &[E]) -> Result<Self, Error> {
        let mut points = Self::new(context, points)?;
        points.tree.cache_reciprocal(context)?;
        Ok(points)
    }

    pub fn point(&self, index: usize) -> E {
        self.groups.point(index)
    }

    /// The product of all `x - point`.
    pub fn product(&self) -> &[E] {
        &self.tree.root[self.padding()..]
    }

    fn padding(&self) -> usize {
        self.tree.degree() - self.len
    }

    pub fn evaluate(&self, context: &mut impl PolyOps<E>, f: &[E]) -> Result<Vec<E>, Error> {
        let f = trimmed(f);
        if f.len() < context.thresholds().tree_len.min(self.len / 4) {
            return horner(context, f, &self.groups.points()?[..self.len]);
        }
        let remainders = self.tree.remainders(context, f)?;
        let mut values = self.groups.evaluate(context, &remainders)?;
        values.truncate(self.len);
        Ok(values)
    }

    /// Lagrange's weights `1 / product'(point)`.
    pub fn weights(&self, context: &mut impl PolyOps<E>) -> Result<Vec<E>, Error> {
        let derivative = derivative(context, self.product())?;
        let values = self.evaluate(context, &derivative)?;
        inverses(context, &values)?.ok_or_else(|| self.blame(context, &values))
    }

    /// The polynomial of least degree with the given values, trimmed.
    pub fn interpolate(
        &self,
        context: &mut impl PolyOps<E>,
        weights: &[E],
        values: &[E],
    ) -> Result<Vec<E>, Error> {
        let mut scaled = copied(values)?;
        context.mul_assign(&mut scaled, weights);
        let numerators = self.groups.sum_fractions(context, &scaled)?;
        let mut result = self.tree.sum_fractions(context, numerators)?;
        result.drain(..self.padding());
        fitted(result)
    }

    /// Names two points whose difference has no inverse. `products[i]` is the product of the
    /// differences between point `i` and the others, and one of these products has none.
    #[cold]
    fn blame(&self, context: &impl PolyOps<E>, products: &[E]) -> Error {
        let is_bad = |x: E| context.inv(x).is_none();
        let first = products.iter().position(|&x| is_bad(x)).unwrap_or(0);
        let clashes = |&i: &usize| is_bad(context.sub(self.point(i), self.point(first)));
        let second = (first + 1..self.len).find(clashes).unwrap_or(first);
        if self.point(first) == self.point(second) {
            Error::RepeatedPoint { first, second }
        } else {
            Error::DifferenceNotInvertible { first, second }
        }
    }
}
