//! Bernstein's scaled remainder tree. Throughout, `B` is `2^64`.
//!
//! A node with the product `P` gets the fractional part of `a / P`, to one limb more than `P` has.
//! A child's fraction is its parent's times its sibling, so only the root divides. Each level adds an
//! error of at most `3 / (B·P)`, which the rounding at the leaves removes.

use super::{Numbers, ProductTree, each};
use crate::correction::Correction;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, copy_padded, increase, low, trimmed};
use crate::mul::spectra::Domain;
use modsimd_simd::internal::allocate::{copied, with_capacity, zeroed};

/// The remainder of `a` by each modulus.
pub(crate) fn descend(job: &mut Job, tree: &ProductTree, a: &[u64]) -> Result<Numbers, Error> {
    let mut fractions = each([root_fraction(job, tree, trimmed(a))].into_iter())?;
    let mut buffer = Buffer::new();
    for level in tree.lower_levels().iter().rev() {
        let mut below = with_capacity(level.len())?;
        for (fraction, children) in fractions.into_iter().zip(level.chunks(2)) {
            match children {
                [left, right] => below.extend(split(job, &fraction, [left, right], &mut buffer)?),
                _ => below.push(fraction),
            }
        }
        fractions = below;
    }
    let leaves = fractions.into_iter().zip(tree.moduli());
    each(leaves.map(|(fraction, modulus)| round(job, &fraction, modulus, &mut buffer)))
}

fn root_fraction(job: &mut Job, tree: &ProductTree, a: &[u64]) -> Result<Vec<u64>, Error> {
    let len = tree.product().len() + 1;
    let mut shifted = zeroed(len + a.len())?;
    shifted[len..].copy_from_slice(a);
    let (quotient, _) = tree.root(job)?.div_rem(job, &shifted)?;
    let mut fraction = zeroed(len)?;
    copy_padded(&mut fraction, low(&quotient, len));
    Ok(fraction)
}

/// The fractions of two children. Each is the middle of a product, so the limbs above the point may
/// wrap around onto those that are dropped, with either sign, and the residue's top counts for nothing.
fn split(
    job: &mut Job,
    fraction: &[u64],
    [left, right]: [&[u64]; 2],
    buffer: &mut Buffer,
) -> Result<[Vec<u64>; 2], Error> {
    let point = fraction.len();
    let mut kept = None;
    if left.len().min(right.len()) >= job.from.spectra {
        let lens = [left.len().max(right.len()), point];
        let domain = Domain::wrapped(&job.integers, lens, |_| point + 1)?;
        kept = Some((domain.forward(fraction, &mut job.scratch)?, domain));
    }
    let mut child_fraction = |child: &[u64], sibling: &[u64]| {
        let product;
        if let Some((spectrum, domain)) = &kept {
            product = buffer.take(domain.len())?;
            job.poll(product.len())?;
            domain.mul(product, sibling, spectrum, &mut job.scratch)?;
        } else {
            product = buffer.take(point + sibling.len())?;
            job.mul_into(product, fraction, sibling)?;
        }
        Ok::<_, Error>(copied(&product[point - child.len() - 1..point])?)
    };
    Ok([child_fraction(left, right)?, child_fraction(right, left)?])
}

/// The whole number nearest to `fraction · modulus`, modulo the modulus.
fn round(
    job: &mut Job,
    fraction: &[u64],
    modulus: &[u64],
    buffer: &mut Buffer,
) -> Result<Vec<u64>, Error> {
    let product = buffer.take(fraction.len() + modulus.len())?;
    job.mul_into(product, fraction, modulus)?;
    increase(&mut product[fraction.len() - 1..], 1 << 63);
    let remainder = &product[fraction.len()..];
    if remainder == modulus {
        // A fraction of zero with an error below it has wrapped around to nearly one.
        Correction::FractionWrapped.note();
        return Ok(Vec::new());
    }
    Ok(copied(trimmed(remainder))?)
}
