//! Products and squares of natural numbers.

use crate::oracle::*;
use modsimd_bigint::{Algorithm, Integers, Scratch, mul, square};
use quickcheck::{Gen, QuickCheck};

/// Every algorithm on every level, into a dirty output, with scratch that is dirty after its first use.
fn check(a: &[u64], b: &[u64], scratch: &mut Scratch) {
    let (product, squared) = (schoolbook(a, b), schoolbook(b, b));
    assert!(mul(a, b) == product && mul(b, a) == product && square(b) == squared);
    for integers in on_every_level() {
        for integers in ALGORITHMS.map(|algorithm| integers.with_algorithm(algorithm)) {
            let mut out = vec![u64::MAX; product.len()];
            integers.mul_into(&mut out, a, b, scratch).unwrap();
            assert!(
                out == product,
                "{integers:?}, {} by {} limbs",
                a.len(),
                b.len()
            );
            let mut out = vec![u64::MAX; squared.len()];
            integers.square_into(&mut out, b, scratch).unwrap();
            assert!(out == squared, "{integers:?}, square of {} limbs", b.len());
        }
    }
}

#[test]
fn all_short_lengths() {
    let mut scratch = Scratch::new();
    for (a_len, b_len) in (0..14).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        check(&random(a_len, 1), &random(b_len, 2), &mut scratch);
        check(&vec![u64::MAX; a_len], &vec![u64::MAX; b_len], &mut scratch);
    }
}

#[test]
fn any_lengths_and_patterns() {
    fn property(a_len: u16, b_len: u16, seed: u16) {
        let (a_len, b_len) = (
            usize::from(a_len) % 700,
            usize::from(b_len) % (400 >> (seed % 4)),
        );
        let (pattern, seed) = ([random, runs, runs][usize::from(seed) % 3], u64::from(seed));
        check(
            &pattern(a_len, seed),
            &pattern(b_len, seed + 1),
            &mut Scratch::new(),
        );
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 6))
        .tests(30)
        .quickcheck(property as fn(_, _, _));
}

#[test]
fn powers_of_two_and_their_neighbours() {
    for k in [1, 63, 64, 65, 64 * 255 + 63, 64 * 256, 64 * 700 + 1] {
        let mut power = vec![0; k / 64 + 1];
        power[k / 64] = 1 << (k % 64);
        let (mut above, mut below) = (power.clone(), vec![u64::MAX; power.len()]);
        above[0] += 1;
        below[k / 64] = power[k / 64] - 1;
        for (a, b) in [
            (&power, &power),
            (&power, &power.clone()),
            (&above, &above),
            (&above, &above.clone()),
            (&below, &below),
            (&below, &above),
            (&power, &below),
        ] {
            check(a, b, &mut Scratch::new());
        }
    }
}

#[test]
fn zero_limbs_at_either_end() {
    let padded = [vec![0; 200], random(50, 1), vec![0; 200]].concat();
    check(&padded, &padded[150..], &mut Scratch::new());
    check(&padded, &[0; 300], &mut Scratch::new());
}

#[test]
fn an_operand_that_starts_the_other_is_no_square() {
    let a = random(900, 1);
    assert!(mul(&a, &a[..899]) == schoolbook(&a, &a[..899]));
    assert!(mul(&a, &a) == schoolbook(&a, &a));
}

#[test]
fn lopsided() {
    for (long, short) in [(4, 1), (1 << 19, 100), (20_000, 900), (40_001, 513)] {
        let (a, b) = (runs(long, 3), random(short, 2));
        let product = mul(&b, &a);
        assert!(
            has_right_residues(&product, &a, &b) && mul(&a, &b) == product,
            "{long} by {short} limbs"
        );
        for integers in on_every_level().filter(|_| long < 100_000) {
            for algorithm in [Algorithm::Auto, Algorithm::PaperPrimes] {
                assert!(integers.with_algorithm(algorithm).mul(&a, &b).unwrap() == product);
            }
        }
    }
}

#[test]
fn prepared_operands_serve_any_length() {
    let mut scratch = Scratch::new();
    for (b_len, expected_len) in [
        (0, 5),
        (5, 0),
        (30, 30),
        (700, 700),
        (700, 1),
        (600, 20_000),
    ] {
        let b = random(b_len, 1);
        for a_len in [0, 1, 699, 700, 701, 3000] {
            let a = runs(a_len, 2);
            let expected = schoolbook(&a, &b);
            for algorithm in [Algorithm::Auto, Algorithm::PaperPrimes] {
                let integers = Integers::new().with_algorithm(algorithm);
                let prepared = integers.prepare(&b, expected_len).unwrap();
                let mut out = vec![u64::MAX; a_len + b_len];
                integers
                    .mul_prepared_into(&mut out, &a, &prepared, &mut scratch)
                    .unwrap();
                assert!(
                    out == expected && integers.mul_prepared(&a, &prepared).unwrap() == expected,
                    "{prepared:?}, {a_len}"
                );
            }
        }
    }
}

#[test]
#[ignore = "slow"]
fn two_operands_of_2_to_the_30_bits() {
    let (a, b) = (random(1 << 24, 1), random(1 << 24, 2));
    assert!(has_right_residues(&mul(&a, &b), &a, &b));
}
