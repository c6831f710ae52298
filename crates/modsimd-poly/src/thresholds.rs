//! Every length at which one algorithm takes over from another.

/// Where `Karatsuba::default` hands over to the schoolbook product.
pub(crate) const KARATSUBA_DEFAULT: usize = 128;

/// The longest series that is inverted term by term.
pub(crate) const NEWTON_SERIES: usize = 8;

/// The shortest quotient that is found by products.
pub(crate) const NEWTON_QUOTIENT: usize = 24;

/// The least length of a block of the quotient, for short divisors.
pub(crate) const QUOTIENT_BLOCK: usize = 32;

/// The shortest operands of a gcd that take the half-gcd.
pub(crate) const HALF_GCD: usize = 512;

/// The shortest operands that the half-gcd splits.
pub(crate) const HALF_GCD_BASE: usize = 256;

/// The shortest polynomial that is evaluated over a tree.
pub(crate) const TREE_LEN: usize = 128;

/// The fewest points at which a polynomial is evaluated over a tree.
pub(crate) const TREE_POINTS: usize = 8;

/// The most terms that the schoolbook product sums on words rather than vectors.
pub(crate) const fn scalar_terms(_bits: u32) -> usize {
    25
}
