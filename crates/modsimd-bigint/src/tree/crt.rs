//! The fast CRT. With `P` the product of the moduli, the result is `Σ r·w · P/m` over the moduli `m`,
//! where `r` is the remainder, and the weight `w` is the inverse of `P/m` modulo `m`.

use super::remainders::remainders;
use super::subproducts::{Numbers, SubproductTree, each};
use crate::error::Error;
use crate::job::Job;
use crate::limbs::sum;
use modsimd_simd::internal::allocate::copied;

/// The number below the product that is congruent to `remainder(i)` for modulus `i`.
pub(super) fn combine<'a>(
    job: &mut Job,
    tree: &SubproductTree,
    weights: &Numbers,
    remainder: &dyn Fn(usize) -> &'a [u64],
) -> Result<Vec<u64>, Error> {
    let leaves = tree.moduli().iter().zip(weights).enumerate();
    let terms = each(leaves.map(|(i, (modulus, weight))| {
        let term = job.mul(remainder(i), weight)?;
        Ok(job.div_rem(&term, modulus)?.1)
    }))?;
    let sum = ascend(job, tree, terms)?;
    Ok(job.div_rem(&sum, tree.product())?.1)
}

/// The weight of each modulus. `P/m` is congruent modulo `m` to the sum of all such cofactors, since
/// `m` divides the others, so one remainder tree reduces them all.
pub(super) fn weights(job: &mut Job, tree: &SubproductTree) -> Result<Numbers, Error> {
    let ones = each(tree.moduli().iter().map(|_| Ok(copied(&[1])?)))?;
    let sum = ascend(job, tree, ones)?;
    let cofactors = remainders(job, tree, &sum)?;
    let leaves = cofactors.into_iter().zip(tree.moduli()).enumerate();
    each(leaves.map(
        |(index, (cofactor, modulus))| match job.inv_mod(&cofactor, modulus) {
            Err(Error::NotInvertible) => {
                let other = first_not_coprime(job, tree, index)?;
                Err(Error::ModuliNotCoprime { index, other })
            }
            inverse => inverse,
        },
    ))
}

/// The first modulus that has a factor in common with number `index`. There is one after it, and none before.
fn first_not_coprime(job: &mut Job, tree: &SubproductTree, index: usize) -> Result<usize, Error> {
    let moduli = tree.moduli();
    let reduced = remainders(job, tree, &moduli[index])?;
    let mut other = index + 1;
    while job.gcd(&reduced[other], &moduli[other])? == [1] {
        other += 1;
    }
    Ok(other)
}

/// `Σ term · P/m`, as the numerator of a sum of fractions.
fn ascend(job: &mut Job, tree: &SubproductTree, mut terms: Numbers) -> Result<Vec<u64>, Error> {
    for level in &tree.levels[..tree.height()] {
        let nodes = terms.chunks_mut(2).zip(level.chunks(2));
        terms = each(nodes.map(|(terms, children)| {
            let [left, right] = children else {
                return Ok(std::mem::take(&mut terms[0]));
            };
            let first = job.mul(&terms[0], right)?;
            let second = job.mul(&terms[1], left)?;
            Ok(sum(job.chains, &first, &second)?)
        }))?;
    }
    Ok(terms.pop().unwrap_or_default())
}
