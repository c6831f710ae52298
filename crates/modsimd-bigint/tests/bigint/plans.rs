//! The largest coefficients of every plan stay below the product of its primes.

use crate::oracle::{multipliers, product_of_all_ones};
use modsimd_bigint::{Algorithm, Isa, MAX_LEN, Multiplier, Plan, Thresholds};
use num_bigint::BigUint;

/// The chunk size and the primes for two operands of `len` limbs.
fn kind(multiplier: &Multiplier, len: usize) -> Option<(u32, Vec<u64>)> {
    let Ok(Plan::Transform(segmentation)) = multiplier.plan(len, len) else {
        return None;
    };
    let plan = modsimd_fft::Plan::new(&segmentation.request()).unwrap();
    Some((segmentation.chunk_bits(), plan.primes().to_vec()))
}

/// The last length of each run of lengths that share a chunk size and primes, up to `longest`.
fn tops(multiplier: &Multiplier, longest: usize) -> Vec<usize> {
    let (mut tops, mut low) = (vec![longest], 1);
    while low < longest {
        let mut high = (low + low / 8 + 1).min(longest);
        let current = kind(multiplier, low);
        if kind(multiplier, high) != current {
            while high - low > 1 {
                let middle = low.midpoint(high);
                *(if kind(multiplier, middle) == current {
                    &mut low
                } else {
                    &mut high
                }) = middle;
            }
            tops.push(low);
        }
        low = high;
    }
    tops
}

fn check_all_ones(multiplier: &Multiplier, len: usize) {
    let (ones, expected) = (vec![u64::MAX; len], product_of_all_ones(len, len));
    assert!(
        multiplier.mul(&ones, &ones.clone()).unwrap() == expected,
        "{multiplier:?}, {len} limbs"
    );
    assert!(
        multiplier.square(&ones).unwrap() == expected,
        "{multiplier:?}, {len} limbs"
    );
}

fn check_tops(longest: usize) {
    for multiplier in multipliers() {
        for algorithm in [Algorithm::Transform, Algorithm::PaperPrimes] {
            let multiplier = multiplier.with_algorithm(algorithm);
            tops(&multiplier, longest)
                .into_iter()
                .for_each(|len| check_all_ones(&multiplier, len));
        }
    }
}

#[test]
fn all_ones_at_the_top_of_each_short_plan() {
    check_tops(6000);
}

/// The paper's primes end here, a little past 2^26 bits.
const PAPER_LIMBS: usize = 71_303_168 / 64;

#[test]
#[ignore = "slow"]
fn all_ones_at_the_top_of_each_plan_to_2_to_the_26_bits() {
    check_tops(PAPER_LIMBS);
}

#[test]
#[ignore = "slow"]
fn all_ones_where_three_primes_stop_covering_whole_limbs() {
    let multiplier = Multiplier::new();
    let covers = |&len: &usize| {
        kind(&multiplier, len).is_some_and(|(bits, primes)| (bits, primes.len()) == (64, 3))
    };
    let top = tops(&multiplier, 1 << 23)
        .into_iter()
        .filter(covers)
        .max()
        .unwrap();
    check_all_ones(&multiplier, top);
    check_all_ones(&multiplier, top + 1);
}

#[test]
fn the_bound_holds_at_the_top_of_every_plan() {
    for multiplier in multipliers() {
        for (algorithm, longest) in [
            (Algorithm::Transform, MAX_LEN / 2),
            (Algorithm::PaperPrimes, PAPER_LIMBS),
        ] {
            let multiplier = multiplier.with_algorithm(algorithm);
            for len in tops(&multiplier, longest) {
                let (bits, primes) = kind(&multiplier, len).unwrap();
                let terms = (64 * len as u64).div_ceil(bits.into());
                let largest = BigUint::from(u64::MAX >> (64 - bits)).pow(2) * terms;
                assert!(
                    largest < primes.into_iter().product(),
                    "{multiplier:?}, {len} limbs"
                );
            }
        }
    }
}

#[test]
fn the_papers_primes_end_where_the_exact_bound_says() {
    let paper = Multiplier::new().with_algorithm(Algorithm::PaperPrimes);
    assert_eq!(
        kind(&paper, PAPER_LIMBS),
        Some((34, vec![998_244_353, 985_661_441, 943_718_401]))
    );
    assert!(paper.plan(PAPER_LIMBS + 1, PAPER_LIMBS + 1).is_err());
}

#[test]
fn both_sides_of_every_threshold() {
    for isa in Isa::available() {
        let (multiplier, at) = (Multiplier::new().with_isa(isa), Thresholds::of(isa.level()));
        assert_eq!(
            multiplier.plan(at.karatsuba - 1, at.karatsuba - 1),
            Ok(Plan::Schoolbook)
        );
        assert!(
            kind(&multiplier, at.transform - 1).is_none()
                && kind(&multiplier, at.transform).is_some()
        );
        for len in [
            at.karatsuba,
            at.karatsuba_square,
            at.transform,
            at.transform_square,
        ] {
            check_all_ones(&multiplier, len - 1);
            check_all_ones(&multiplier, len);
        }
        for short in [at.transform_lopsided - 1, at.transform_lopsided] {
            let product = multiplier
                .mul(&[u64::MAX; 9000], &vec![u64::MAX; short])
                .unwrap();
            assert!(product == product_of_all_ones(9000, short));
        }
    }
}
