//! A system on words, in place, for any modulus.

use modsimd_core::{Factor, Modulus};
use modsimd_simd::IntLane;

use crate::system::{System, Weights};
use crate::words::scalar::middle_term;

/// From this many unknowns, precomputing two of Shoup's factors pays.
const PREPARED: usize = 8;

/// With shorter runs between reductions, a sum in three words is faster.
const SHORTEST_RUN: usize = 32;

#[inline(never)]
pub(super) fn solve<W: IntLane>(system: &mut System<W>, modulus: &Modulus<W>) {
    let terms = system.taps.len().min(system.unknowns.len());
    let run = run_len(W::BITS - modulus.max_residue().leading_zeros());
    if const { W::BITS == 64 }
        && system.unknowns.len() >= PREPARED
        && run >= terms.min(SHORTEST_RUN)
        && let Weights::Same(weight) = system.weights
        && let Ok(low) = Factor::<W, 0>::with_modulus(modulus.neg(weight), modulus)
        && let Ok(high) =
            Factor::<W, 0>::with_modulus(modulus.reduce_wide(W::ZERO, low.get()), modulus)
    {
        // The weight goes into both words of a sum at once, which is faster than reducing that first.
        let sum = |a: W, mut x: &[W], mut y: &[W]| {
            let mut sum = modulus.get().to_u128() - a.to_u128();
            while x.len() > run {
                let (older, far);
                (older, x) = x.split_at(run);
                (y, far) = y.split_at(x.len());
                sum = add_middle_term(sum, older, far);
                let high = modulus.reduce(W::from_u128(sum >> 64));
                sum = high.to_u128() << 64 | u128::from(sum as u64);
            }
            let sum = add_middle_term(sum, x, y);
            (W::from_u128(sum), W::from_u128(sum >> 64))
        };
        let term = |(x, y), _| modulus.add(low.mul(x), high.mul(y));
        return system.substitute(sum, term, |(x, y)| modulus.neg(modulus.reduce_wide(x, y)));
    }
    system.substitute(
        #[inline(always)]
        |a, x, y| modulus.sub(a, middle_term(modulus, x, y)),
        #[inline(always)]
        |difference, weight| modulus.mul(difference, weight),
        |difference| difference,
    );
}

/// How many products of residues of `bits` fit 128 bits, beside a sum below `2^(64 + bits)`.
#[inline]
fn run_len(bits: u32) -> usize {
    let spare = 64 - bits.max(56);
    (1 << (2 * spare)) - (1 << spare)
}

#[inline(always)]
fn add_middle_term<W: IntLane>(sum: u128, x: &[W], y: &[W]) -> u128 {
    let terms = x.iter().zip(y.iter().rev());
    terms.fold(sum, |sum, (x, y)| sum + x.to_u128() * y.to_u128())
}
