//! Random moduli and operands, biased to the edges.

use quickcheck::{Arbitrary, Gen, QuickCheck};

use crate::oracle::Oracle;

#[derive(Clone, Debug)]
struct Case {
    oracle: Oracle,
    a: Vec<u64>,
    b: Vec<u64>,
}

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Self {
        let modulus = (u64::arbitrary(g) >> (u8::arbitrary(g) % 64)).max(1);
        let edges = [0, 1, modulus / 2, modulus - 1, modulus, u64::MAX];
        let mut poly = || {
            let edge = *g.choose(&edges).unwrap();
            let words = Vec::<u64>::arbitrary(g).into_iter();
            words.map(|x| if x % 3 == 0 { x } else { edge }).collect()
        };
        Self {
            oracle: Oracle::new(modulus),
            a: poly(),
            b: poly(),
        }
    }
}

fn check(property: fn(Case) -> bool) {
    let generator = Gen::from_size_and_seed(500, 1);
    QuickCheck::new()
        .rng(generator)
        .tests(100)
        .quickcheck(property);
}

#[test]
fn products_match_the_oracle() {
    check(|Case { oracle, a, b }| {
        let expected = oracle.mul(&a, &b);
        oracle
            .rings()
            .all(|ring| ring.mul(&a, &b).unwrap() == expected)
    });
}

#[test]
fn division_by_a_monic_polynomial_is_exact() {
    check(|Case { oracle, a, mut b }| {
        b.push(1);
        let Ok((q, r)) = oracle.ring().div_rem(&a, &b) else {
            return oracle.0 == 1;
        };
        r.len() < b.len() && oracle.add(&oracle.mul(&q, &b), &r) == oracle.add(&a, &[])
    });
}
