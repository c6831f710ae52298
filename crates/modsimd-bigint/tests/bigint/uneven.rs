//! Products with zero limbs at their ends, wrong hints, and too little memory for one transform.

use crate::oracle::{has_right_residues, on_every_level, product_of_all_ones, random, schoolbook};
use modsimd_bigint::{Algorithm, Integers, Scratch};

fn padded(below: usize, limbs: &[u64], above: usize) -> Vec<u64> {
    [&vec![0; below], limbs, &vec![0; above]].concat()
}

#[test]
fn zeros_at_either_end() {
    for (below, len, above) in [(9, 1, 0), (70, 3, 33), (0, 0, 90), (33, 500, 64)] {
        let (a, b) = (
            padded(below, &random(len, 1), above),
            padded(above, &random(len + 1, 2), below),
        );
        for (a, b) in [(&a, &b), (&a, &a)] {
            let expected = schoolbook(a, b);
            for integers in on_every_level() {
                let mut out = vec![7; expected.len()];
                integers
                    .mul_into(&mut out, a, b, &mut Scratch::new())
                    .unwrap();
                assert!(
                    out == expected && integers.mul(a, b).unwrap() == expected,
                    "{integers:?}, {len}"
                );
            }
        }
    }
}

#[test]
fn a_prepared_operand_serves_any_length_whatever_the_hint() {
    let b = padded(2, &random(700, 3), 1);
    for algorithm in [Algorithm::Auto, Algorithm::PaperPrimes] {
        let integers = Integers::new().with_algorithm(algorithm);
        for hint in [0, 1, 200, 700, 1 << 22] {
            let prepared = integers.prepare(&b, hint).unwrap();
            for len in [0, 1, 200, 700, 4000] {
                let a = padded(1, &random(len, 4), 3);
                let mut out = vec![7; a.len() + b.len()];
                integers
                    .mul_prepared_into(&mut out, &a, &prepared, &mut Scratch::new())
                    .unwrap();
                assert!(
                    has_right_residues(&out, &a, &b),
                    "{integers:?}, {hint}, {len}"
                );
            }
        }
    }
}

/// Scratch with no room makes the planner cut both operands, so that carries cross many pieces.
#[test]
#[ignore = "slow"]
fn both_operands_in_pieces() {
    let (long, short) = (70_001, 60_003);
    for integers in on_every_level() {
        for algorithm in [Algorithm::Auto, Algorithm::PaperPrimes] {
            let (integers, mut scratch) = (integers.with_algorithm(algorithm), Scratch::new());
            let (mut out, mut limited) = (vec![7; long + short], scratch.limited(0));
            integers
                .mul_into(
                    &mut out,
                    &vec![u64::MAX; long],
                    &vec![u64::MAX; short],
                    limited.scratch(),
                )
                .unwrap();
            assert!(out == product_of_all_ones(long, short), "{integers:?}");
            let (a, b) = (random(long, 5), random(short, 6));
            integers
                .mul_into(&mut out, &a, &b, limited.scratch())
                .unwrap();
            assert!(has_right_residues(&out, &a, &b), "{integers:?}");
            // The planner allows itself a quarter of the usual bound, which the paper's primes count
            // in over three chunks of four bytes for each limb.
            let limb_bytes = if algorithm == Algorithm::Auto { 8 } else { 14 };
            assert!(
                limited.scratch().bytes() <= 2 * limb_bytes * (long + short),
                "{integers:?}"
            );
        }
    }
}
