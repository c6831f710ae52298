//! The named multipliers, and one from outside the crate.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use modsimd_poly::{
    Auto, Context, Error, Karatsuba, Kronecker, Matrix, MultiPrime, Multiplier, Part, Ring,
    Schoolbook, Scratch, Threshold, Transform,
};

use crate::matrices;
use crate::oracle::{Oracle, P30, P50, P64, Random};
use crate::products::{check_parts, edge_moduli};

fn check(oracle: Oracle, multiplier: impl Multiplier<u64> + 'static) {
    let ring = oracle.ring().with_multiplier(multiplier);
    check_parts(oracle, &ring, 10, 1);
    check_parts(oracle, &ring, 300, 2);

    let mut random = Random(3);
    let a = Matrix::from_fn(2, 3, |i, j| random.words(25 * (i + j)));
    let b = Matrix::from_fn(3, 2, |_, _| random.words(70));
    assert!(ring.mul_matrices(&a, &b).unwrap() == matrices::product(oracle, &a, &b));
    let prepared = ring.prepare(&b[(0, 0)], 50).unwrap();
    let expected = oracle.mul(&a[(1, 1)], &b[(0, 0)]);
    assert!(ring.mul_prepared(&a[(1, 1)], &prepared).unwrap() == expected);
}

#[test]
fn each_variant_and_a_stack() {
    for oracle in [1, 2, P30.into(), P50.into(), P64.into(), 1 << 64].map(Oracle) {
        check(oracle, Schoolbook);
        check(oracle, Karatsuba::default());
        check(oracle, Karatsuba::new(7, Schoolbook));
        check(oracle, Kronecker::new());
        check(oracle, MultiPrime);
        let middle = Karatsuba::new(20, Kronecker::new());
        check(
            oracle,
            Threshold::new(8, Schoolbook, Threshold::new(60, middle, Auto)),
        );
    }
    check(Oracle(10), Karatsuba::new(0, Schoolbook));
    for prime in [12_289, P30, 2_013_265_921, P50, 0xffff_ffff_0000_0001] {
        check(Oracle::new(prime), Transform);
    }
}

#[test]
fn the_transform_refuses_what_it_cannot_serve() {
    let cases = [
        (10, "not prime"),
        (1 << 64, "not prime"),
        (17, "does not divide"),
        (2, "does not divide"),
    ];
    for (modulus, words) in cases {
        let ring = Oracle(modulus).ring::<u64>().with_multiplier(Transform);
        let message = ring.mul(&[1; 9], &[1; 9]).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn kronecker_slots_hold_saturated_sums() {
    for oracle in edge_moduli::<u64>() {
        let ring = oracle.ring().with_multiplier(Kronecker::new());
        for len in [1, 2, 3, 16, 17] {
            let a = vec![oracle.minus_one::<u64>(); len];
            assert_eq!(ring.square(&a).unwrap(), oracle.mul(&a, &a));
        }
    }
}

#[test]
fn kronecker_over_the_callers_integers() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let kronecker = Kronecker::over(move |out, a, b| {
        assert!(a.len() >= b.len() && out.len() == a.len() + b.len());
        counter.fetch_add(1, Relaxed);
        for (i, &x) in a.iter().enumerate() {
            let mut carry = 0;
            for (j, &y) in b.iter().enumerate() {
                (out[i + j], carry) = x.carrying_mul_add(y, out[i + j], carry);
            }
            out[i + b.len()] = carry;
        }
    });
    check(Oracle::new(P50), kronecker);
    assert!(calls.load(Relaxed) > 0);
}

/// Writes only the one required method.
#[derive(Default)]
struct Counting(AtomicUsize);

impl Multiplier<u32> for Counting {
    fn mul_into(
        &self,
        out: &mut [u32],
        a: &[u32],
        b: &[u32],
        context: &mut Context<u32>,
    ) -> Result<(), Error> {
        assert!(!a.is_empty() && !b.is_empty() && out.len() == a.len() + b.len() - 1);
        assert!(a.iter().chain(b).all(|&x| x < context.modulus().get()));
        self.0.fetch_add(1, Relaxed);
        Auto.mul_into(out, a, b, context)
    }
}

#[test]
fn every_algorithm_uses_the_rings_multiplier() {
    let counting = Arc::new(Counting::default());
    let plain = Ring::new(P30 as u32).unwrap();
    let counted = plain.clone().with_multiplier(Arc::clone(&counting));
    let mut random = Random(4);
    let (a, b) = (random.words(3000), random.words(2100));
    let points: Vec<u32> = (0..2100).collect();

    type Run<'a> = &'a dyn Fn(&Ring<u32>) -> Vec<u32>;
    let algorithms: [(&str, Run); 7] = [
        ("series", &|ring| ring.inv_series(&a, 300).unwrap()),
        ("division", &|ring| ring.div_rem(&a, &b).unwrap().1),
        // Operands of equal length, so that no long first quotient calls the multiplier instead.
        ("gcd", &|ring| ring.gcd(&a[..2100], &b).unwrap()),
        ("resultant", &|ring| {
            vec![ring.resultant(&a[..2100], &b).unwrap()]
        }),
        ("evaluation", &|ring| ring.evaluate_many(&a, &b).unwrap()),
        ("interpolation", &|ring| {
            ring.interpolate(&points, &b).unwrap()
        }),
        ("composition", &|ring| {
            ring.compose(&a[..20], &b[..20]).unwrap()
        }),
    ];
    for (name, run) in algorithms {
        assert!(run(&counted) == run(&plain), "{name}");
        assert!(counting.0.swap(0, Relaxed) > 0, "{name}");
    }
}

struct Failing;

impl Multiplier<u32> for Failing {
    fn mul_into(
        &self,
        out: &mut [u32],
        _: &[u32],
        _: &[u32],
        _: &mut Context<u32>,
    ) -> Result<(), Error> {
        out.fill(0);
        Err(Error::multiplier("out of order"))
    }
}

#[test]
fn a_multipliers_error_reaches_the_caller() {
    let ring = Ring::new(7).unwrap().with_multiplier(Failing);
    let error = ring.div_rem(&[1; 200], &[1; 100]).unwrap_err();
    assert_eq!(error.to_string(), "the multiplier failed: out of order");
}

#[test]
fn a_multiplier_that_fails_leaves_the_output_as_it_was() {
    let failing: [Box<dyn Multiplier<u32>>; 3] = [
        Box::new(Failing),
        Box::new(Transform),
        Box::new(Karatsuba::new(2, Transform)),
    ];
    for multiplier in failing {
        let (ring, scratch) = (
            Ring::new(10).unwrap().with_multiplier(multiplier),
            &mut Scratch::new(),
        );
        let mut out = [9; 8];
        assert!(
            ring.mul_into(&mut out[..5], &[1; 4], &[1; 2], scratch)
                .is_err()
        );
        assert!(
            ring.mul_part_into(&mut out, Part::From(0), &[1; 4], &[1; 2], scratch)
                .is_err()
        );
        assert_eq!(out, [9; 8]);

        let before = Matrix::from_fn(1, 2, |_, j| vec![9; 1 + 2000 * j]);
        let (mut out, a) = (before.clone(), Matrix::from_fn(2, 2, |_, _| vec![1; 500]));
        assert!(ring.mul_matrices_into(&mut out, &a, &a, scratch).is_err());
        assert_eq!(out, before);
    }
}
