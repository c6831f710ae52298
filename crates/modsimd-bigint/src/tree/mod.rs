//! A product tree that the caller keeps.

pub(crate) mod chinese;
pub(crate) mod remainders;

use crate::MAX_LEN;
use crate::division::{Scaled, nonzero};
use crate::error::Error;
use crate::integers::Integers;
use crate::job::Job;
use crate::limbs::{bit_len, fitted};
use modsimd_simd::internal::allocate::{copied, with_capacity};
use std::fmt;
use std::sync::OnceLock;

/// The product tree of some moduli, built once for any number of remainderings and Chinese
/// remainderings. Each of its levels takes about as much memory as the moduli together.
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
pub struct ProductTree {
    integers: Integers,
    /// The moduli, then the products of neighbours, and so on up to one product. A last node with no
    /// neighbour stands again on the next level.
    levels: Vec<Numbers>,
    /// The product as a divisor, from its first use on.
    root: OnceLock<Scaled>,
    /// For each modulus, the inverse of the product of the others, from its first use on.
    weights: OnceLock<Numbers>,
}

/// One number for each node of a level.
type Numbers = Vec<Vec<u64>>;

impl ProductTree {
    /// The tree of `moduli`, which may have any lengths, and may share factors unless they serve
    /// Chinese remaindering.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`]; at once, if the product has more than [`MAX_LEN`] limbs; or if
    /// memory cannot be had.
    pub fn from_moduli(integers: &Integers, moduli: &[impl AsRef<[u64]>]) -> Result<Self, Error> {
        let least_bits = moduli.iter().try_fold(0_u64, |bits, modulus| {
            let modulus = nonzero(modulus.as_ref(), "a modulus")?;
            Ok::<_, Error>(bits.saturating_add(bit_len(modulus) - 1))
        })?;
        let least_len = usize::try_from(least_bits / 64 + 1).unwrap_or(usize::MAX);
        Error::check_at_most(least_len, MAX_LEN)?;
        let copy = |modulus: &dyn AsRef<[u64]>| Ok(fitted(copied(modulus.as_ref())?)?);
        let leaves = each(moduli.iter().map(|modulus| copy(modulus)))?;
        Self::grow(&mut Job::new(integers), leaves)
    }

    /// The tree over `leaves`, which are not zero and have no zero limbs on top.
    fn grow(job: &mut Job, leaves: Numbers) -> Result<Self, Error> {
        let mut levels = with_capacity(leaves.len().next_power_of_two().ilog2() as usize + 1)?;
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
            integers: job.integers,
            levels,
            root: OnceLock::new(),
            weights: OnceLock::new(),
        })
    }

    /// The product of all the moduli. That of none is 1.
    pub fn product(&self) -> &[u64] {
        let top = &self.levels[self.levels.len() - 1];
        top.first().map_or(&[1], Vec::as_slice)
    }

    /// The remainder of `a`, which may have any length, by each modulus.
    ///
    /// # Errors
    /// If memory cannot be had.
    pub fn remainders(&self, a: &[u64]) -> Result<Vec<Vec<u64>>, Error> {
        remainders::descend(&mut Job::new(&self.integers), self, a)
    }

    /// The number below the product that is congruent to each of `remainders`, which need not be
    /// reduced.
    ///
    /// # Errors
    /// [`Error::WrongLength`], [`Error::ModuliNotCoprime`], or if memory cannot be had.
    pub fn chinese_remainder(&self, remainders: &[impl AsRef<[u64]>]) -> Result<Vec<u64>, Error> {
        let count = self.moduli().len();
        Error::check_len("the slice of remainders", remainders.len(), count)?;
        chinese::combine(&mut Job::new(&self.integers), self, &|i| {
            remainders[i].as_ref()
        })
    }

    pub(crate) fn moduli(&self) -> &[Vec<u64>] {
        &self.levels[0]
    }

    /// The levels below the product.
    fn lower_levels(&self) -> &[Numbers] {
        &self.levels[..self.levels.len() - 1]
    }

    fn root(&self, job: &mut Job) -> Result<&Scaled, Error> {
        let product = self.product();
        // Its reciprocal is chosen for a few uses, since there may be only one.
        let prepare = || Scaled::kept(job, product, product.len() + 2, 2);
        kept(&self.root, prepare)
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

/// The value in `cell`. It is computed outside the lock, since a product may run other tasks of a
/// thread pool, and those may ask for it too.
fn kept<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}

/// Collects `numbers`, up to the first error.
fn each(numbers: impl ExactSizeIterator<Item = Result<Vec<u64>, Error>>) -> Result<Numbers, Error> {
    let mut all = with_capacity(numbers.len())?;
    for number in numbers {
        all.push(number?);
    }
    Ok(all)
}
