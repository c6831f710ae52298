//! Bernstein's scaled remainder tree. Throughout, `B` is `2^64`.
//!
//! A node with the product `P` gets the fractional part of `a / P`, to one limb more than `P` has.
//! A child's fraction is its parent's times its sibling, so only the root divides. Each level adds an
//! error of at most `3 / (B·P)`, which the rounding at the leaves removes.

use super::subproducts::{Numbers, SubproductTree};
use crate::cached::LimbDomain;
use crate::correction::Correction;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, copy_padded, increase, low, trimmed};
use modsimd_simd::internal::allocate::{copied, with_capacity, zeroed};

/// The remainder of `a` by each modulus.
pub(super) fn remainders(
    job: &mut Job,
    tree: &SubproductTree,
    a: &[u64],
) -> Result<Numbers, Error> {
    let mut descent = Descent {
        job,
        tree,
        buffer: Buffer::new(),
        remainders: with_capacity(tree.moduli().len())?,
    };
    if !tree.moduli().is_empty() {
        descent.reduce(tree.height(), 0, trimmed(a))?;
    }
    Ok(descent.remainders)
}

/// A walk down the tree, which finds the remainders from left to right.
struct Descent<'a> {
    job: &'a mut Job,
    tree: &'a SubproductTree,
    buffer: Buffer,
    remainders: Numbers,
}

impl Descent<'_> {
    /// Reduces `a` by the moduli under a node. A node that is much longer than `a` would not shorten
    /// it, so the fractions start only at nodes of about its length.
    fn reduce(&mut self, level: usize, index: usize, a: &[u64]) -> Result<(), Error> {
        let node = &self.tree.levels[level][index];
        if level == 0 {
            let (_, remainder) = self.div_rem(a, level, index)?;
            self.remainders.push(remainder);
            return Ok(());
        }
        if a.len() < self.job.thresholds.remainder_tree || node.len() > 4 * a.len() {
            let mut children = 0..self.tree.descendants(level, index, 1).len();
            return children.try_for_each(|i| self.reduce(level - 1, 2 * index + i, a));
        }
        let fraction = self.fraction(a, level, index)?;
        self.descend(level, index, fraction)
    }

    fn div_rem(
        &mut self,
        a: &[u64],
        level: usize,
        index: usize,
    ) -> Result<(Vec<u64>, Vec<u64>), Error> {
        self.job.poll(1)?;
        if level == self.tree.height() {
            self.tree.root(self.job)?.div_rem(self.job, a)
        } else {
            self.job.div_rem(a, &self.tree.levels[level][index])
        }
    }

    /// The fractional part of `a` over a node.
    fn fraction(&mut self, a: &[u64], level: usize, index: usize) -> Result<Vec<u64>, Error> {
        let len = self.tree.levels[level][index].len() + 1;
        let mut shifted = zeroed(len + a.len())?;
        shifted[len..].copy_from_slice(a);
        let (quotient, _) = self.div_rem(&shifted, level, index)?;
        let mut fraction = zeroed(len)?;
        copy_padded(&mut fraction, low(&quotient, len));
        Ok(fraction)
    }

    /// Finds the remainders under a node from its fraction. It goes level by level, since a run of
    /// short products of one size is faster than a mixed one.
    fn descend(&mut self, level: usize, index: usize, fraction: Vec<u64>) -> Result<(), Error> {
        let mut fractions = with_capacity(1)?;
        fractions.push(fraction);
        for depth in 1..=level {
            let nodes = self.tree.descendants(level, index, depth);
            let mut below = with_capacity(nodes.len())?;
            for (fraction, children) in fractions.into_iter().zip(nodes.chunks(2)) {
                match children {
                    [left, right] => {
                        below.extend(split(self.job, &fraction, [left, right], &mut self.buffer)?)
                    }
                    _ => below.push(fraction),
                }
            }
            fractions = below;
        }
        let moduli = self.tree.descendants(level, index, level);
        for (fraction, modulus) in fractions.into_iter().zip(moduli) {
            let remainder = round(self.job, &fraction, modulus, &mut self.buffer)?;
            self.remainders.push(remainder);
        }
        Ok(())
    }
}

/// The fractions of two children. Each is a middle product, so the limbs above the point may wrap
/// around onto those that are dropped, with either sign, and the residue's top can be ignored.
#[inline]
fn split(
    job: &mut Job,
    fraction: &[u64],
    [left, right]: [&[u64]; 2],
    buffer: &mut Buffer,
) -> Result<[Vec<u64>; 2], Error> {
    let point = fraction.len();
    let domain = LimbDomain::wrapped(job, [left.len().max(right.len()), point], |_| point + 1)?;
    let spectrum = domain.forward(job, fraction)?;
    let mut child_fraction = |child: &[u64], sibling: &[u64]| {
        let product = buffer.take(domain.len())?;
        domain.mul(job, product, sibling, &spectrum)?;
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
