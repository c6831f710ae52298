//! Series, division, gcd, resultant and composition.

use modsimd_poly::{Coefficient, Error, Poly, ProductTree, Ring};

use crate::composite::subresultant_term;
use crate::oracle::{Oracle, P30, P50, P64, Random, at, trim};

#[test]
fn series_times_its_inverse_is_one() {
    let mut random = Random(1);
    for oracle in [2, 3, P30, 1_000_000_007, (1 << 61) - 1, P64, 1 << 40].map(Oracle::new) {
        for len in (1..=35).chain([127, 128, 129, 300, 1023, 1024, 1025, 1500]) {
            for a_len in [1, 3, len / 2 + 1, len + 2] {
                let mut a = random.words::<u64>(a_len);
                a[0] = if oracle.0 == 3 { 2 } else { a[0] | 1 };
                let inverse = oracle.ring().inv_series(&a, len).unwrap();
                assert_eq!(inverse.len(), len);
                let low = oracle.mul(&a, &inverse)[..len].to_vec();
                assert_eq!(trim(low), [1], "{oracle:?}, {a_len}, {len}");
            }
        }
    }
}

fn check_division<W: Coefficient>(oracle: Oracle, random: &mut Random, q_len: usize, b_len: usize) {
    let mut b = random.poly::<W>(oracle, b_len);
    if oracle.0.is_multiple_of(2) {
        b[b_len - 1] = b[b_len - 1] | W::ONE;
    }
    let r_len = [b_len - 1, random.below(b_len)][q_len % 2];
    let (q, r) = (random.poly(oracle, q_len), random.poly(oracle, r_len));
    let mut a = oracle.add(&oracle.mul(&q, &b), &r);
    a.push(W::ZERO);
    b.push(W::from_u128(oracle.0));
    for ring in oracle.rings() {
        let (quotient, remainder) = ring.div_rem(&a, &b).unwrap();
        assert!(
            quotient == q && remainder == r,
            "{ring:?}, {q_len}, {b_len}"
        );
    }
}

#[test]
fn division_recovers_quotient_and_remainder() {
    let mut random = Random(2);
    for q_len in [0, 1, 2, 4, 16, 17, 31, 33, 64, 129, 256, 700] {
        for b_len in [1, 2, 3, 17, 33, 65, 66, 256, 257, 258, 330, 513, 900] {
            check_division::<u32>(Oracle::new(P30), &mut random, q_len, b_len);
            check_division::<u64>(Oracle::new(P64), &mut random, q_len, b_len);
            check_division::<u8>(Oracle(256), &mut random, q_len, b_len);
        }
    }
}

/// Builds a pair upwards from its gcd with quotients of the given degrees, and so knows its gcd
/// and, by `res(a, b) = ± lead(b)^(deg a - deg r) · res(b, r)`, its resultant.
fn check_sequence(oracle: Oracle, random: &mut Random, gcd_len: usize, degrees: &[usize]) {
    let mut gcd = random.poly::<u64>(oracle, gcd_len);
    gcd[gcd_len - 1] = 1;
    let (mut a, mut b) = (oracle.mul(&gcd, &random.poly(oracle, 1)), Vec::new());
    let mut resultant = u64::from(gcd_len == 1);
    for &degree in degrees {
        let next = oracle.add(&oracle.mul(&random.poly(oracle, degree + 1), &a), &b);
        for _ in 0..next.len() - b.len().max(1) {
            resultant = oracle.mul_add(resultant, a[a.len() - 1], 0);
        }
        if next.len().is_multiple_of(2) && a.len().is_multiple_of(2) {
            resultant = oracle.mul_add(resultant, oracle.minus_one(), 0);
        }
        (a, b) = (next, a);
    }
    for ring in oracle.rings() {
        let lens = (a.len(), b.len());
        assert!(ring.gcd(&a, &b).unwrap() == gcd, "{ring:?}, {lens:?}");
        assert_eq!(ring.resultant(&a, &b).unwrap(), resultant, "{lens:?}");
    }
    let (g, s, t) = oracle.ring().extended_gcd(&b, &a).unwrap();
    assert!(g == gcd && oracle.add(&oracle.mul(&s, &b), &oracle.mul(&t, &a)) == gcd);
    assert!(s.len() <= a.len() - gcd_len && t.len() <= b.len() - gcd_len);
}

#[test]
fn remainder_sequences_of_every_shape() {
    let mut random = Random(3);
    for oracle in [2, P30, P50].map(Oracle::new) {
        for steps in [1, 2, 5, 9, 64, 65, 128, 385, 511, 512, 1024, 1025] {
            check_sequence(oracle, &mut random, 1, &vec![1; steps]);
        }
        for (gcd_len, steps, max_degree) in [(1, 400, 6), (900, 200, 3), (1, 9, 400), (90, 40, 70)]
        {
            let degrees: Vec<usize> = (0..steps).map(|_| 1 + random.below(max_degree)).collect();
            check_sequence(oracle, &mut random, gcd_len, &degrees);
        }
    }
}

#[test]
fn narrow_words_agree_with_wide_ones() {
    fn check<W: Coefficient>(prime: u64, len: usize) {
        let (oracle, mut random) = (Oracle::new(prime), Random(prime));
        let [a, b] = [len, len - 1].map(|len| random.poly::<u64>(oracle, len));
        let narrow = |f: &[u64]| f.iter().map(|&x| W::from_u64(x)).collect::<Vec<W>>();
        let (g, s, t) = oracle.ring().extended_gcd(&a, &b).unwrap();
        let resultant = W::from_u64(oracle.ring().resultant(&a, &b).unwrap());
        for ring in oracle.rings() {
            let bezout = ring.extended_gcd(&narrow(&a), &narrow(&b)).unwrap();
            assert!(bezout == (narrow(&g), narrow(&s), narrow(&t)), "{ring:?}");
            assert_eq!(ring.resultant(&narrow(&a), &narrow(&b)), Ok(resultant));
        }
    }
    for prime in [2, 3, 7, 11, 139, 251] {
        check::<u8>(prime, 150);
        check::<u16>(prime, 300);
        check::<u32>(prime, 150);
    }
}

#[test]
fn resultant_is_the_determinant_of_sylvester() {
    let mut random = Random(4);
    for oracle in [3, 7, P64].map(Oracle::new) {
        for (m, n) in (1..8).flat_map(|m| (1..8).map(move |n| (m, n))) {
            let (a, b) = (random.poly(oracle, m), random.poly(oracle, n));
            let resultant = oracle.ring().resultant(&a, &b).unwrap();
            assert_eq!(
                resultant,
                subresultant_term(oracle, &a, &b, 0, 0),
                "{a:?}, {b:?}"
            );
        }
    }
}

#[test]
fn subresultants_are_minors_of_sylvester() {
    let mut random = Random(8);
    for oracle in [2, 3, 3, 5, P64].map(Oracle::new) {
        let ring = oracle.ring();
        for (m, n) in (1..9).flat_map(|m| (1..9).map(move |n| (m, n))) {
            let (a, b) = (random.poly(oracle, m), random.poly(oracle, n));
            let minors = |k| {
                (0..=k)
                    .map(|i| subresultant_term(oracle, &a, &b, k, i))
                    .collect()
            };
            let expected: Vec<Vec<u64>> = (0..m.min(n) - 1).map(minors).collect();
            let principal: Vec<u64> = expected.iter().map(|s| s[s.len() - 1]).collect();
            assert_eq!(
                ring.principal_subresultants(&a, &b),
                Ok(principal),
                "{a:?}, {b:?}"
            );
            let expected = expected.into_iter().map(trim).collect();
            assert_eq!(ring.subresultants(&a, &b), Ok(expected), "{a:?}, {b:?}");
        }
    }
}

#[test]
fn principal_subresultants_by_the_half_gcd() {
    let mut random = Random(9);
    for oracle in [5, P30].map(Oracle::new) {
        let (ring, a, b) = (
            oracle.ring::<u64>(),
            random.poly(oracle, 1100),
            random.poly(oracle, 1200),
        );
        let all = ring.subresultants(&a, &b).unwrap();
        let principal = all.iter().enumerate().map(|(k, s)| at(s, k));
        assert!(principal.eq(ring.principal_subresultants(&a, &b).unwrap()));
    }
    let ring = Ring::new(10_u32).unwrap();
    let (a, b) = ([1, 0, 0, 1], [1, 2, 0, 1]);
    assert!(matches!(
        ring.subresultants(&a, &b),
        Err(Error::NotPrime { .. })
    ));
    assert!(matches!(
        ring.principal_subresultants(&a, &b),
        Err(Error::NotPrime { .. })
    ));
    assert_eq!(ring.subresultants(&a, &[]), Ok(vec![]));
}

#[test]
fn zero_operands() {
    let ring = Ring::new(7_u32).unwrap();
    assert_eq!(ring.gcd(&[], &[0, 7]).unwrap(), []);
    assert_eq!(ring.gcd(&[2, 4], &[]).unwrap(), [4, 1]);
    assert_eq!(
        ring.extended_gcd(&[], &[]).unwrap(),
        (vec![], vec![], vec![])
    );
    let bezout = ring.extended_gcd(&[], &[2, 4]).unwrap();
    assert_eq!(bezout, (vec![4, 1], vec![], vec![2]));
    assert_eq!(ring.resultant(&[], &[1, 1]).unwrap(), 0);
    assert_eq!(ring.inv_series(&[], 0).unwrap(), []);
}

#[test]
fn everything_is_zero_modulo_one() {
    let ring = Ring::new(1_u32).unwrap();
    assert_eq!(ring.inv_series(&[5, 1], 50).unwrap(), [0; 50]);
    assert_eq!(ring.gcd(&[1, 2], &[3]).unwrap(), []);
    assert_eq!(ring.resultant(&[1], &[1]).unwrap(), 0);
    assert_eq!(ring.compose(&[1, 2], &[3, 4]).unwrap(), []);
    assert_eq!(ring.evaluate_many(&[1; 300], &[2; 300]).unwrap(), [0; 300]);
    assert_eq!(ring.interpolate(&[1, 2, 3], &[4, 5, 6]).unwrap(), []);
    assert_eq!(ring.neg(&[1]).unwrap(), []);
}

#[test]
fn composition_follows_horner() {
    let mut random = Random(5);
    for oracle in [4, 53, P30, P64].map(Oracle::new) {
        for (m, n) in [
            (0, 3),
            (1, 3),
            (3, 0),
            (3, 1),
            (2, 2),
            (16, 5),
            (17, 5),
            (48, 2),
            (53, 2),
            (54, 2),
            (200, 2),
            (2100, 1),
            (40, 30),
        ] {
            let (f, g) = (random.words::<u64>(m), random.words(n));
            let horner = |value: Vec<u64>, &c| oracle.add(&oracle.mul(&value, &g), &[c]);
            let expected = f.iter().rev().fold(Vec::new(), horner);
            assert_eq!(oracle.ring().compose(&f, &g).unwrap(), expected);
        }
    }
}

#[test]
fn scaling_the_variable_of_a_long_polynomial() {
    let ring = Ring::new(P30 as u32).unwrap();
    for len in [1024, 1025, 3000] {
        let terms = std::iter::successors(Some(7), |term| Some(term * 5 % P30));
        let expected: Vec<u32> = terms.take(len).map(|term| term as u32).collect();
        assert_eq!(ring.compose(&vec![7; len], &[0, 5]).unwrap(), expected);
    }
}

#[test]
fn composition_with_two_terms() {
    let (oracle, mut random) = (Oracle::new(P30), Random(6));
    let ring = oracle.ring::<u32>();
    for len in [2, 13, 70] {
        let f = random.words(len);
        for g in [&[0, 1][..], &[7, 1], &[0, 5], &[0, 0, 1], &[3, 0, 0, 2]] {
            let horner = |value: Vec<u32>, &c| oracle.add(&oracle.mul(&value, g), &[c]);
            let expected = f.iter().rev().fold(Vec::new(), horner);
            assert_eq!(ring.compose(&f, g).unwrap(), expected);
            if let &[shift, 1] = g {
                assert_eq!(ring.taylor_shift(&f, shift).unwrap(), expected);
            }
        }
    }
}

#[test]
fn short_results_hold_little_memory() {
    let (oracle, mut random) = (Oracle::new(P30), Random(7));
    let ring = oracle.ring::<u32>();
    let long = oracle.mul(&random.poly(oracle, 3000), &[1, 1]);
    let next = oracle.add(&long, &[1]);
    let (gcd, s, t) = ring.extended_gcd(&long, &next).unwrap();
    let points: Vec<u32> = (0..300).collect();
    let tree = ProductTree::from_moduli(&ring, &[&long[..300], &next[..300]]).unwrap();
    let results = [
        ring.gcd(&long, &[1, 1]).unwrap(),
        ring.gcd(&[1, 1], &long).unwrap(),
        ring.div_rem(&long, &[2, 1]).unwrap().1,
        ring.div_rem(&next, &long).unwrap().1,
        ring.sub(&next, &long).unwrap(),
        ring.interpolate(&points, &points).unwrap(),
        tree.chinese_remainder(&[[5], [5]]).unwrap(),
        (Poly::new(&ring, next) - Poly::new(&ring, long)).into_coefficients(),
        Poly::new(&ring, vec![0; 3000]).into_coefficients(),
        gcd,
        s,
        t,
    ];
    for (i, result) in results.iter().enumerate() {
        assert!(result.len() <= 2 && result.capacity() < 100, "{i}");
    }
}

#[test]
fn both_sides_of_the_thresholds_modulo_small_and_large_primes() {
    let mut random = Random(9);
    for oracle in [2, 3, 1_000_000_007, (1 << 61) - 1].map(Oracle::new) {
        for (q_len, b_len) in [47, 48, 49].into_iter().flat_map(|q| [(q, 32), (q, 300)]) {
            check_division::<u64>(oracle, &mut random, q_len, b_len);
        }
        for steps in [1022, 1024] {
            check_sequence(oracle, &mut random, 1, &vec![1; steps]);
        }
        for (len, count) in [(255, 300), (256, 300), (256, 2049)] {
            let (f, points) = (random.poly::<u64>(oracle, len), random.poly(oracle, count));
            let values = points.iter().map(|&x| oracle.evaluate(&f, x));
            assert!(
                values.eq(oracle.ring().evaluate_many(&f, &points).unwrap()),
                "{oracle:?}, {len}"
            );
        }
    }
}
