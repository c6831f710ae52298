//! The subproduct tree: up for products and sums of fractions, down for remainders.
//!
//! Every node is monic and is stored without its leading 1. So a node has as many coefficients as
//! its two children, every level is one array of the same length, and nodes whose degree is a
//! power of two fill a transform exactly.

use std::mem;
use std::ops::Range;

use modsimd_simd::internal::allocate::{copied, grow, with_capacity};

use crate::algorithms::division::{div_rem, divide_top, inv_leading, reciprocal};
use crate::algorithms::domain::{Cached, Domain};
use crate::algorithms::terms::check_room;
use crate::algorithms::tree::node::{Node, node_domain};
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::part::Part;
use crate::trim::{low, trimmed};
use crate::tuning::CACHED_TREE;

#[derive(Clone, Debug)]
pub(crate) struct SubproductTree<E: Element> {
    /// Leaf `i` lies at `bounds[i]..bounds[i + 1]` of every array that has one value per degree.
    bounds: Vec<usize>,
    /// The leaves first, and the root last.
    levels: Vec<Layer<E>>,
    /// The root with its leading 1.
    pub root: Vec<E>,
    /// The root's [`reciprocal`], as long as its degree, if the tree serves many calls.
    reciprocal: Option<Vec<E>>,
}

#[derive(Clone, Debug)]
struct Layer<E: Element> {
    coefficients: Vec<E>,
    /// The degrees of the first node's children, and the domain for them. Most nodes share both.
    degrees: [usize; 2],
    domain: Domain<E>,
    /// The transforms of each node's children, as far as they are cached.
    transforms: Vec<ChildTransforms<E>>,
}

/// The transforms of the two children of a node.
#[derive(Clone, Debug)]
struct ChildTransforms<E: Element> {
    /// The node's own domain, if that of its level does not serve.
    domain: Option<Domain<E>>,
    children: [Cached<E>; 2],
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

impl<E: Element> SubproductTree<E> {
    /// A tree for many calls.
    pub fn from_moduli(context: &mut impl PolyOps<E>, moduli: &[&[E]]) -> Result<Self, Error> {
        let mut bounds = Vec::new();
        grow(&mut bounds, moduli.len() + 1)?;
        let mut leaves = Vec::new();
        for (i, modulus) in moduli.iter().enumerate() {
            let modulus = trimmed(modulus);
            let factor = inv_leading(context, modulus)?;
            let lower = &modulus[..modulus.len() - 1];
            bounds[i + 1] = bounds[i] + lower.len();
            grow(&mut leaves, bounds[i + 1])?;
            context.scale_into(&mut leaves[bounds[i]..], lower, factor);
        }
        let mut tree = Self::new(context, bounds, leaves)?;
        tree.cache_reciprocal(context)?;
        Ok(tree)
    }

    /// `leaves` lie end to end, as `bounds` says.
    pub fn new(
        context: &mut impl PolyOps<E>,
        bounds: Vec<usize>,
        leaves: Vec<E>,
    ) -> Result<Self, Error> {
        let degree = leaves.len();
        let top = (bounds.len() - 1).next_power_of_two().ilog2() as usize;
        check_room::<E>(degree.saturating_mul(top))?;
        let mut tree = Self {
            bounds,
            levels: with_capacity(top + 1)?,
            root: Vec::new(),
            reciprocal: None,
        };
        tree.levels.push(Layer {
            coefficients: leaves,
            degrees: [0; 2],
            domain: Domain::uncached(),
            transforms: Vec::new(),
        });
        for height in 1..=top {
            let degrees = tree.children(Place { height, index: 0 }).map(<[E]>::len);
            let mut level = Layer {
                coefficients: Vec::new(),
                degrees,
                domain: node_domain(context, degrees)?,
                transforms: Vec::new(),
            };
            let mut products = E::zeroed(degree)?;
            for place in tree.places(height) {
                let children = tree.children(place);
                let transforms = level.transform(context, children)?;
                let node = level.node(&transforms, children);
                node.product(context, &mut products[tree.range(place)])?;
                if !transforms.children[0].is_empty() && degree <= CACHED_TREE {
                    grow(&mut level.transforms, place.index + 1)?;
                    level.transforms[place.index] = transforms;
                }
            }
            level.coefficients = products;
            tree.levels.push(level);
        }
        tree.root = with_leading(&tree.levels[top].coefficients, context.one())?;
        Ok(tree)
    }

    /// Makes later remainders cheaper: one product then takes the place of a division by the root.
    pub fn cache_reciprocal(&mut self, context: &mut impl PolyOps<E>) -> Result<(), Error> {
        let one = context.one();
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
    pub fn leaf(&self, index: usize) -> &[E] {
        self.coefficients(Place { height: 0, index })
    }

    /// The remainders of `f` by the leaves, end to end.
    pub fn remainders(&self, context: &mut impl PolyOps<E>, f: &[E]) -> Result<Vec<E>, Error> {
        let mut remainders = E::zeroed(self.degree())?;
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
        context: &mut impl PolyOps<E>,
        out: &mut [E],
        f: &[E],
        place: Place,
    ) -> Result<(), Error> {
        let degree = out.len();
        if degree == 0 || f.is_empty() {
            return Ok(());
        }
        if place.height == 0 {
            let [_, remainder] =
                div_rem(context, f, &with_leading(self.leaf(place.index), E::ONE)?)?;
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
            divide_top(context, &mut quotient, self.coefficients(place), E::ONE)?;
            let fraction = low(&quotient, degree);
            out[..fraction.len()].copy_from_slice(fraction);
        }
        self.descend(context, out, &mut E::zeroed(degree)?, place)
    }

    /// Replaces the fraction of a node by the remainders by its leaves.
    fn descend(
        &self,
        context: &mut impl PolyOps<E>,
        fraction: &mut [E],
        spare: &mut [E],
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
            context.add_assign(fraction, spare);
            return Ok(());
        }
        spare.copy_from_slice(fraction);
        let mut fresh = None;
        let node = self.node(context, place, &mut fresh)?;
        node.split(context, fraction, spare)?;
        drop(node);
        drop(fresh);
        let [left, right] = place.children();
        let (low, high) = fraction.split_at_mut(self.range(left).len());
        self.descend(context, low, spare, left)?;
        self.descend(context, high, spare, right)
    }

    /// The numerator of the sum of `numerators[i] / leaf[i]` over the root.
    pub fn sum_fractions(
        &self,
        context: &mut impl PolyOps<E>,
        mut numerators: Vec<E>,
    ) -> Result<Vec<E>, Error> {
        let mut above = E::zeroed(self.degree())?;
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

    /// The node at `place`. Transforms that the tree has not cached are made in `fresh`.
    fn node<'a>(
        &'a self,
        context: &mut impl PolyOps<E>,
        place: Place,
        fresh: &'a mut Option<ChildTransforms<E>>,
    ) -> Result<Node<'a, E>, Error> {
        let (level, children) = (&self.levels[place.height], self.children(place));
        let transforms = match level.transforms.get(place.index) {
            Some(cached) if !cached.children[0].is_empty() => cached,
            _ => fresh.insert(level.transform(context, children)?),
        };
        Ok(level.node(transforms, children))
    }

    fn places(&self, height: usize) -> impl Iterator<Item = Place> + use<E> {
        let count = (self.bounds.len() - 1).div_ceil(1 << height);
        (0..count).map(move |index| Place { height, index })
    }

    fn children(&self, place: Place) -> [&[E]; 2] {
        place.children().map(|child| self.coefficients(child))
    }

    fn coefficients(&self, place: Place) -> &[E] {
        &self.levels[place.height].coefficients[self.range(place)]
    }

    fn range(&self, place: Place) -> Range<usize> {
        let bound = |index: usize| self.bounds[(index << place.height).min(self.bounds.len() - 1)];
        bound(place.index)..bound(place.index + 1)
    }
}

impl<E: Element> Default for ChildTransforms<E> {
    fn default() -> Self {
        Self {
            domain: None,
            children: Default::default(),
        }
    }
}

impl<E: Element> Layer<E> {
    #[inline]
    fn transform(
        &self,
        context: &mut impl PolyOps<E>,
        [a, b]: [&[E]; 2],
    ) -> Result<ChildTransforms<E>, Error> {
        let degrees = [a.len(), b.len()];
        let own = (degrees != self.degrees)
            .then(|| node_domain(context, degrees))
            .transpose()?;
        let domain = own.as_ref().unwrap_or(&self.domain);
        Ok(ChildTransforms {
            children: [domain.cache(context, a)?, domain.cache(context, b)?],
            domain: own,
        })
    }

    #[inline]
    fn node<'a>(
        &'a self,
        transforms: &'a ChildTransforms<E>,
        children: [&'a [E]; 2],
    ) -> Node<'a, E> {
        Node {
            domain: transforms.domain.as_ref().unwrap_or(&self.domain),
            children: [0, 1].map(|side| transforms.children[side].of(children[side])),
        }
    }
}

/// `lower` with a leading coefficient.
pub(super) fn with_leading<E: Copy>(lower: &[E], one: E) -> Result<Vec<E>, Error> {
    let mut whole = with_capacity(lower.len() + 1)?;
    whole.extend_from_slice(lower);
    whole.push(one);
    Ok(whole)
}
