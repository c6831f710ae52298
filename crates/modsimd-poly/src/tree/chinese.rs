//! Chinese remaindering over a tree of polynomials.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::context::Context;
use crate::division::div_rem;
use crate::error::Error;
use crate::gcd::extended_gcd;
use crate::tree::subproducts::{Tree, monic};
use crate::trim::{fitted, trimmed};

/// The inverse, modulo each leaf, of the product of the others, end to end.
pub(crate) fn inverses<W: IntLane>(
    tree: &Tree<W>,
    context: &mut Context<W>,
) -> Result<Vec<W>, Error> {
    // Modulo one leaf, the sum of the root over each leaf is the product of the others.
    let mut ones = zeroed(tree.degree())?;
    for leaf in tree.leaves().filter(|leaf| !leaf.is_empty()) {
        ones[leaf.start] = W::ONE;
    }
    let sum = tree.sum_fractions(context, ones)?;
    let mut others = tree.remainders(context, &sum)?;

    for (index, leaf) in tree
        .leaves()
        .enumerate()
        .filter(|(_, leaf)| !leaf.is_empty())
    {
        let modulus = monic(tree.leaf(index), W::ONE)?;
        let others = &mut others[leaf];
        let inverse = match extended_gcd(context, others, &modulus) {
            Ok([gcd, inverse, _]) if gcd.len() == 1 => inverse,
            // Modulo some prime factor of a composite modulus, there is a common factor.
            Ok(_) | Err(Error::NoMonicGcd { .. } | Error::LeadingNotInvertible { .. }) => {
                return Err(Error::ModuliNotCoprime { index });
            }
            Err(error) => return Err(error),
        };
        others.fill(W::ZERO);
        others[..inverse.len()].copy_from_slice(&inverse);
    }
    Ok(others)
}

/// The polynomial of degree below the root's with the given remainders.
pub(crate) fn combine<W: IntLane>(
    tree: &Tree<W>,
    context: &mut Context<W>,
    inverses: &[W],
    remainders: &[&[W]],
) -> Result<Vec<W>, Error> {
    let mut numerators = zeroed(tree.degree())?;
    for (index, leaf) in tree.leaves().enumerate() {
        let product = context.mul(trimmed(remainders[index]), trimmed(&inverses[leaf.clone()]))?;
        let [_, numerator] = div_rem(context, &product, &monic(tree.leaf(index), W::ONE)?)?;
        numerators[leaf][..numerator.len()].copy_from_slice(&numerator);
    }
    fitted(tree.sum_fractions(context, numerators)?)
}
