//! Residues modulo `B^n ± 1`, where `B` is `2^64`.
//!
//! A residue is `n` limbs and a *top*: a small signed number that stands above them.

use super::{copy_padded, decrease, increase, overflowing_add, overflowing_sub, trimmed};
use modsimd_simd::internal::CarryChains;

/// How the limbs above `B^n` wrap around.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LimbWrap {
    /// They are added at the bottom: the modulus is `B^n - 1`.
    Cyclic,
    /// They are subtracted there: it is `B^n + 1`.
    Negacyclic,
}

impl LimbWrap {
    /// Sets `out` to a residue of `a`, and returns its top.
    pub fn fold_into(self, chains: CarryChains, out: &mut [u64], a: &[u64]) -> i64 {
        let (first, rest) = a.split_at(out.len().min(a.len()));
        copy_padded(out, first);
        self.add_pieces(chains, out, rest, 1)
    }

    /// Adds `a`, of any length, to a residue. Returns what that adds to the top.
    pub fn add(self, chains: CarryChains, acc: &mut [u64], a: &[u64]) -> i64 {
        self.add_pieces(chains, acc, a, 0)
    }

    /// The same for `a · B^(n·first)`.
    fn add_pieces(self, chains: CarryChains, acc: &mut [u64], a: &[u64], first: usize) -> i64 {
        let pieces = a.chunks(acc.len()).zip(first..);
        pieces
            .map(|(piece, index)| {
                if self == Self::Negacyclic && index % 2 == 1 {
                    -i64::from(overflowing_sub(chains, acc, piece))
                } else {
                    overflowing_add(chains, acc, piece).into()
                }
            })
            .sum()
    }

    /// Makes a residue the least one that is not negative. Tells whether that is `B^n`, whose limbs
    /// are zeros and whose top is 1. Every other has no top.
    pub fn reduce(self, limbs: &mut [u64], mut top: i64) -> bool {
        while top != 0 {
            if self == Self::Negacyclic && top == 1 && trimmed(limbs).is_empty() {
                return true;
            }
            top = if (top > 0) == (self == Self::Cyclic) {
                increase(limbs, top.unsigned_abs()) as i64
            } else {
                -(decrease(limbs, top.unsigned_abs()) as i64)
            };
        }
        if self == Self::Cyclic && limbs.iter().all(|&limb| limb == u64::MAX) {
            limbs.fill(0);
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Integers;
    use crate::tests::value;
    use num_bigint::BigInt;

    #[test]
    fn residues_at_the_ends_of_their_range_are_reduced() {
        const EDGES: [u64; 4] = [0, 1, u64::MAX - 1, u64::MAX];
        let chains = Integers::new().chains;
        for (wrap, one) in [(LimbWrap::Cyclic, -1), (LimbWrap::Negacyclic, 1)] {
            for (n, case) in (1..=2).flat_map(|n| (0..1 << 10).map(move |case| (n, case))) {
                let a: Vec<u64> = (0..5).map(|i| EDGES[case >> (2 * i) & 3]).collect();
                let power = BigInt::from(1) << (64 * n);
                let modulus = &power + one;
                for extra in [-(1 << 47), -2, -1, 0, 1, 2, 1 << 47] {
                    let mut limbs = vec![7; n];
                    let top = wrap.fold_into(chains, &mut limbs, &a[..3])
                        + wrap.add(chains, &mut limbs, &a);
                    let is_power = wrap.reduce(&mut limbs, top + extra);
                    let sum = value(&a[..3]) + value(&a) + &power * extra;
                    assert_eq!(
                        value(&limbs) + &power * u8::from(is_power),
                        (sum % &modulus + &modulus) % &modulus
                    );
                }
            }
        }
    }
}
