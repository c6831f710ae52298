//! Multipoint evaluation, interpolation and the CRT, over a subproduct tree.

use std::sync::OnceLock;

use modsimd_simd::internal::allocate::{collected, copied, with_capacity};

use crate::algorithms::tree::multipoint::PointTree;
use crate::algorithms::tree::subproducts::SubproductTree;
use crate::api::compiled::Coefficient;
use crate::api::ring::Ring;
use crate::error::{Error, check_len};
use crate::trim::trimmed;

impl<W: Coefficient> Ring<W> {
    /// The value of `f` at `point`.
    #[doc(alias("nmod_poly_evaluate_nmod", "eval", "gf_eval"))]
    pub fn evaluate(&self, f: &[W], point: W) -> W {
        let modulus = self.modulus();
        let horner = |value, &c| modulus.add(modulus.mul(value, point), modulus.reduce(c));
        f.iter().rev().fold(W::ZERO, horner)
    }

    /// Multipoint evaluation: the values of `f` at `points`. A [`ProductTree`] is faster for many
    /// polynomials at the same points.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// let values = ring.evaluate_many(&[1, 0, 1], &[1, 2, 3])?;
    /// assert_eq!(values, [2, 5, 10]);
    /// assert_eq!(ring.interpolate(&[1, 2, 3], &values)?, [1, 0, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the operands are too large.
    #[doc(alias(
        "nmod_poly_evaluate_nmod_vec",
        "multipoint_evaluation",
        "gf_multi_eval"
    ))]
    pub fn evaluate_many(&self, f: &[W], points: &[W]) -> Result<Vec<W>, Error> {
        self.binary(W::compiled().evaluate, f, points)
    }

    /// The polynomial of least degree that takes `values` at `points`.
    ///
    /// # Errors
    /// [`Error::WrongLength`], [`Error::RepeatedPoint`] or [`Error::DifferenceNotInvertible`].
    #[doc(alias("nmod_poly_interpolate_nmod_vec", "lagrange"))]
    pub fn interpolate(&self, points: &[W], values: &[W]) -> Result<Vec<W>, Error> {
        check_len("the slice of values", values.len(), points.len())?;
        self.binary(W::compiled().interpolate_once, points, values)
    }
}

/// The subproduct tree of some points or polynomials, built once for any number of evaluations,
/// interpolations and Chinese remainderings. Each method can also fail as the products do.
///
/// ```
/// use modsimd_poly::{ProductTree, Ring};
///
/// let ring = Ring::new(101_u32)?;
/// let tree = ProductTree::from_moduli(&ring, &[vec![1, 0, 1], vec![2, 1]])?;
/// let remainders = tree.remainders(&[5, 4, 3])?;
/// assert_eq!(remainders, [vec![2, 4], vec![9]]);
/// assert_eq!(tree.chinese_remainder(&remainders)?, [5, 4, 3]);
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("subproduct_tree", "nmod_poly_multi_crt_t"))]
pub struct ProductTree<W: Coefficient> {
    ring: Ring<W>,
    leaves: TreeLeaves<W>,
    /// The inverse, modulo each leaf, of the product of the others. For points these are
    /// Lagrange's weights. The first call that needs them computes them.
    weights: OnceLock<Vec<W>>,
}

#[derive(Clone, Debug)]
enum TreeLeaves<W: Coefficient> {
    Points(PointTree<W>),
    Moduli(SubproductTree<W>),
}

impl<W: Coefficient> ProductTree<W> {
    /// The tree of the polynomials `x - point`. Points may repeat, unless they serve to interpolate.
    ///
    /// # Errors
    /// If the tree is too large.
    pub fn from_points(ring: &Ring<W>, points: &[W]) -> Result<Self, Error> {
        let points = ring.reduced(points)?;
        let tree = ring.run(|context| (W::compiled().tree_from_points)(context, &points))?;
        Ok(Self::new(ring, TreeLeaves::Points(tree)))
    }

    /// The tree of `moduli`, which may have any degrees.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] or [`Error::LeadingNotInvertible`].
    pub fn from_moduli(ring: &Ring<W>, moduli: &[impl AsRef<[W]>]) -> Result<Self, Error> {
        let moduli = ring.base().reduced_each(moduli)?;
        let moduli = collected(moduli.iter().map(AsRef::as_ref))?;
        let tree = ring.run(|context| (W::compiled().tree_from_moduli)(context, &moduli))?;
        Ok(Self::new(ring, TreeLeaves::Moduli(tree)))
    }

    fn new(ring: &Ring<W>, leaves: TreeLeaves<W>) -> Self {
        Self {
            ring: ring.clone(),
            leaves,
            weights: OnceLock::new(),
        }
    }

    /// The product of all the polynomials, made monic.
    #[doc(alias("nmod_poly_product_roots_nmod_vec", "BuildFromRoots"))]
    pub fn product(&self) -> &[W] {
        trimmed(match &self.leaves {
            TreeLeaves::Points(tree) => tree.product(),
            TreeLeaves::Moduli(tree) => &tree.root,
        })
    }

    /// The values of `f` at the points.
    ///
    /// # Errors
    /// [`Error::NotPoints`].
    pub fn evaluate(&self, f: &[W]) -> Result<Vec<W>, Error> {
        let (tree, f) = (self.points()?, self.ring.reduced(f)?);
        self.ring
            .run(|context| (W::compiled().values)(context, tree, &f))
    }

    /// The polynomial of least degree that takes `values` at the points.
    ///
    /// # Errors
    /// [`Error::NotPoints`], and as for [`Ring::interpolate`].
    pub fn interpolate(&self, values: &[W]) -> Result<Vec<W>, Error> {
        let tree = self.points()?;
        check_len("the slice of values", values.len(), tree.len)?;
        let values = self.ring.reduced(values)?;
        self.ring.run(|context| {
            let weights = self.weights(|| (W::compiled().weights)(context, tree))?;
            (W::compiled().interpolate)(context, tree, weights, &values)
        })
    }

    /// The remainder of `f` by each polynomial.
    ///
    /// # Errors
    /// If `f` is too large.
    #[doc(alias("remainder_tree"))]
    pub fn remainders(&self, f: &[W]) -> Result<Vec<Vec<W>>, Error> {
        let TreeLeaves::Moduli(tree) = &self.leaves else {
            return owned(self.evaluate(f)?.chunks(1));
        };
        let f = self.ring.reduced(f)?;
        let joined = self
            .ring
            .run(|context| (W::compiled().remainders)(context, tree, &f))?;
        owned(tree.leaves().map(|leaf| &joined[leaf]))
    }

    /// The CRT: the polynomial of least degree that is congruent to each of `remainders`. The first call
    /// computes an inverse modulo each polynomial, which later calls reuse.
    ///
    /// # Errors
    /// [`Error::WrongLength`] or [`Error::ModuliNotCoprime`]. A tree of points fails
    /// as [`interpolate`](Self::interpolate) does.
    #[doc(alias("nmod_poly_multi_crt", "CRT"))]
    pub fn chinese_remainder(&self, remainders: &[impl AsRef<[W]>]) -> Result<Vec<W>, Error> {
        const WHAT: &str = "the slice of remainders";
        match &self.leaves {
            TreeLeaves::Points(tree) => {
                check_len(WHAT, remainders.len(), tree.len)?;
                let value = |i: usize| self.ring.evaluate(remainders[i].as_ref(), tree.point(i));
                self.interpolate(&collected((0..tree.len).map(value))?)
            }
            TreeLeaves::Moduli(tree) => {
                check_len(WHAT, remainders.len(), tree.leaves().len())?;
                let remainders = self.ring.base().reduced_each(remainders)?;
                let remainders = collected(remainders.iter().map(AsRef::as_ref))?;
                self.ring.run(|context| {
                    let inverses =
                        self.weights(|| (W::compiled().cofactor_inverses)(context, tree))?;
                    (W::compiled().combine)(context, tree, inverses, &remainders)
                })
            }
        }
    }

    fn weights(&self, compute: impl FnOnce() -> Result<Vec<W>, Error>) -> Result<&[W], Error> {
        if let Some(weights) = self.weights.get() {
            return Ok(weights);
        }
        // They are computed outside the lock, since a product may run other tasks of a thread pool.
        let weights = compute()?;
        Ok(self.weights.get_or_init(|| weights))
    }

    fn points(&self) -> Result<&PointTree<W>, Error> {
        match &self.leaves {
            TreeLeaves::Points(tree) => Ok(tree),
            TreeLeaves::Moduli(_) => Err(Error::NotPoints),
        }
    }
}

fn owned<'a, W: Coefficient>(
    polynomials: impl ExactSizeIterator<Item = &'a [W]>,
) -> Result<Vec<Vec<W>>, Error> {
    let mut owned = with_capacity(polynomials.len())?;
    for polynomial in polynomials {
        owned.push(copied(trimmed(polynomial))?);
    }
    Ok(owned)
}
