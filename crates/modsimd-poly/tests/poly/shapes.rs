//! Trivial and lopsided operands cost no more products than their size calls for.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use modsimd_poly::{Auto, Context, Error, Multiplier, Poly, ProductTree, Ring};

use crate::oracle::{Oracle, P30, Random};

/// Sums the lengths of all products.
#[derive(Clone, Debug, Default)]
struct Counter(Arc<AtomicUsize>);

impl Multiplier<u32> for Counter {
    fn mul_into(
        &self,
        out: &mut [u32],
        a: &[u32],
        b: &[u32],
        context: &mut Context<u32>,
    ) -> Result<(), Error> {
        self.0.fetch_add(out.len(), Ordering::Relaxed);
        Auto.mul_into(out, a, b, context)
    }
}

impl Counter {
    fn ring(&self) -> Ring<u32> {
        Oracle::new(P30).ring().with_multiplier(self.clone())
    }

    fn cost<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> usize {
        self.0.store(0, Ordering::Relaxed);
        work().unwrap();
        self.0.load(Ordering::Relaxed)
    }
}

fn poly(seed: u64, len: usize) -> Vec<u32> {
    Random(seed).poly(Oracle::new(P30), len)
}

#[test]
fn trivial_operands_take_no_product() {
    let counter = Counter::default();
    let (ring, f) = (counter.ring(), poly(1, 2000));
    let mut monomial = vec![0; 500];
    monomial.push(3);
    assert!(counter.cost(|| ring.div_rem(&f, &f[..500])) > 0);
    assert_eq!(counter.cost(|| ring.div_rem(&f, &[3])), 0);
    assert_eq!(counter.cost(|| ring.div_rem(&f, &monomial)), 0);
    assert_eq!(counter.cost(|| ring.inv_series(&[3, 0], 2000)), 0);
    assert_eq!(counter.cost(|| ring.gcd(&f, &[3])), 0);
    assert_eq!(counter.cost(|| ring.resultant(&[3], &f)), 0);
    for g in [&[][..], &[3], &[0, 3], &[0, 0, 1]] {
        assert_eq!(counter.cost(|| ring.compose(&f, g)), 0);
    }
}

#[test]
fn a_sum_in_place_keeps_its_memory() {
    let ring = Oracle::new(P30).ring();
    let (mut f, one) = (Poly::new(&ring, poly(1, 2000)), Poly::new(&ring, [1]));
    let (address, constant) = (f.coefficients().as_ptr(), f.coefficients()[0]);
    f += &one;
    assert_eq!(f.coefficients().as_ptr(), address);
    let mut f = f + &one;
    f -= one;
    assert_eq!(f.coefficients().as_ptr(), address);
    assert_eq!(f.coefficients()[0], constant + 1);
}

#[test]
fn a_tree_keeps_its_inverses() {
    let counter = Counter::default();
    let tree = ProductTree::from_moduli(&counter.ring(), &[poly(1, 600), poly(2, 600)]).unwrap();
    let combine = || tree.chinese_remainder(&[poly(3, 599), poly(4, 599)]);
    let first = counter.cost(combine);
    assert!(3 * counter.cost(combine) < first);
}

#[test]
fn a_short_polynomial_skips_the_top_of_a_tree() {
    let counter = Counter::default();
    let (ring, oracle) = (counter.ring(), Oracle::new(P30));
    let points = poly(1, 4096);
    let tree = ProductTree::from_points(&ring, &points).unwrap();
    assert_eq!(counter.cost(|| tree.evaluate(&poly(2, 10))), 0);
    let f = poly(2, 300);
    assert!(counter.cost(|| tree.evaluate(&f)) < counter.cost(|| ring.evaluate_many(&f, &points)));
    assert_eq!(tree.evaluate(&f), ring.evaluate_many(&f, &points));

    let moduli: Vec<_> = (0..40).map(|seed| poly(seed, 30)).collect();
    let tree = ProductTree::from_moduli(&ring, &moduli).unwrap();
    assert_eq!(counter.cost(|| tree.remainders(&f[..10])), 0);
    for f in [&f[..10], &f[..40]] {
        let expected = moduli.iter().map(|modulus| oracle.rem(f, modulus));
        assert!(expected.eq(tree.remainders(f).unwrap()));
    }
}
