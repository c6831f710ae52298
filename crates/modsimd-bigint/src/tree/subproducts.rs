//! The subproduct tree of a list of moduli.

use crate::division::NormalisedDivisor;
use crate::error::Error;
use crate::job::Job;
use modsimd_simd::internal::allocate::{copied, with_capacity};
use std::sync::OnceLock;

/// One number for each node of a level.
pub(super) type Numbers = Vec<Vec<u64>>;

#[derive(Clone)]
pub(super) struct SubproductTree {
    /// The moduli, then the products of neighbours, and so on up to one product. A last node with no
    /// neighbour stands again on the next level.
    pub levels: Vec<Numbers>,
    /// The product as a divisor, from its first use on.
    root: OnceLock<NormalisedDivisor>,
}

impl SubproductTree {
    /// The levels of the tree over so many moduli.
    pub fn level_count(moduli: usize) -> usize {
        moduli.next_power_of_two().ilog2() as usize + 1
    }

    /// The tree over `leaves`, which are not zero and have no zero limbs on top.
    pub fn new(job: &mut Job, leaves: Numbers) -> Result<Self, Error> {
        let mut levels = with_capacity(Self::level_count(leaves.len()))?;
        let mut level = leaves;
        while level.len() > 1 {
            let above = each(level.chunks(2).map(|children| match children {
                [left, right] => job.mul(left, right),
                _ => Ok(copied(&children[0])?),
            }))?;
            levels.push(std::mem::replace(&mut level, above));
        }
        levels.push(level);
        Ok(Self {
            levels,
            root: OnceLock::new(),
        })
    }

    pub fn moduli(&self) -> &[Vec<u64>] {
        &self.levels[0]
    }

    /// The index of the top level.
    pub fn height(&self) -> usize {
        self.levels.len() - 1
    }

    /// The product of all the moduli. That of none is 1.
    pub fn product(&self) -> &[u64] {
        self.levels[self.height()]
            .first()
            .map_or(&[1], Vec::as_slice)
    }

    /// The nodes that lie `depth` levels under node `index` of a `level`.
    pub fn descendants(&self, level: usize, index: usize, depth: usize) -> &[Vec<u64>] {
        let below = &self.levels[level - depth];
        &below[index << depth..below.len().min((index + 1) << depth)]
    }

    /// The product, prepared for divisions.
    pub fn root(&self, job: &mut Job) -> Result<&NormalisedDivisor, Error> {
        let product = self.product();
        // Its reciprocal is chosen for a few uses, since there may be only one.
        cached(&self.root, || {
            NormalisedDivisor::cached(job, product, product.len() + 2, 2)
        })
    }
}

/// The value in `cell`. It is computed outside the lock, since a product may run other tasks of a
/// thread pool, and those may ask for it too.
pub(super) fn cached<T>(
    cell: &OnceLock<T>,
    compute: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}

/// Collects `numbers`, up to the first error.
pub(super) fn each(
    numbers: impl ExactSizeIterator<Item = Result<Vec<u64>, Error>>,
) -> Result<Numbers, Error> {
    let mut all = with_capacity(numbers.len())?;
    for number in numbers {
        all.push(number?);
    }
    Ok(all)
}
