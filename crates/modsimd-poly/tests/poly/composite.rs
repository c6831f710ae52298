//! Gcds and resultants where Euclid's algorithm meets zero divisors.

use modsimd_poly::{Coefficient, Error, ProductTree, Ring};

use crate::oracle::{Oracle, Random, at, trim};

/// Each modulus with a prime factor of it.
const MODULI: [(u128, u64); 8] = [
    (4, 2),
    (10, 5),
    (27, 3),
    (360, 2),
    (1 << 20, 2),
    (65_537 * 65_537 * 6, 65_537),
    (u64::MAX as u128, 3),
    (1 << 64, 2),
];

/// The coefficient of `x^power` in a subresultant, as a minor of Sylvester's matrix.
pub fn subresultant_term(oracle: Oracle, a: &[u64], b: &[u64], index: usize, power: usize) -> u64 {
    let [m, n] = [a.len() - 1, b.len() - 1];
    let row = |f: &[u64], shift: usize| -> Vec<u64> {
        let powers = (index + 1..m + n - index).rev().chain([power]);
        powers
            .map(|i| i.checked_sub(shift).map_or(0, |i| at(f, i)))
            .collect()
    };
    let of_a = (0..n - index).rev().map(|shift| row(a, shift));
    let of_b = (0..m - index).rev().map(|shift| row(b, shift));
    determinant(oracle, of_a.chain(of_b).collect())
}

/// Clears each column by Euclid's algorithm on its entries as integers, which needs no inverse.
fn determinant(oracle: Oracle, mut rows: Vec<Vec<u64>>) -> u64 {
    let negated = |x| oracle.mul_add(x, oracle.minus_one(), 0);
    let mut determinant = 1;
    for j in 0..rows.len() {
        for i in j + 1..rows.len() {
            while at(&rows[i], j) != 0 {
                let factor = negated(at(&rows[j], j) / rows[i][j]);
                rows[j] = oracle.add_scaled(&rows[j], &rows[i], factor);
                rows.swap(i, j);
                determinant = negated(determinant);
            }
        }
        determinant = oracle.mul_add(determinant, at(&rows[j], j), 0);
    }
    determinant
}

/// A polynomial of which about half the coefficients are multiples of `prime`.
fn with_zero_divisors<W: Coefficient>(
    oracle: Oracle,
    random: &mut Random,
    prime: u64,
    len: usize,
) -> Vec<W> {
    let mut f: Vec<W> = random.poly(oracle, len);
    for x in &mut f {
        let factor = [1, prime][random.below(2)];
        *x = oracle.mul_add(*x, W::from_u64(factor), W::ZERO);
    }
    trim(f)
}

#[test]
fn what_needs_no_inverse() {
    let ring = Ring::new(10_u32).unwrap();
    assert_eq!(ring.resultant(&[0, 1], &[2, 1]), Ok(2));
    for [a, b] in [[&[1][..], &[0, 2]], [&[2], &[5]], [&[0, 1], &[3, 2]]] {
        assert_eq!(ring.gcd(a, b), Ok(vec![1]));
        assert_eq!(ring.gcd(b, a), Ok(vec![1]));
    }
    let ring = Ring::new(4_u8).unwrap();
    assert_eq!(ring.gcd(&[1, 2], &[]), Ok(vec![1]));
    let tree = ProductTree::from_moduli(&ring, &[[1, 2, 1], [0, 0, 1]]).unwrap();
    assert_eq!(tree.chinese_remainder(&[[1], [0]]), Ok(vec![0, 0, 3, 2]));
    let tree = ProductTree::from_moduli(&ring, &[[0, 1], [2, 1]]).unwrap();
    let error = tree.chinese_remainder(&[[1], [0]]).unwrap_err();
    assert!(matches!(error, Error::ModuliNotCoprime { .. }));
}

#[test]
fn a_resultant_exists_for_every_modulus() {
    let mut random = Random(1);
    for (modulus, prime) in MODULI {
        let oracle = Oracle(modulus);
        for (m, n) in (1..8).flat_map(|m| (1..8).map(move |n| (m, n))) {
            let [a, b] = [m, n].map(|len| with_zero_divisors(oracle, &mut random, prime, len));
            let expected = if a.is_empty() || b.is_empty() {
                0
            } else {
                subresultant_term(oracle, &a, &b, 0, 0)
            };
            assert_eq!(
                oracle.ring().resultant(&a, &b),
                Ok(expected),
                "{a:?}, {b:?} mod {modulus}"
            );
        }
    }
}

/// Mixes a known pair by steps that can be undone, which keeps the set of its combinations.
fn check_gcd<W: Coefficient>(oracle: Oracle, random: &mut Random, prime: u64, steps: usize) {
    let ring = oracle.ring::<W>();
    let len = 1 + random.below(3);
    let mut gcd = random.poly::<W>(oracle, len);
    gcd.push(W::ONE);
    // The prime is no multiple of a monic polynomial with which it is not coprime.
    for second in [Vec::new(), vec![W::from_u64(prime)]] {
        let (mut a, mut b) = (gcd.clone(), second.clone());
        for _ in 0..steps {
            let quotient = with_zero_divisors(oracle, random, prime, 3);
            (a, b) = (oracle.add(&oracle.mul(&quotient, &a), &b), a);
        }
        for (a, b) in [(&a, &b), (&b, &a)] {
            if !second.is_empty() {
                match ring.gcd(a, b).unwrap_err() {
                    Error::LeadingNotInvertible { coefficient, .. } => {
                        let blamed = W::from_u64(coefficient);
                        assert!([a.last(), b.last()].contains(&Some(&blamed)));
                    }
                    Error::NoMonicGcd { factor, .. } => {
                        assert_eq!(oracle.0 % u128::from(factor), 0)
                    }
                    error => panic!("{error}"),
                }
                continue;
            }
            assert_eq!(ring.gcd(a, b).unwrap(), gcd, "{ring:?}");
            let (g, s, t) = ring.extended_gcd(a, b).unwrap();
            assert!(g == gcd && oracle.add(&oracle.mul(&s, a), &oracle.mul(&t, b)) == gcd);
            if steps > 1
                && b.last()
                    .is_some_and(|&lead| ring.modulus().inv(lead).is_ok())
            {
                assert!(s.len() <= (b.len() - g.len()).max(1));
            }
        }
    }
}

#[test]
fn a_monic_gcd_is_found_wherever_there_is_one() {
    let mut random = Random(2);
    for steps in [0, 1, 2, 3, 5, 9] {
        for (modulus, prime) in MODULI {
            check_gcd::<u64>(Oracle(modulus), &mut random, prime, steps);
        }
        check_gcd::<u8>(Oracle(256), &mut random, 2, steps);
    }
    check_gcd::<u32>(Oracle(3 * 3 * 1009), &mut random, 1009, 700);
}
