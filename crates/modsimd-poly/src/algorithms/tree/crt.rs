//! The Chinese remainder theorem (CRT) for polynomials, over their subproduct tree.

use crate::algorithms::division::div_rem;
use crate::algorithms::gcd::extended_gcd;
use crate::algorithms::tree::subproducts::{SubproductTree, with_leading};
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::trim::{fitted, trimmed};

/// The inverse, modulo each leaf, of the product of the others, end to end.
pub(crate) fn cofactor_inverses<E: Element>(
    context: &mut impl PolyOps<E>,
    tree: &SubproductTree<E>,
) -> Result<Vec<E>, Error> {
    // Modulo one leaf, the sum of the root over each leaf is the product of the others.
    let mut ones = E::zeroed(tree.degree())?;
    for leaf in tree.leaves().filter(|leaf| !leaf.is_empty()) {
        ones[leaf.start] = E::ONE;
    }
    let sum = tree.sum_fractions(context, ones)?;
    let mut others = tree.remainders(context, &sum)?;

    for (index, leaf) in tree
        .leaves()
        .enumerate()
        .filter(|(_, leaf)| !leaf.is_empty())
    {
        let modulus = with_leading(tree.leaf(index), E::ONE)?;
        let others = &mut others[leaf];
        let inverse = match extended_gcd(context, others, &modulus) {
            Ok([gcd, inverse, _]) if gcd.len() == 1 => inverse,
            // Modulo some prime factor of a composite modulus, there is a common factor.
            Ok(_) | Err(Error::NoMonicGcd { .. } | Error::LeadingNotInvertible { .. }) => {
                return Err(Error::ModuliNotCoprime { index });
            }
            Err(error) => return Err(error),
        };
        others.fill(E::ZERO);
        others[..inverse.len()].copy_from_slice(&inverse);
    }
    Ok(others)
}

/// The polynomial of degree below the root's with the given remainders.
pub(crate) fn combine<E: Element>(
    context: &mut impl PolyOps<E>,
    tree: &SubproductTree<E>,
    inverses: &[E],
    remainders: &[&[E]],
) -> Result<Vec<E>, Error> {
    let mut numerators = E::zeroed(tree.degree())?;
    for (index, leaf) in tree.leaves().enumerate() {
        let product =
            context.product(trimmed(remainders[index]), trimmed(&inverses[leaf.clone()]))?;
        let [_, numerator] = div_rem(context, &product, &with_leading(tree.leaf(index), E::ONE)?)?;
        numerators[leaf][..numerator.len()].copy_from_slice(&numerator);
    }
    fitted(tree.sum_fractions(context, numerators)?)
}
