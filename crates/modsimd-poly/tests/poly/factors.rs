//! Roots and factors, against sieves, closed forms and products of known factors.

use std::collections::{BTreeMap, BTreeSet};

use modsimd_poly::{Coefficient, Error, Karatsuba, Poly, Ring, Schoolbook};

use crate::oracle::{Oracle, P50, P64, Random};

type Factors<W> = Vec<(Vec<W>, usize)>;

/// `p - 1` is twice a prime, so no character has more than two values.
const SAFE_PRIME: u64 = 1_000_000_007;
/// `p - 1` is a multiple of `2^23`.
const TRANSFORM_PRIME: u64 = 998_244_353;
/// `p - 1` is a multiple of `2 · 9 · 25 · 7 · 11 · 13`.
const MERSENNE_PRIME: u64 = (1 << 61) - 1;

fn product<W: Coefficient>(oracle: Oracle, lead: W, factors: &[(Vec<W>, usize)]) -> Vec<W> {
    let repeated = factors.iter().flat_map(|(f, e)| std::iter::repeat_n(f, *e));
    repeated.fold(vec![lead], |product, f| oracle.mul(&product, f))
}

/// Checks all four operations on the product of distinct monic irreducible `factors`.
#[track_caller]
fn check<W: Coefficient>(ring: &Ring<W>, mut factors: Factors<W>) {
    let oracle = Oracle::new(ring.modulus().get().to_u64());
    let lead = oracle.minus_one();
    let f = product(oracle, lead, &factors);
    factors.sort_by_key(|(factor, _)| (factor.len(), factor.clone()));

    let lines = factors.iter().filter(|(factor, _)| factor.len() == 2);
    let root = |(line, e): &(Vec<W>, usize)| (oracle.mul_add(line[0], lead, W::ZERO), *e);
    let mut roots: Vec<_> = lines.map(root).collect();
    roots.sort();
    assert_eq!(ring.roots(&f), Ok(roots), "{ring:?}");

    let mut parts = BTreeMap::new();
    for (factor, multiplicity) in &factors {
        let part = parts.entry(*multiplicity).or_insert(vec![W::ONE]);
        *part = oracle.mul(part, factor);
    }
    let parts = parts.into_iter().map(|(e, part)| (part, e)).collect();
    assert_eq!(ring.factor_square_free(&f), Ok((lead, parts)), "{ring:?}");

    let is_irreducible = matches!(factors[..], [(_, 1)]);
    assert_eq!(ring.is_irreducible(&f), Ok(is_irreducible), "{ring:?}");
    assert_eq!(ring.factor(&f), Ok((lead, factors)), "{ring:?}");
}

fn once<W>(factors: impl IntoIterator<Item = Vec<W>>) -> Factors<W> {
    factors.into_iter().map(|factor| (factor, 1)).collect()
}

/// Every monic polynomial of degree 1 to `max_degree` with its factors, by trial division.
fn sieve(p: u8, max_degree: u32) -> Vec<Factors<u8>> {
    let oracle = Oracle(p.into());
    let p = u32::from(p);
    let mut irreducibles: Vec<Vec<u8>> = Vec::new();
    let mut all = Vec::new();
    for degree in 1..=max_degree {
        for index in p.pow(degree)..2 * p.pow(degree) {
            let f: Vec<u8> = (0..=degree).map(|i| (index / p.pow(i) % p) as u8).collect();
            let multiplicity = |g: &Vec<u8>| {
                let powers = std::iter::successors(Some(g.clone()), |h| Some(oracle.mul(h, g)));
                powers.take_while(|h| oracle.rem(&f, h).is_empty()).count()
            };
            let shorter = irreducibles.iter().take_while(|g| g.len() < f.len());
            let mut factors: Factors<u8> = shorter.map(|g| (g.clone(), multiplicity(g))).collect();
            factors.retain(|(_, e)| *e > 0);
            if factors.is_empty() {
                factors.push((f.clone(), 1));
                irreducibles.push(f);
            }
            all.push(factors);
        }
    }
    all
}

fn irreducibles(p: u8, max_degree: u32) -> Vec<Vec<u8>> {
    let single = |factors: Factors<u8>| match &factors[..] {
        [(f, 1)] => Some(f.clone()),
        _ => None,
    };
    sieve(p, max_degree)
        .into_iter()
        .filter_map(single)
        .collect()
}

/// `(x + shift)^degree - g`, for a primitive root `g`. It is irreducible if every prime factor of
/// the degree divides `p - 1`, and 4 divides `p - 1` if it divides the degree.
fn shifted_binomial<W: Coefficient>(p: u64, degree: usize, shift: u64) -> Vec<W> {
    let oracle = Oracle::new(p);
    let line = vec![W::from_u64(shift), W::ONE];
    let g = modsimd_core::primitive_root(p).unwrap();
    oracle.add(
        &product(oracle, W::ONE, &[(line, degree)]),
        &[W::from_u64(p - g)],
    )
}

fn lines<W: Coefficient>(constants: impl IntoIterator<Item = u64>) -> Factors<W> {
    once(constants.into_iter().map(|c| vec![W::from_u64(c), W::ONE]))
}

#[test]
fn every_short_polynomial_over_a_tiny_field() {
    for (p, max_degree) in [(2, 8), (3, 5), (5, 3), (7, 2)] {
        let ring = Ring::new(p).unwrap();
        check(&ring, vec![]);
        for factors in sieve(p, max_degree) {
            check(&ring, factors);
        }
    }
}

#[test]
fn many_factors_of_one_degree() {
    // These are x^256 - x, x^243 - x and x^125 - x, and then their factors of the highest degree.
    for (p, degree) in [(2, 8), (3, 5), (5, 3)] {
        let ring = Ring::new(p).unwrap();
        let mut factors = irreducibles(p, degree as u32);
        factors.retain(|f| degree % (f.len() - 1) == 0);
        check(&ring, once(factors.clone()));
        factors.retain(|f| f.len() > degree);
        check(&ring, once(factors));
    }
    for (p, degree, count) in [
        (SAFE_PRIME, 2, 40),
        (TRANSFORM_PRIME, 7, 12),
        (TRANSFORM_PRIME, 64, 3),
        (MERSENNE_PRIME, 3, 30),
        (MERSENNE_PRIME, 13, 4),
    ] {
        let factors = (0..count).map(|shift| shifted_binomial::<u64>(p, degree, shift));
        check(&Ring::new(p).unwrap(), once(factors));
    }
}

#[test]
fn factors_of_many_degrees() {
    let p = MERSENNE_PRIME;
    let of_degrees = |degrees: &[usize]| {
        let factors = degrees.iter().zip(1..);
        once(factors.map(|(&degree, shift)| shifted_binomial::<u64>(p, degree, shift)))
    };
    let ring = Ring::new(p).unwrap();
    check(
        &ring,
        of_degrees(&[1, 2, 3, 3, 5, 6, 7, 9, 10, 11, 13, 14, 15, 18]),
    );
    check(&ring, of_degrees(&[2, 41, 135, 143]));
    // The first three pass the first part of Rabin's test, since each degree divides their sum.
    for degrees in [
        &[15, 15][..],
        &[11, 11, 11],
        &[10, 10, 15, 15, 10],
        &[21, 22],
        &[30],
        &[61],
    ] {
        check(&ring, of_degrees(degrees));
    }
}

#[test]
fn multiplicities_that_the_prime_divides() {
    let mut random = Random(1);
    for p in [2, 3, 5] {
        let (ring, known) = (Ring::new(p).unwrap(), irreducibles(p, 3));
        let p = usize::from(p);
        let choices = [0, 1, 2, p - 1, p, p + 1, 2 * p, p * p, p * p + 1, p * p + p];
        for _ in 0..30 {
            let step = known.len() / 5;
            let with_multiplicity = |f: &Vec<u8>| (f.clone(), choices[random.below(10)]);
            let mut factors: Factors<u8> =
                known.iter().step_by(step).map(with_multiplicity).collect();
            factors.retain(|(_, e)| *e > 0);
            check(&ring, factors);
        }
        check(&ring, vec![(known[1].clone(), p.pow(4))]);
    }
    let ring = Ring::new(251_u8).unwrap();
    check(
        &ring,
        vec![
            (vec![0, 1], 251),
            (vec![1, 1], 250),
            (vec![2, 1], 251),
            (vec![3, 1], 252),
        ],
    );
}

#[test]
fn high_multiplicities_modulo_a_large_prime() {
    let quadratic = shifted_binomial::<u64>(P64, 2, 9);
    let factors = vec![
        (vec![0, 1], 3),
        (vec![5, 1], 3),
        (vec![7, 1], 200),
        (quadratic, 17),
    ];
    check(&Ring::new(P64).unwrap(), factors);
}

#[test]
fn every_element_of_a_small_field_is_a_root() {
    for p in [2, 3, 5, 7, 13, 47, 211, 251] {
        check(&Ring::new(p as u8).unwrap(), lines(0..p));
    }
    check(&Ring::new(257_u16).unwrap(), lines(0..257));
}

#[test]
fn polynomials_that_split() {
    let mut random = Random(2);
    for p in [65537, SAFE_PRIME, TRANSFORM_PRIME, P50, MERSENNE_PRIME, P64] {
        for count in [1, 2, 3, 4, 9, 70] {
            let constants: BTreeSet<u64> = (0..count).map(|_| random.word() % p).collect();
            check(&Ring::new(p).unwrap(), lines(constants));
        }
    }
    check(&Ring::new(TRANSFORM_PRIME as u32).unwrap(), lines(0..600));
    check(
        &Ring::new(SAFE_PRIME as u32).unwrap(),
        lines(SAFE_PRIME - 300..SAFE_PRIME),
    );
}

#[test]
fn sparse_polynomials() {
    // The factors of x^n - 1 have the sizes of the orbits of multiplying by p modulo n.
    for (p, n) in [
        (2, 255),
        (2, 233),
        (3, 200),
        (SAFE_PRIME, 105),
        (TRANSFORM_PRIME, 128),
    ] {
        let oracle = Oracle::new(p);
        let mut f = vec![0; n as usize + 1];
        (f[0], f[n as usize]) = (p as u32 - 1, 1);
        let (lead, factors) = oracle.ring().factor(&f).unwrap();
        assert_eq!(product(oracle, lead, &factors), f);
        let orbit = |i| std::iter::successors(Some(i), |j| Some(j * p % n)).take(n as usize);
        let orbits: BTreeSet<BTreeSet<u64>> = (0..n).map(|i| orbit(i).collect()).collect();
        let mut sizes: Vec<usize> = orbits.iter().map(BTreeSet::len).collect();
        sizes.sort();
        assert!(
            factors.iter().map(|(factor, _)| factor.len() - 1).eq(sizes),
            "{p}, {n}"
        );
    }
    // A primitive trinomial, and Artin and Schreier's x^p - x - 1.
    for (p, n) in [(2_u8, 127), (101, 101)] {
        let mut f = vec![0; n + 1];
        (f[0], f[1], f[n]) = (p - 1, p - 1, 1);
        check(&Ring::new(p).unwrap(), once([f]));
    }
    let mut monomial = vec![0; 100_001];
    monomial[100_000] = 5;
    assert_eq!(
        Ring::new(7_u8).unwrap().roots(&monomial),
        Ok(vec![(0, 100_000)])
    );
}

#[test]
fn every_level_and_multiplier_gives_the_same_factors() {
    let oracle = Oracle::new(TRANSFORM_PRIME);
    let binomials = [1, 1, 1, 2, 2, 7, 17, 28].into_iter().zip(0..);
    let factors =
        once(binomials.map(|(d, shift)| shifted_binomial::<u32>(TRANSFORM_PRIME, d, shift)));
    let own = oracle.ring().with_multiplier(Karatsuba::new(8, Schoolbook));
    for ring in oracle.rings().chain([own]) {
        check(&ring, factors.clone());
    }
}

#[test]
#[ignore = "slow"]
fn long_random_polynomials_are_the_products_of_their_factors() {
    for oracle in [2, 3, TRANSFORM_PRIME, SAFE_PRIME, P64].map(Oracle::new) {
        let ring = oracle.ring::<u64>();
        let f = Random(3).poly(oracle, 1100);
        let (lead, factors) = ring.factor(&f).unwrap();
        assert_eq!(product(oracle, lead, &factors), f);
        assert!(factors.iter().all(|(g, _)| ring.is_irreducible(g).unwrap()));
    }
}

#[test]
fn operands_may_be_unreduced_or_owned() {
    let ring = Ring::new(7_u32).unwrap();
    let f = [13, 7, 8, 14, 0];
    assert_eq!(ring.roots(&f), Ok(vec![(1, 1), (6, 1)]));
    let f = Poly::new(&ring, f);
    let factors = [[1, 1], [6, 1]].map(|line| (Poly::new(&ring, line), 1));
    assert_eq!(f.factor(), Ok((1, factors.to_vec())));
    assert_eq!(f.factor_square_free(), Ok((1, vec![(f.clone(), 1)])));
    assert_eq!(f.roots(), Ok(vec![(1, 1), (6, 1)]));
    assert_eq!(f.is_irreducible(), Ok(false));
}

fn errors(ring: &Ring<u64>, f: &[u64]) -> [Option<Error>; 4] {
    [
        ring.roots(f).err(),
        ring.factor(f).err(),
        ring.is_irreducible(f).err(),
        ring.factor_square_free(f).err(),
    ]
}

#[test]
fn a_composite_modulus_and_the_zero_polynomial_are_refused() {
    for composite in [1, 4, 561, (1 << 32) + 1, 1 << 64] {
        assert_eq!(Ring::new(5_u8).unwrap().is_irreducible(&[1, 1]), Ok(true));
        for error in errors(&Oracle(composite).ring(), &[1, 1]) {
            assert!(matches!(error, Some(Error::NotPrime { modulus, .. }) if modulus == composite));
        }
    }
    for zero in [&[][..], &[0, 7]] {
        let expected = [const { Some(Error::ZeroPolynomial) }; 4];
        assert_eq!(errors(&Ring::new(7).unwrap(), zero), expected);
    }
}
