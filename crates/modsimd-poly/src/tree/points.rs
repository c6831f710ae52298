//! Evaluation and interpolation at points.

use std::mem;

use modsimd_core::Modulus;
use modsimd_simd::IntLane;

use crate::base::Base;
use crate::calculus::derivative;
use crate::context::Context;
use crate::error::Error;
use crate::terms::inverses;
use crate::tree::groups::Groups;
use crate::tree::lagrange;
use crate::tree::subproducts::Tree;
use crate::trim::{fitted, trimmed};
use modsimd_simd::internal::allocate::{collected, copied, with_capacity, zeroed};

/// The values of `f` at `points`.
pub(crate) fn evaluate<W: IntLane>(
    context: &mut Context<W>,
    f: &[W],
    points: &[W],
) -> Result<Vec<W>, Error> {
    let f = trimmed(f);
    if f.len() < context.base.tuning.tree_len {
        return horner(context.base, f, points);
    }
    // A tree much larger than `f` would spend its upper levels on nothing.
    let run = f.len().max(context.base.tuning.tree_points);
    let mut values = with_capacity(points.len())?;
    for points in points.chunks(run.next_power_of_two()) {
        values.extend(PointTree::new(context, points)?.evaluate(context, f)?);
    }
    Ok(values)
}

/// The polynomial of least degree that takes `values` at `points`.
pub(crate) fn interpolate<W: IntLane>(
    context: &mut Context<W>,
    points: &[W],
    values: &[W],
) -> Result<Vec<W>, Error> {
    // Where that fails, the tree finds the points to blame.
    if (1..context.base.tuning.tree_interpolation).contains(&points.len())
        && let Some(polynomial) = lagrange::interpolate(context.base, points, values)?
    {
        return Ok(polynomial);
    }
    let tree = PointTree::new(context, points)?;
    let weights = tree.weights(context)?;
    tree.interpolate(context, &weights, values)
}

/// Horner's rule, at as many points at once as fit the cache.
fn horner<W: IntLane>(base: &Base<W>, f: &[W], points: &[W]) -> Result<Vec<W>, Error> {
    let run = points.len().clamp(1, base.tuning.tree_points);
    let mut values = zeroed(points.len())?;
    let mut spare = zeroed(run)?;
    for (values, points) in values.chunks_mut(run).zip(points.chunks(run)) {
        // The two rows take turns, in the order that leaves the last turn to `values`.
        let mut rows = [&mut spare[..points.len()], values];
        rows.rotate_left(1 - f.len() % 2);
        let [mut value, mut next] = rows;
        for (done, &coefficient) in f.iter().rev().enumerate() {
            next.fill(coefficient);
            if done > 0 {
                base.slices.mul_add_assign(next, value, points);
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
pub(crate) struct PointTree<W: IntLane> {
    /// The number of points.
    pub len: usize,
    groups: Groups<W>,
    tree: Tree<W>,
}

impl<W: IntLane> PointTree<W> {
    pub fn new(context: &mut Context<W>, points: &[W]) -> Result<Self, Error> {
        let groups = Groups::new(points)?;
        let bounds = collected((0..groups.count + 1).map(|i| i * groups.size))?;
        let leaves = groups.products(&context.base.slices)?;
        Ok(Self {
            len: points.len(),
            tree: Tree::new(context, bounds, leaves)?,
            groups,
        })
    }

    /// A tree for many calls.
    pub fn kept(context: &mut Context<W>, points: &[W]) -> Result<Self, Error> {
        let mut kept = Self::new(context, points)?;
        kept.tree.keep_reciprocal(context)?;
        Ok(kept)
    }

    pub fn point(&self, index: usize) -> W {
        self.groups.point(index)
    }

    /// The product of all `x - point`.
    pub fn product(&self) -> &[W] {
        &self.tree.root[self.padding()..]
    }

    fn padding(&self) -> usize {
        self.tree.degree() - self.len
    }

    pub fn evaluate(&self, context: &mut Context<W>, f: &[W]) -> Result<Vec<W>, Error> {
        let f = trimmed(f);
        if f.len() < context.base.tuning.tree_len.min(self.len / 4) {
            return horner(context.base, f, &self.groups.points()?[..self.len]);
        }
        let remainders = self.tree.remainders(context, f)?;
        let mut values = self.groups.evaluate(&context.base.slices, &remainders)?;
        values.truncate(self.len);
        Ok(values)
    }

    /// Lagrange's weights `1 / product'(point)`.
    pub fn weights(&self, context: &mut Context<W>) -> Result<Vec<W>, Error> {
        let derivative = derivative(context.base, self.product())?;
        let values = self.evaluate(context, &derivative)?;
        inverses(context.base, &values)?.ok_or_else(|| self.blame(context.modulus(), &values))
    }

    /// The polynomial of least degree with the given values, trimmed.
    pub fn interpolate(
        &self,
        context: &mut Context<W>,
        weights: &[W],
        values: &[W],
    ) -> Result<Vec<W>, Error> {
        let slices = &context.base.slices;
        let mut scaled = copied(values)?;
        slices.mul_assign(&mut scaled, weights);
        let numerators = self.groups.sum_fractions(slices, &scaled)?;
        let mut result = self.tree.sum_fractions(context, numerators)?;
        result.drain(..self.padding());
        fitted(result)
    }

    /// Names two points whose difference has no inverse. `products[i]` is the product of the
    /// differences between point `i` and the others, and one of these products has none.
    #[cold]
    fn blame(&self, modulus: Modulus<W>, products: &[W]) -> Error {
        let is_bad = |x: W| modulus.inv(x).is_err();
        let first = products.iter().position(|&x| is_bad(x)).unwrap_or(0);
        let clashes = |&i: &usize| is_bad(modulus.sub(self.point(i), self.point(first)));
        let second = (first + 1..self.len).find(clashes).unwrap_or(first);
        if self.point(first) == self.point(second) {
            Error::RepeatedPoint { first, second }
        } else {
            Error::DifferenceNotInvertible { first, second }
        }
    }
}
