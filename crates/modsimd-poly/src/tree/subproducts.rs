//! The subproduct tree: up for products and sums of fractions, down for remainders.
//!
//! Every node is monic and is stored without its leading 1. So a node has as many coefficients as
//! its two children, every level is one array of the same length, and nodes whose degree is a
//! power of two fill a transform exactly.

use std::mem;
use std::ops::Range;

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::division::{div_rem, inv_leading, reciprocal};
use crate::error::Error;
use crate::gcd::extended_gcd;
use crate::part::Part;
use crate::trim::{trim, trimmed};
use modsimd_simd::internal::allocate::{grow, with_capacity, zeroed};

#[derive(Clone, Debug)]
pub(crate) struct Tree<W> {
    /// Leaf `i` lies at `bounds[i]..bounds[i + 1]` of every array that has one value per degree.
    bounds: Vec<usize>,
    /// The leaves first, and the root last.
    levels: Vec<Vec<W>>,
    /// The root with its leading 1.
    pub root: Vec<W>,
    /// The root's [`reciprocal`], as long as its degree.
    reciprocal: Vec<W>,
}

impl<W: IntLane> Tree<W> {
    pub fn from_moduli(context: &mut Context<W>, moduli: &[&[W]]) -> Result<Self, Error> {
        let (mut bounds, mut leaves) = (zeroed(moduli.len() + 1)?, Vec::new());
        for (i, modulus) in moduli.iter().enumerate() {
            let modulus = trimmed(modulus);
            let factor = inv_leading(context, modulus)?;
            let degree = modulus.len() - 1;
            bounds[i + 1] = bounds[i] + degree;
            grow(&mut leaves, bounds[i + 1])?;
            leaves[bounds[i]..].copy_from_slice(&modulus[..degree]);
            context
                .base
                .slices
                .scale_assign(&mut leaves[bounds[i]..], factor);
        }
        Self::new(context, bounds, leaves)
    }

    /// `leaves` lie end to end, as `bounds` says.
    pub fn new(
        context: &mut Context<W>,
        bounds: Vec<usize>,
        leaves: Vec<W>,
    ) -> Result<Self, Error> {
        let degree = leaves.len();
        let mut levels = vec![leaves];
        for height in 0..(bounds.len() - 1).next_power_of_two().ilog2() as usize {
            let mut parents = zeroed(degree)?;
            for (node, split) in nodes(&bounds, height) {
                // (x^m + a)(x^n + b) = x^(m + n) + a·x^n + b·x^m + a·b
                let (a, b) = levels[height][node.clone()].split_at(split);
                let parent = &mut parents[node];
                context.mul_part(parent, Part::From(0), a, b)?;
                context.base.add_assign(&mut parent[b.len()..], a);
                context.base.add_assign(&mut parent[a.len()..], b);
            }
            levels.push(parents);
        }
        let one = context.modulus().one();
        let root = monic(&levels[levels.len() - 1], one)?;
        let reciprocal = reciprocal(context, &root, one, degree.max(1))?;
        Ok(Self {
            bounds,
            levels,
            root,
            reciprocal,
        })
    }

    /// The sum of the degrees of the leaves.
    pub fn degree(&self) -> usize {
        self.levels[0].len()
    }

    /// Where each leaf lies.
    pub fn leaves(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.bounds.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// The remainders of `f` by the leaves, end to end.
    ///
    /// A node `p` receives the first `deg p` coefficients of the fraction `(f mod p) / p` in
    /// powers of `1/x`. Times one child, that is the other child's fraction: a middle product
    /// takes the place of a division (Bernstein's scaled remainder tree).
    pub fn remainders(&self, context: &mut Context<W>, f: &[W]) -> Result<Vec<W>, Error> {
        let (degree, mut f) = (self.degree(), trimmed(f));
        let (mut fractions, mut below) = (zeroed(degree)?, zeroed(degree)?);
        if degree == 0 {
            return Ok(below);
        }
        let remainder;
        if f.len() > degree {
            [_, remainder] = div_rem(context, f, &self.root)?;
            f = &remainder;
        }
        context.mul_part(&mut fractions, Part::From(degree - 1), f, &self.reciprocal)?;

        for height in (0..self.levels.len() - 1).rev() {
            for (node, split) in nodes(&self.bounds, height) {
                let (a, b) = self.levels[height][node.clone()].split_at(split);
                let fraction = &fractions[node.clone()];
                let (left, right) = below[node].split_at_mut(split);
                if a.len() == b.len() {
                    let out = &mut [&mut *left, &mut *right];
                    context.mul_matrices(
                        out,
                        Part::From(split),
                        [1, 1, 2],
                        &[fraction],
                        &[b, a],
                    )?;
                } else {
                    context.mul_part(left, Part::From(b.len()), fraction, b)?;
                    context.mul_part(right, Part::From(a.len()), fraction, a)?;
                }
                context.base.add_assign(left, &fraction[..a.len()]);
                context.base.add_assign(right, &fraction[..b.len()]);
            }
            mem::swap(&mut fractions, &mut below);
        }

        // A remainder is the polynomial part of its fraction times its leaf.
        for leaf in self.leaves() {
            let (high, fraction) = (&mut below[leaf.clone()], &mut fractions[leaf.clone()]);
            context.mul_part(
                high,
                Part::From(leaf.len()),
                fraction,
                &self.levels[0][leaf],
            )?;
            context.base.add_assign(fraction, high);
        }
        Ok(fractions)
    }

    /// The numerator of the sum of `numerators[i] / leaf[i]` over the root.
    pub fn sum_fractions(
        &self,
        context: &mut Context<W>,
        mut numerators: Vec<W>,
    ) -> Result<Vec<W>, Error> {
        let mut above = zeroed(self.degree())?;
        for height in 0..self.levels.len() - 1 {
            for (node, split) in nodes(&self.bounds, height) {
                // u·(x^n + b) + v·(x^m + a)
                let (a, b) = self.levels[height][node.clone()].split_at(split);
                let (u, v) = numerators[node.clone()].split_at(split);
                let sum = &mut above[node];
                context.mul_matrices(
                    &mut [&mut *sum],
                    Part::From(0),
                    [1, 2, 1],
                    &[u, v],
                    &[b, a],
                )?;
                context.base.add_assign(&mut sum[b.len()..], u);
                context.base.add_assign(&mut sum[a.len()..], v);
            }
            mem::swap(&mut numerators, &mut above);
        }
        Ok(numerators)
    }

    /// The polynomial of degree below the root's with the given remainders.
    pub fn combine(&self, context: &mut Context<W>, remainders: &[&[W]]) -> Result<Vec<W>, Error> {
        let one = context.modulus().one();
        // Modulo one leaf, the sum of the root over each leaf is the product of the others.
        let mut numerators = zeroed(self.degree())?;
        for leaf in self.leaves().filter(|leaf| !leaf.is_empty()) {
            numerators[leaf.start] = one;
        }
        let sum = self.sum_fractions(context, numerators)?;
        let others = self.remainders(context, &sum)?;

        let mut numerators = zeroed(self.degree())?;
        for (index, leaf) in self.leaves().enumerate() {
            if leaf.is_empty() || one == W::ZERO {
                continue;
            }
            let modulus = monic(&self.levels[0][leaf.clone()], one)?;
            let [gcd, weight, _] = extended_gcd(context, &others[leaf.clone()], &modulus)?;
            if gcd.len() != 1 {
                return Err(Error::ModuliNotCoprime { index });
            }
            let product = context.mul(remainders[index], &weight)?;
            let [_, numerator] = div_rem(context, &product, &modulus)?;
            numerators[leaf][..numerator.len()].copy_from_slice(&numerator);
        }
        let mut combined = self.sum_fractions(context, numerators)?;
        trim(&mut combined);
        Ok(combined)
    }
}

/// Where each parent of the nodes at `height` lies, and the degree of its left child. The last
/// right child may be 1, of degree 0.
fn nodes(bounds: &[usize], height: usize) -> impl Iterator<Item = (Range<usize>, usize)> {
    let (leaves, width) = (bounds.len() - 1, 1 << height);
    (0..leaves).step_by(2 * width).map(move |first| {
        let [start, middle, end] = [0, 1, 2].map(|i| bounds[leaves.min(first + i * width)]);
        (start..end, middle - start)
    })
}

fn monic<W: Copy>(lower: &[W], one: W) -> Result<Vec<W>, Error> {
    let mut whole = with_capacity(lower.len() + 1)?;
    whole.extend_from_slice(lower);
    whole.push(one);
    Ok(whole)
}
