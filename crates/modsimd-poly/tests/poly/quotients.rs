//! Quotient rings, against schoolbook products and long division.

use modsimd_poly::{Coefficient, Error, Karatsuba, Poly, QuotientRing, Ring, Schoolbook};

use crate::oracle::{Oracle, P30, P50, P64, Random, trim};

/// Residues modulo a monic polynomial.
struct Residues<W> {
    oracle: Oracle,
    f: Vec<W>,
}

impl<W: Coefficient> Residues<W> {
    fn random(oracle: Oracle, random: &mut Random, degree: usize) -> Self {
        let mut f = random.poly(oracle, degree + 1);
        f[degree] = W::ONE;
        Self { oracle, f }
    }

    fn reduce(&self, a: &[W]) -> Vec<W> {
        self.oracle.rem(a, &self.f)
    }

    fn mul(&self, a: &[W], b: &[W]) -> Vec<W> {
        self.reduce(&self.oracle.mul(a, b))
    }

    fn pow(&self, a: &[W], exponent: &[u64]) -> Vec<W> {
        let bits = (0..64 * exponent.len()).rev();
        bits.fold(self.reduce(&[W::ONE]), |power, i| {
            let square = self.mul(&power, &power);
            if exponent[i / 64] >> (i % 64) & 1 == 1 {
                return self.mul(&square, a);
            }
            square
        })
    }

    fn compose(&self, f: &[W], g: &[W]) -> Vec<W> {
        let horner = |sum: Vec<W>, &c| self.oracle.add(&self.mul(&sum, g), &[c]);
        self.reduce(&f.iter().rev().fold(Vec::new(), horner))
    }
}

fn check_products<W: Coefficient>(ring: &Ring<W>, oracle: Oracle, degrees: &[usize]) {
    let mut random = Random(1);
    for &n in degrees {
        let residues = Residues::<W>::random(oracle, &mut random, n);
        let quotient = QuotientRing::new(ring, &residues.f).unwrap();
        let largest = vec![oracle.minus_one(); n];
        let [long, short, full] = [2 * n + 1, 5, n].map(|len| random.words::<W>(len));
        for (a, b) in [(&largest, &largest), (&long, &full), (&full, &short)] {
            assert_eq!(
                quotient.mul(a, b),
                Ok(residues.mul(a, b)),
                "{oracle:?}, {n}"
            );
        }
        for a in [&long, &long[1..], &[]] {
            assert_eq!(
                quotient.reduce(a),
                Ok(residues.reduce(a)),
                "{oracle:?}, {n}"
            );
        }
        let composition = residues.compose(&short, &full);
        assert_eq!(
            quotient.compose(&short, &full),
            Ok(composition),
            "{oracle:?}, {n}"
        );
    }
}

#[test]
fn products_are_remainders() {
    let short = [0, 1, 2, 3, 4, 5, 6, 8, 9, 16, 17, 33];
    for oracle in [2, 3, 10, 251, 256].map(Oracle) {
        check_products::<u8>(&oracle.ring(), oracle, &short);
    }
    for oracle in [3329, 1 << 16].map(Oracle) {
        check_products::<u16>(&oracle.ring(), oracle, &short);
    }
    for oracle in [P30, 1_000_000_007, u32::MAX.into()].map(Oracle::new) {
        check_products::<u32>(&oracle.ring(), oracle, &short);
    }
    for oracle in [3, P50.into(), P64.into(), 1 << 64].map(Oracle) {
        check_products::<u64>(&oracle.ring(), oracle, &short);
    }
}

#[test]
fn remainders_wrap_around_on_both_sides_of_a_power_of_two() {
    for oracle in [3, P30, 1_000_000_007].map(Oracle::new) {
        check_products::<u32>(&oracle.ring(), oracle, &[255, 256, 257]);
    }
    let oracle = Oracle::new(P64);
    for ring in oracle.rings::<u64>() {
        check_products(&ring, oracle, &[128]);
    }
    let own = oracle.ring().with_multiplier(Karatsuba::new(8, Schoolbook));
    check_products::<u64>(&own, oracle, &[32, 45]);
}

#[test]
fn sparse_polynomials_reduce_by_shifts() {
    let oracle = Oracle::new(P64);
    let mut random = Random(6);
    for degrees in [&[][..], &[0], &[0, 1], &[3, 50], &[0, 7, 8, 75], &[0, 99]] {
        let mut f = vec![0; 101];
        f[100] = 1;
        degrees.iter().for_each(|&i| f[i] = random.word() % P64);
        let quotient = QuotientRing::<u64>::new(&oracle.ring(), &f).unwrap();
        let residues = Residues { oracle, f };
        let [a, b, long] = [100, 100, 200].map(|len| random.words(len));
        assert_eq!(
            quotient.mul(&a, &b),
            Ok(residues.mul(&a, &b)),
            "{degrees:?}"
        );
        assert_eq!(quotient.reduce(&long), Ok(residues.reduce(&long)));
    }
}

#[test]
fn powers_take_exponents_of_any_length() {
    let mut random = Random(2);
    let long = random.words::<u64>(9);
    let exponents: [&[u64]; 9] = [
        &[],
        &[0, 0],
        &[1],
        &[2, 0],
        &[0b10_1101_1011],
        &[u64::MAX],
        &[0, 1],
        &long[..3],
        &long,
    ];
    for oracle in [2, 1000, P64].map(Oracle::new) {
        for n in [0, 1, 2, 9] {
            let residues = Residues::<u64>::random(oracle, &mut random, n);
            let quotient = QuotientRing::new(&oracle.ring(), &residues.f).unwrap();
            for a in [vec![], vec![0, 1], random.words(n + 2)] {
                for exponent in exponents {
                    let expected = Ok(residues.pow(&a, exponent));
                    assert_eq!(quotient.pow(&a, exponent), expected, "{n}, {exponent:?}");
                }
            }
        }
    }
}

#[test]
fn composition_is_horners_rule() {
    let mut random = Random(3);
    for oracle in [2, 12, P30, P64].map(Oracle::new) {
        for (n, len) in (0..30).map(|len| (7, len)).chain([(2, 9000), (40, 130)]) {
            let residues = Residues::<u64>::random(oracle, &mut random, n);
            let quotient = QuotientRing::new(&oracle.ring(), &residues.f).unwrap();
            let f = random.words(len);
            for g in [vec![], vec![5], random.words(n + 1)] {
                let expected = Ok(residues.compose(&f, &g));
                assert_eq!(quotient.compose(&f, &g), expected, "{oracle:?}, {n}, {len}");
            }
        }
    }
}

#[test]
fn a_long_composition_modulo_a_binomial_permutes_the_coefficients() {
    for oracle in [P30, P64].map(Oracle::new) {
        let n = 601;
        let mut f = vec![0; n + 1];
        (f[0], f[n]) = (oracle.minus_one(), 1);
        let quotient = QuotientRing::<u64>::new(&oracle.ring(), &f).unwrap();
        let a = Random(4).poly(oracle, n);
        let mut monomial = vec![0; 501];
        monomial[500] = 1;
        let mut expected = vec![0; n];
        (0..n).for_each(|i| expected[i * 500 % n] = a[i]);
        assert_eq!(quotient.compose(&a, &monomial), Ok(trim(expected)));
    }
}

#[test]
fn a_residue_times_its_inverse_is_one() {
    let oracle = Oracle::new(P64);
    let mut random = Random(5);
    for n in [0, 1, 2, 30] {
        let residues = Residues::<u64>::random(oracle, &mut random, n);
        let scaled = oracle.mul(&residues.f, &[77]);
        let quotient = QuotientRing::new(&oracle.ring(), &scaled).unwrap();
        assert_eq!(quotient.polynomial(), residues.f);
        let a = random.words(n + 3);
        let inverse = quotient.inv(&a).unwrap();
        assert_eq!(inverse, residues.reduce(&inverse));
        assert_eq!(residues.mul(&a, &inverse), residues.reduce(&[1]));
    }
}

#[test]
fn errors_name_their_cause() {
    let ring = Ring::new(10_u32).unwrap();
    let error = |f: &[u32]| QuotientRing::new(&ring, f).unwrap_err();
    assert_eq!(error(&[0, 20]), Error::DivisionByZero);
    let led_by_two = error(&[1, 2]);
    assert!(matches!(
        led_by_two,
        Error::LeadingNotInvertible { coefficient: 2, .. }
    ));

    let field = Ring::new(7_u32).unwrap();
    let f = Poly::new(&field, [6, 0, 1]);
    for (a, shared) in [(vec![1, 1], 1), (vec![], 2)] {
        let error = Poly::new(&field, a).inv_mod(&f).unwrap_err();
        assert!(matches!(error, Error::ResidueNotInvertible { degree, .. } if degree == shared));
    }
    let x = Poly::new(&field, [0, 1]);
    assert_eq!(x.pow_mod(&[3], &f), x.inv_mod(&f));
    assert_eq!(
        Poly::new(&ring, [1]).pow_mod(&[1], &f),
        Err(Error::ModulusMismatch)
    );
}
