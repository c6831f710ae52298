//! Chinese remaindering: with `P` the product, the result is `Σ r·w · P/m` over the moduli `m`, where
//! the weight `w` is the inverse of `P/m` modulo `m`.

use super::{Numbers, ProductTree, each, kept, remainders};
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{add_assign, copy_padded, trim};
use modsimd_simd::internal::allocate::{copied, zeroed};

/// The number below the product that is congruent to `remainder(i)` for modulus `i`.
pub(crate) fn combine<'a>(
    job: &mut Job,
    tree: &ProductTree,
    remainder: &dyn Fn(usize) -> &'a [u64],
) -> Result<Vec<u64>, Error> {
    let weights = kept(&tree.weights, || weights(job, tree))?;
    let leaves = tree.moduli().iter().zip(weights).enumerate();
    let terms = each(leaves.map(|(i, (modulus, weight))| {
        let term = job.mul(remainder(i), weight)?;
        Ok(job.div_rem(&term, modulus)?.1)
    }))?;
    let sum = ascend(job, tree, terms)?;
    Ok(job.div_rem(&sum, tree.product())?.1)
}

/// Modulo `m`, the sum of all the `P/m` is its own term, since `m` divides the others.
fn weights(job: &mut Job, tree: &ProductTree) -> Result<Numbers, Error> {
    let ones = each(tree.moduli().iter().map(|_| Ok(copied(&[1])?)))?;
    let sum = ascend(job, tree, ones)?;
    let cofactors = remainders::descend(job, tree, &sum)?;
    let leaves = cofactors.into_iter().zip(tree.moduli()).enumerate();
    each(leaves.map(|(index, (cofactor, modulus))| {
        job.inv_mod(&cofactor, modulus)
            .map_err(|error| match error {
                Error::NotInvertible => Error::ModuliNotCoprime { index },
                error => error,
            })
    }))
}

/// `Σ term · P/m`, as the numerator of a sum of fractions.
fn ascend(job: &mut Job, tree: &ProductTree, mut terms: Numbers) -> Result<Vec<u64>, Error> {
    for level in tree.lower_levels() {
        let nodes = terms.chunks_mut(2).zip(level.chunks(2));
        terms = each(nodes.map(|(terms, children)| {
            let [left, right] = children else {
                return Ok(std::mem::take(&mut terms[0]));
            };
            let first = job.mul(&terms[0], right)?;
            let second = job.mul(&terms[1], left)?;
            let mut sum = zeroed(first.len().max(second.len()) + 1)?;
            copy_padded(&mut sum, &first);
            add_assign(job.chains, &mut sum, &second);
            trim(&mut sum);
            Ok(sum)
        }))?;
    }
    Ok(terms.pop().unwrap_or_default())
}
