//! A subproduct tree that the caller keeps.

use std::sync::OnceLock;

use crate::algorithms::tree::Tree;
use crate::buffer::{collected, copied, trimmed, with_capacity};
use crate::coefficient::Coefficient;
use crate::error::{Error, check_len};
use crate::ring::Ring;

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
pub struct ProductTree<W: Coefficient> {
    ring: Ring<W>,
    tree: Tree<W>,
    /// Lagrange's weights, from the first interpolation on.
    weights: OnceLock<Vec<W>>,
}

impl<W: Coefficient> ProductTree<W> {
    /// The tree of the polynomials `x - point`. Points may repeat, unless they serve to interpolate.
    ///
    /// # Errors
    /// If the tree is too large.
    pub fn from_points(ring: &Ring<W>, points: &[W]) -> Result<Self, Error> {
        let points = ring.reduced(points)?;
        let tree = ring.run(|engine| (W::compiled().tree_from_points)(engine, &points))?;
        Ok(Self::new(ring, tree))
    }

    /// The tree of `moduli`, which may have any degrees.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] or [`Error::LeadingNotInvertible`].
    pub fn from_moduli(ring: &Ring<W>, moduli: &[impl AsRef<[W]>]) -> Result<Self, Error> {
        let moduli = ring.base().reduced_each(moduli)?;
        let moduli = collected(moduli.iter().map(AsRef::as_ref))?;
        let tree = ring.run(|engine| (W::compiled().tree_from_moduli)(engine, &moduli))?;
        Ok(Self::new(ring, tree))
    }

    fn new(ring: &Ring<W>, tree: Tree<W>) -> Self {
        Self {
            ring: ring.clone(),
            tree,
            weights: OnceLock::new(),
        }
    }

    /// The product of all the polynomials, made monic.
    pub fn product(&self) -> &[W] {
        trimmed(&self.tree.root)
    }

    /// The values of `f` at the points.
    ///
    /// # Errors
    /// [`Error::NotPoints`].
    pub fn evaluate(&self, f: &[W]) -> Result<Vec<W>, Error> {
        self.check_points()?;
        self.joined_remainders(f)
    }

    /// The polynomial of least degree that takes `values` at the points.
    ///
    /// # Errors
    /// [`Error::NotPoints`], and as for [`Ring::interpolate`].
    pub fn interpolate(&self, values: &[W]) -> Result<Vec<W>, Error> {
        self.check_points()?;
        check_len("the slice of values", values.len(), self.tree.degree())?;
        let values = self.ring.reduced(values)?;
        self.ring.run(|engine| {
            let weights = match self.weights.get() {
                Some(weights) => weights,
                // Computed outside the lock: a product may run other tasks of a thread pool.
                None => {
                    let weights = (W::compiled().weights)(engine, &self.tree)?;
                    self.weights.get_or_init(|| weights)
                }
            };
            (W::compiled().interpolate)(engine, &self.tree, weights, &values)
        })
    }

    /// The remainder of `f` by each polynomial.
    ///
    /// # Errors
    /// If `f` is too large.
    pub fn remainders(&self, f: &[W]) -> Result<Vec<Vec<W>>, Error> {
        let joined = self.joined_remainders(f)?;
        let mut remainders = with_capacity(self.tree.leaves().len())?;
        for leaf in self.tree.leaves() {
            remainders.push(copied(trimmed(&joined[leaf]))?);
        }
        Ok(remainders)
    }

    /// The polynomial of least degree that is congruent to each of `remainders`.
    ///
    /// # Errors
    /// [`Error::WrongLength`], [`Error::ModuliNotCoprime`], and as for [`Ring::gcd`].
    pub fn chinese_remainder(&self, remainders: &[impl AsRef<[W]>]) -> Result<Vec<W>, Error> {
        let leaves = self.tree.leaves().len();
        check_len("the slice of remainders", remainders.len(), leaves)?;
        let remainders = self.ring.base().reduced_each(remainders)?;
        let remainders = collected(remainders.iter().map(AsRef::as_ref))?;
        self.ring
            .run(|engine| (W::compiled().combine)(&self.tree, engine, &remainders))
    }

    fn joined_remainders(&self, f: &[W]) -> Result<Vec<W>, Error> {
        let f = self.ring.reduced(f)?;
        self.ring
            .run(|engine| (W::compiled().remainders)(&self.tree, engine, &f))
    }

    fn check_points(&self) -> Result<(), Error> {
        self.tree.has_points().then_some(()).ok_or(Error::NotPoints)
    }
}
