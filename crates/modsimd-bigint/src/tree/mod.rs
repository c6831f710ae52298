//! Product trees: conversion to and from a residue number system (RNS), by remainder trees and the CRT.

mod crt;
mod remainders;
mod subproducts;
#[cfg(test)]
mod tests;

use crate::division::nonzero;
use crate::error::Error;
use crate::integers::Integers;
use crate::job::Job;
use crate::limbs::{MAX_LEN, bit_len, fitted};
use modsimd_simd::internal::allocate::copied;
use std::fmt;
use std::sync::OnceLock;
use subproducts::{Numbers, SubproductTree, cached, each};

/// The product tree of some moduli, built once for any number of conversions to and from their
/// residue number system (RNS). Each of its levels takes about as much memory as the moduli together.
///
/// ```
/// use modsimd_bigint::{Integers, ProductTree};
///
/// let tree = ProductTree::from_moduli(&Integers::new(), &[[3], [5], [7]])?;
/// assert_eq!(tree.product(), [105]);
/// let remainders = tree.remainders(&[23])?;
/// assert_eq!(remainders, [[2], [3], [2]]);
/// assert_eq!(tree.chinese_remainder(&remainders)?, [23]);
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("fmpz_comb_t", "RNS"))]
pub struct ProductTree {
    integers: Integers,
    subproducts: SubproductTree,
    /// For each modulus, the inverse of the product of the others, from its first use on.
    weights: OnceLock<Numbers>,
}

impl ProductTree {
    /// The tree of `moduli`, which may have any lengths, and may share factors unless they are
    /// used for [`chinese_remainder`](Self::chinese_remainder).
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; at once, if the product has more than [`MAX_LEN`] limbs; or if
    /// memory cannot be had.
    pub fn from_moduli(integers: &Integers, moduli: &[impl AsRef<[u64]>]) -> Result<Self, Error> {
        let mut least_bits = 0_u64;
        for (index, modulus) in moduli.iter().enumerate() {
            let modulus =
                nonzero(modulus.as_ref(), "a modulus").map_err(|error| error.at(index))?;
            least_bits = least_bits.saturating_add(bit_len(modulus) - 1);
        }
        let least_len = usize::try_from(least_bits / 64 + 1).unwrap_or(usize::MAX);
        Error::check_at_most(least_len, MAX_LEN)?;
        let job = &mut Job::new(integers);
        // Each level holds at least as many limbs as the product.
        let levels = SubproductTree::level_count(moduli.len());
        job.check_memory(least_len.saturating_mul(levels), [0; 2])?;
        let copy = |modulus: &dyn AsRef<[u64]>| Ok(fitted(copied(modulus.as_ref())?)?);
        let leaves = each(moduli.iter().map(|modulus| copy(modulus)))?;
        Ok(Self {
            integers: *integers,
            subproducts: SubproductTree::new(job, leaves)?,
            weights: OnceLock::new(),
        })
    }

    /// The product of all the moduli. That of none is 1.
    pub fn product(&self) -> &[u64] {
        self.subproducts.product()
    }

    /// The remainder of `a`, which may have any length, by each modulus, by a remainder tree.
    ///
    /// # Errors
    /// If memory cannot be had.
    #[doc(alias("fmpz_multi_mod", "fmpz_multi_mod_ui"))]
    pub fn remainders(&self, a: &[u64]) -> Result<Vec<Vec<u64>>, Error> {
        remainders::remainders(&mut Job::new(&self.integers), &self.subproducts, a)
    }

    /// The number below the product that is congruent to each of `remainders`, which need not be
    /// reduced, by the Chinese remainder theorem (CRT). The moduli must be pairwise coprime.
    ///
    /// # Errors
    /// [`Error::WrongLength`], [`Error::ModuliNotCoprime`], or if memory cannot be had.
    #[doc(alias("fmpz_multi_CRT", "fmpz_multi_CRT_ui", "CRT"))]
    pub fn chinese_remainder(&self, remainders: &[impl AsRef<[u64]>]) -> Result<Vec<u64>, Error> {
        let count = self.moduli().len();
        Error::check_len("the slice of remainders", remainders.len(), count)?;
        let (job, tree) = (&mut Job::new(&self.integers), &self.subproducts);
        let weights = cached(&self.weights, || crt::weights(job, tree))?;
        crt::combine(job, tree, weights, &|i| remainders[i].as_ref())
    }

    pub(crate) fn moduli(&self) -> &[Vec<u64>] {
        self.subproducts.moduli()
    }
}

impl fmt::Debug for ProductTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProductTree")
            .field("moduli", &self.moduli().len())
            .field("product_len", &self.product().len())
            .finish_non_exhaustive()
    }
}
