//! Random primes of every size, and random lengths.

use crate::oracle::{self, residues};
use modsimd_core::transform_primes;
use modsimd_fft::{Ntt, TransformWord};
use quickcheck::{Gen, QuickCheck};

/// The prime is the largest with 64 roots of unity below `2^bits`, for a `bits` from 8 to the word's.
fn matches_the_definition<W: TransformWord>(bits: u8, len: u8, seed: u32) -> bool {
    let limit = u64::MAX >> (56 - u32::from(bits) % (W::BITS - 7));
    let p = W::from_u64(transform_primes(6, limit).next().unwrap());
    let input = residues(usize::from(len) % 64 + 1, p, seed.into());
    let (ntt, mut data) = (Ntt::new(p, input.len()).unwrap(), input.clone());
    ntt.forward(&mut data).unwrap();
    let is_forward_right = data == oracle::transform(&input, ntt.root(), p);
    ntt.inverse(&mut data).unwrap();
    is_forward_right && data == input
}

#[test]
fn transforms_match_the_definition() {
    let properties: [fn(u8, u8, u32) -> bool; 3] = [
        matches_the_definition::<u16>,
        matches_the_definition::<u32>,
        matches_the_definition::<u64>,
    ];
    for property in properties {
        let generator = Gen::from_size_and_seed(100, 1);
        QuickCheck::new().rng(generator).quickcheck(property);
    }
}
