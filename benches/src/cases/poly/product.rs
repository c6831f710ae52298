//! One product with a ring built beforehand.

use modsimd_poly::{Coefficient, Ring, Scratch};

use crate::{Contender, input};

/// The two operands of `len` coefficients that every row multiplies.
pub fn operands<W: Coefficient>(len: usize, modulus: W) -> [Vec<W>; 2] {
    let residues = |seed| input::residues(len, modulus.to_u64(), seed);
    [1, 2].map(|seed| residues(seed).into_iter().map(W::from_u64).collect())
}

/// Times [`Ring::mul_into`].
pub fn contender<W: Coefficient + Into<u128>>(ring: Ring<W>, len: usize) -> Contender {
    let ([a, b], mut scratch) = (operands(len, ring.modulus().get()), Scratch::new());
    let run = move |out: &mut Vec<W>| ring.mul_into(out, &a, &b, &mut scratch).unwrap();
    Contender::new(vec![W::ZERO; 2 * len - 1], run, Vec::clone)
}
