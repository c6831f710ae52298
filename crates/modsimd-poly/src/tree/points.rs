//! Evaluation and interpolation at points.

use modsimd_core::Modulus;
use modsimd_simd::IntLane;

use crate::base::Base;
use crate::context::Context;
use crate::error::Error;
use crate::tree::groups::Groups;
use crate::tree::subproducts::Tree;
use crate::trim::{trim, trimmed};
use modsimd_simd::internal::allocate::{collected, copied, zeroed};

/// The values of `f` at `points`.
pub(crate) fn evaluate<W: IntLane>(
    context: &mut Context<W>,
    f: &[W],
    points: &[W],
) -> Result<Vec<W>, Error> {
    let f = trimmed(f);
    let mut values = zeroed(points.len())?;
    // A tree much larger than `f` would spend its upper levels on nothing.
    let run = f
        .len()
        .max(context.base.tuning.tree_points)
        .next_power_of_two();
    for (values, points) in values.chunks_mut(run).zip(points.chunks(run)) {
        if f.len() < context.base.tuning.tree_len {
            horner(context.base, values, f, points);
        } else {
            values.copy_from_slice(&PointTree::new(context, points)?.evaluate(context, f)?);
        }
    }
    Ok(values)
}

/// Horner's rule at all the points at once, on `values` that start as zeros.
fn horner<W: IntLane>(base: &Base<W>, values: &mut [W], f: &[W], points: &[W]) {
    let modulus = base.modulus;
    for &coefficient in f.iter().rev() {
        base.slices.mul_assign(values, points);
        for value in values.iter_mut() {
            *value = modulus.add(*value, coefficient);
        }
    }
}

/// A subproduct tree whose leaves are groups of points.
///
/// The zeros that fill the last group multiply the root, and every numerator over it, by a power of `x`.
#[derive(Clone, Debug)]
pub(crate) struct PointTree<W> {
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
        let remainders = self.tree.remainders(context, f)?;
        let mut values = self.groups.evaluate(&context.base.slices, &remainders)?;
        values.truncate(self.len);
        Ok(values)
    }

    /// Lagrange's weights `1 / product'(point)`.
    pub fn weights(&self, context: &mut Context<W>) -> Result<Vec<W>, Error> {
        let modulus = context.modulus();
        let mut derivative = copied(&self.product()[1..])?;
        let mut exponent = W::ZERO;
        for coefficient in &mut derivative {
            exponent = modulus.add(exponent, modulus.one());
            *coefficient = modulus.mul(*coefficient, exponent);
        }
        let values = self.evaluate(context, &derivative)?;

        // One inversion serves all: 1/v[i] = (v[0]···v[i-1]) / (v[0]···v[i]).
        let (mut weights, mut product) = (derivative, modulus.one());
        for (weight, &value) in weights.iter_mut().zip(&values) {
            *weight = product;
            product = modulus.mul(product, value);
        }
        let mut inverse = modulus
            .inv(product)
            .map_err(|_| self.blame(modulus, &values))?;
        for (weight, &value) in weights.iter_mut().zip(&values).rev() {
            *weight = modulus.mul(*weight, inverse);
            inverse = modulus.mul(inverse, value);
        }
        Ok(weights)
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
        trim(&mut result);
        Ok(result)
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
