//! The subproduct tree: up for products and sums of fractions, down for remainders.
//!
//! Every node is monic and is stored without its leading 1. So a node has as many coefficients as
//! its two children, every level is one array of the same length, and nodes whose degree is a
//! power of two fill a transform exactly.

use std::mem;
use std::ops::Range;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{copied, grow, with_capacity, zeroed};

use crate::context::Context;
use crate::division::{div_rem, divide_top, inv_leading, reciprocal};
use crate::error::Error;
use crate::part::Part;
use crate::series::low;
use crate::tree::node::{Node, Shape, Spectra};
use crate::trim::trimmed;
use crate::tuning::KEPT_TREE;

#[derive(Clone, Debug)]
pub(crate) struct Tree<W: IntLane> {
    /// Leaf `i` lies at `bounds[i]..bounds[i + 1]` of every array that has one value per degree.
    bounds: Vec<usize>,
    /// The leaves first, and the root last.
    levels: Vec<Level<W>>,
    /// The root with its leading 1.
    pub root: Vec<W>,
    /// The root's [`reciprocal`], as long as its degree, if the tree is kept for many calls.
    reciprocal: Option<Vec<W>>,
}

#[derive(Clone, Debug)]
struct Level<W: IntLane> {
    coefficients: Vec<W>,
    /// That of the first node.
    shape: Shape,
    /// The spectra of the children of each node, as far as they are kept.
    spectra: Vec<Option<Spectra<W>>>,
}

/// A node's height above the leaves, and its index in its level. The last right child of a level
/// may lie past the leaves, and is then 1.
#[derive(Clone, Copy)]
struct Place {
    height: usize,
    index: usize,
}

impl Place {
    fn children(self) -> [Self; 2] {
        [0, 1].map(|side| Self {
            height: self.height - 1,
            index: 2 * self.index + side,
        })
    }
}

impl<W: IntLane> Tree<W> {
    /// A tree for many calls.
    pub fn from_moduli(context: &mut Context<W>, moduli: &[&[W]]) -> Result<Self, Error> {
        let mut bounds = zeroed(moduli.len() + 1)?;
        let mut leaves = Vec::new();
        for (i, modulus) in moduli.iter().enumerate() {
            let modulus = trimmed(modulus);
            let factor = inv_leading(context, modulus)?;
            let lower = &modulus[..modulus.len() - 1];
            bounds[i + 1] = bounds[i] + lower.len();
            grow(&mut leaves, bounds[i + 1])?;
            context
                .base
                .slices
                .scale_into(&mut leaves[bounds[i]..], lower, factor);
        }
        let mut tree = Self::new(context, bounds, leaves)?;
        tree.keep_reciprocal(context)?;
        Ok(tree)
    }

    /// `leaves` lie end to end, as `bounds` says.
    pub fn new(
        context: &mut Context<W>,
        bounds: Vec<usize>,
        leaves: Vec<W>,
    ) -> Result<Self, Error> {
        let degree = leaves.len();
        let top = (bounds.len() - 1).next_power_of_two().ilog2() as usize;
        let mut tree = Self {
            bounds,
            levels: with_capacity(top + 1)?,
            root: Vec::new(),
            reciprocal: None,
        };
        tree.levels.push(Level {
            coefficients: leaves,
            shape: Shape::default(),
            spectra: Vec::new(),
        });
        for height in 1..=top {
            let mut level = Level {
                coefficients: zeroed(degree)?,
                shape: Shape::new(context, tree.children(Place { height, index: 0 }))?,
                spectra: Vec::new(),
            };
            for place in tree.places(height) {
                let children = tree.children(place);
                let spectra = Spectra::new(context, children, &level.shape)?;
                let node = Node {
                    children,
                    spectra: spectra.as_ref(),
                };
                node.product(context, &mut level.coefficients[tree.range(place)])?;
                if spectra.is_some() && degree <= KEPT_TREE {
                    grow(&mut level.spectra, place.index + 1)?;
                    level.spectra[place.index] = spectra;
                }
            }
            tree.levels.push(level);
        }
        tree.root = monic(&tree.levels[top].coefficients, context.modulus().one())?;
        Ok(tree)
    }

    /// Makes later remainders cheaper: one product then takes the place of a division by the root.
    pub fn keep_reciprocal(&mut self, context: &mut Context<W>) -> Result<(), Error> {
        let one = context.modulus().one();
        self.reciprocal = Some(reciprocal(context, &self.root, one, self.degree().max(1))?);
        Ok(())
    }

    /// The sum of the degrees of the leaves.
    pub fn degree(&self) -> usize {
        self.levels[0].coefficients.len()
    }

    /// Where each leaf lies.
    pub fn leaves(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.bounds.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// A leaf without its leading 1.
    pub fn leaf(&self, index: usize) -> &[W] {
        self.coefficients(Place { height: 0, index })
    }

    /// The remainders of `f` by the leaves, end to end.
    pub fn remainders(&self, context: &mut Context<W>, f: &[W]) -> Result<Vec<W>, Error> {
        let mut remainders = zeroed(self.degree())?;
        let root = Place {
            height: self.levels.len() - 1,
            index: 0,
        };
        self.remainders_below(context, &mut remainders, trimmed(f), root)?;
        Ok(remainders)
    }

    /// Overwrites the zeros of `out` with the remainders by the leaves below one node.
    ///
    /// A node `p` receives the first `deg p` coefficients of the fraction `(f mod p) / p` in
    /// powers of `1/x`. Times one child, that is the other child's fraction: a middle product
    /// takes the place of a division (Bernstein's scaled remainder tree).
    fn remainders_below(
        &self,
        context: &mut Context<W>,
        out: &mut [W],
        f: &[W],
        place: Place,
    ) -> Result<(), Error> {
        let degree = out.len();
        if degree == 0 || f.is_empty() {
            return Ok(());
        }
        if place.height == 0 {
            let [_, remainder] = div_rem(context, f, &monic(self.leaf(place.index), W::ONE)?)?;
            out[..remainder.len()].copy_from_slice(&remainder);
            return Ok(());
        }
        let is_root = place.height == self.levels.len() - 1;
        let reciprocal = self
            .reciprocal
            .as_ref()
            .filter(|_| is_root && f.len() <= degree);
        // The fractions start at nodes about as long as `f`, since it is its own remainder above.
        let most_degree = f
            .len()
            .saturating_mul(if reciprocal.is_some() { 8 } else { 3 });
        if degree > most_degree {
            let [left, right] = place.children();
            let (low, high) = out.split_at_mut(self.range(left).len());
            self.remainders_below(context, low, f, left)?;
            return self.remainders_below(context, high, f, right);
        }
        if let Some(reciprocal) = reciprocal {
            context.mul_part(out, Part::From(degree - 1), f, reciprocal)?;
        } else {
            let mut quotient = copied(f)?;
            divide_top(context, &mut quotient, self.coefficients(place), W::ONE)?;
            let fraction = low(&quotient, degree);
            out[..fraction.len()].copy_from_slice(fraction);
        }
        self.descend(context, out, &mut zeroed(degree)?, place)
    }

    /// Replaces the fraction of a node by the remainders by its leaves.
    fn descend(
        &self,
        context: &mut Context<W>,
        fraction: &mut [W],
        spare: &mut [W],
        place: Place,
    ) -> Result<(), Error> {
        if fraction.is_empty() {
            return Ok(());
        }
        let spare = &mut spare[..fraction.len()];
        if place.height == 0 {
            // A remainder is the polynomial part of its fraction times its leaf.
            let leaf = self.leaf(place.index);
            context.mul_part(spare, Part::From(leaf.len()), fraction, leaf)?;
            context.base.add_assign(fraction, spare);
            return Ok(());
        }
        spare.copy_from_slice(fraction);
        let mut fresh = None;
        let node = self.node(context, place, &mut fresh)?;
        node.split(context, fraction, spare)?;
        drop(fresh);
        let [left, right] = place.children();
        let (low, high) = fraction.split_at_mut(self.range(left).len());
        self.descend(context, low, spare, left)?;
        self.descend(context, high, spare, right)
    }

    /// The numerator of the sum of `numerators[i] / leaf[i]` over the root.
    pub fn sum_fractions(
        &self,
        context: &mut Context<W>,
        mut numerators: Vec<W>,
    ) -> Result<Vec<W>, Error> {
        let mut above = zeroed(self.degree())?;
        for height in 1..self.levels.len() {
            for place in self.places(height) {
                let range = self.range(place);
                let mut fresh = None;
                let node = self.node(context, place, &mut fresh)?;
                node.join(context, &mut above[range.clone()], &numerators[range])?;
            }
            mem::swap(&mut numerators, &mut above);
        }
        Ok(numerators)
    }

    /// The node at `place`. Spectra that the tree does not keep are made in `fresh`.
    fn node<'a>(
        &'a self,
        context: &mut Context<W>,
        place: Place,
        fresh: &'a mut Option<Spectra<W>>,
    ) -> Result<Node<'a, W>, Error> {
        let children = self.children(place);
        let spectra = match self.levels[place.height].spectra.get(place.index) {
            Some(kept) => kept,
            None => {
                *fresh = Spectra::new(context, children, &self.levels[place.height].shape)?;
                fresh
            }
        };
        Ok(Node {
            children,
            spectra: spectra.as_ref(),
        })
    }

    fn places(&self, height: usize) -> impl Iterator<Item = Place> + use<W> {
        let count = (self.bounds.len() - 1).div_ceil(1 << height);
        (0..count).map(move |index| Place { height, index })
    }

    fn children(&self, place: Place) -> [&[W]; 2] {
        place.children().map(|child| self.coefficients(child))
    }

    fn coefficients(&self, place: Place) -> &[W] {
        &self.levels[place.height].coefficients[self.range(place)]
    }

    fn range(&self, place: Place) -> Range<usize> {
        let bound = |index: usize| self.bounds[(index << place.height).min(self.bounds.len() - 1)];
        bound(place.index)..bound(place.index + 1)
    }
}

/// `lower` with a leading coefficient.
pub(super) fn monic<W: Copy>(lower: &[W], one: W) -> Result<Vec<W>, Error> {
    let mut whole = with_capacity(lower.len() + 1)?;
    whole.extend_from_slice(lower);
    whole.push(one);
    Ok(whole)
}
