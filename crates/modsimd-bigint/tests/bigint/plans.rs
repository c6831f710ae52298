//! The largest coefficients of every plan stay below the product of its primes.

use crate::oracle::{has_right_residues, on_every_level, product_of_all_ones, random};
use modsimd_bigint::{Algorithm, Integers, Isa, MAX_LEN, Plan, Tuning};
use num_bigint::BigUint;

/// The chunk size and the primes for two operands of `len` limbs.
fn kind(integers: &Integers, len: usize) -> Option<(u32, Vec<u64>)> {
    let Ok(Plan::Transform(segmentation)) = integers.plan(len, len) else {
        return None;
    };
    let plan = integers.transform_recipe(len, len).unwrap();
    Some((segmentation.chunk_bits(), plan.primes().to_vec()))
}

/// The last length of each run of lengths that share a chunk size and primes, up to `longest`.
fn tops(integers: &Integers, longest: usize) -> Vec<usize> {
    let (mut tops, mut low) = (vec![longest], 1);
    while low < longest {
        let mut high = (low + low / 8 + 1).min(longest);
        let current = kind(integers, low);
        if kind(integers, high) != current {
            while high - low > 1 {
                let middle = low.midpoint(high);
                *(if kind(integers, middle) == current {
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

fn check_all_ones(integers: &Integers, len: usize) {
    let (ones, expected) = (vec![u64::MAX; len], product_of_all_ones(len, len));
    assert!(
        integers.mul(&ones, &ones.clone()).unwrap() == expected,
        "{integers:?}, {len} limbs"
    );
    assert!(
        integers.square(&ones).unwrap() == expected,
        "{integers:?}, {len} limbs"
    );
}

fn check_tops(longest: usize) {
    for integers in on_every_level() {
        for algorithm in [Algorithm::Transform, Algorithm::PaperPrimes] {
            let integers = integers.with_algorithm(algorithm);
            tops(&integers, longest)
                .into_iter()
                .for_each(|len| check_all_ones(&integers, len));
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
    let integers = Integers::new();
    let covers = |&len: &usize| {
        kind(&integers, len).is_some_and(|(bits, primes)| (bits, primes.len()) == (64, 3))
    };
    let top = tops(&integers, 1 << 23)
        .into_iter()
        .filter(covers)
        .max()
        .unwrap();
    check_all_ones(&integers, top);
    check_all_ones(&integers, top + 1);
    // Evenly spread limbs still take three.
    let (a, b) = (random(top + 1, 1), random(top + 1, 2));
    assert!(has_right_residues(&integers.mul(&a, &b).unwrap(), &a, &b));
}

/// Portable code cuts the first to save memory, and every level cuts the second to narrower chunks.
#[test]
#[ignore = "slow"]
fn all_ones_in_pieces_and_in_narrow_chunks() {
    for (isa, len) in [(Isa::portable(), 9 << 20), (Isa::best(), 13 << 20)] {
        let integers = Integers::new().with_isa(isa);
        let Ok(Plan::Transform(cut)) = integers.plan(len, len) else {
            unreachable!()
        };
        assert!(cut.piece_len() < len || cut.chunk_bits() < 64);
        let ones = vec![u64::MAX; len];
        assert!(
            integers.square(&ones).unwrap() == product_of_all_ones(len, len),
            "{isa}"
        );
    }
}

#[test]
fn the_bound_holds_at_the_top_of_every_plan() {
    for integers in on_every_level() {
        for (algorithm, longest) in [
            (Algorithm::Transform, MAX_LEN / 2),
            (Algorithm::PaperPrimes, PAPER_LIMBS),
        ] {
            let integers = integers.with_algorithm(algorithm);
            for len in tops(&integers, longest) {
                let (bits, primes) = kind(&integers, len).unwrap();
                let Ok(Plan::Transform(cut)) = integers.plan(len, len) else {
                    unreachable!()
                };
                let terms = (64 * cut.piece_len() as u64).div_ceil(bits.into());
                let largest = BigUint::from(u64::MAX >> (64 - bits)).pow(2) * terms;
                // A plan without primes is in complex doubles, which have their own bound.
                assert!(
                    primes.is_empty() || largest < primes.into_iter().product(),
                    "{integers:?}, {len} limbs"
                );
            }
        }
    }
}

#[test]
fn the_papers_primes_end_where_the_exact_bound_says() {
    let paper = Integers::new().with_algorithm(Algorithm::PaperPrimes);
    assert_eq!(
        kind(&paper, PAPER_LIMBS),
        Some((34, vec![998_244_353, 985_661_441, 943_718_401]))
    );
    assert!(paper.plan(PAPER_LIMBS + 1, PAPER_LIMBS + 1).is_err());
}

#[test]
fn both_sides_of_every_threshold() {
    for isa in Isa::available() {
        let (integers, at) = (Integers::new().with_isa(isa), Tuning::of(isa.level()));
        // Transforms may start before Karatsuba would.
        let last = at.karatsuba.min(at.transform) - 1;
        assert_eq!(integers.plan(last, last), Ok(Plan::Schoolbook));
        assert!(
            kind(&integers, at.transform - 1).is_none() && kind(&integers, at.transform).is_some()
        );
        for len in [
            at.karatsuba,
            at.karatsuba_square,
            at.transform,
            at.transform_square,
        ] {
            check_all_ones(&integers, len - 1);
            check_all_ones(&integers, len);
        }
        for short in [at.transform_lopsided - 1, at.transform_lopsided] {
            let product = integers
                .mul(&[u64::MAX; 9000], &vec![u64::MAX; short])
                .unwrap();
            assert!(product == product_of_all_ones(9000, short));
        }
    }
}
