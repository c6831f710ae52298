//! Whole jobs, which gain from a second thread through their large products.

use modsimd_benches::{Comparison, Goal, input};
use modsimd_bigint as bigint;
use modsimd_poly::{ProductTree, QuotientRing, Ring};

use super::{ONE_THREAD, beside_one_thread, in_pool};

const PRIME: u32 = 998_244_353;

/// Prepares the operands of a size, and returns the call that is timed.
type Job = fn(usize) -> Box<dyn Fn() -> Vec<u64> + Sync>;

pub(super) fn all() -> impl Iterator<Item = Comparison> {
    let jobs: [(&str, &str, usize, Job); 12] = [
        ("div", "division of 2n limbs by n", 1 << 19, |n| {
            let (a, b) = (integer(2 * n, 1), integer(n, 2));
            Box::new(move || bigint::div_rem(&a, &b).unwrap().1)
        }),
        ("sqrt", "square root of 2n limbs", 1 << 19, |n| {
            let a = integer(2 * n, 1);
            Box::new(move || bigint::sqrt_rem(&a).unwrap().1)
        }),
        ("print", "n limbs to decimal", 1 << 19, |n| {
            let a = integer(n, 1);
            Box::new(move || vec![bigint::to_str_radix(&a, 10).unwrap().len() as u64])
        }),
        ("parse", "n limbs from decimal", 1 << 19, |n| {
            let text = bigint::to_str_radix(&integer(n, 1), 10).unwrap();
            Box::new(move || bigint::from_str_radix(&text, 10).unwrap())
        }),
        ("gcd", "GCD of two numbers of n limbs", 1 << 18, |n| {
            let (a, b) = (integer(n, 1), integer(n, 2));
            Box::new(move || bigint::gcd(&a, &b).unwrap())
        }),
        ("pow", "64-bit power modulo n limbs", 1 << 15, |n| {
            let (a, exponent, modulus) = (integer(n, 1), integer(1, 2), integer(n, 3));
            Box::new(move || bigint::pow_mod(&a, &exponent, &modulus).unwrap())
        }),
        ("log", "logarithm of a series to n terms", 1 << 21, |n| {
            let (ring, a) = (ring(), [vec![1], residues(n - 1)].concat());
            Box::new(move || last(&ring.log_series(&a, n).unwrap()))
        }),
        ("exp", "exponential of a series to n terms", 1 << 21, |n| {
            let (ring, a) = (ring(), [vec![0], residues(n - 1)].concat());
            Box::new(move || last(&ring.exp_series(&a, n).unwrap()))
        }),
        ("shortest", "minimal polynomial of degree n", 1 << 18, |n| {
            let (ring, terms) = (ring(), residues(2 * n));
            Box::new(move || last(&ring.shortest_recurrence(&terms).unwrap()[..1]))
        }),
        ("power", "modular power at degree n", 1 << 17, |n| {
            let quotient = QuotientRing::new(&ring(), &monic(n)).unwrap();
            let (a, exponent) = (residues(n / 2), integer(1, 2));
            Box::new(move || last(&quotient.pow(&a, &exponent).unwrap()))
        }),
        ("roots", "finding n distinct roots", 1 << 16, |n| {
            let tree = ProductTree::from_points(&ring(), &residues(n)).unwrap();
            let (ring, f) = (ring(), tree.product().to_vec());
            Box::new(move || vec![ring.roots(&f).unwrap().len() as u64])
        }),
        ("factors", "factorisation at degree n", 1 << 12, |n| {
            let (ring, f) = (ring(), monic(n));
            Box::new(move || vec![ring.factor(&f).unwrap().1.len() as u64])
        }),
    ];
    jobs.into_iter().map(|(name, subject, size, job)| {
        let ours = move |n, threads| in_pool(threads, job(n), Vec::clone);
        beside_one_thread(&format!("threads-jobs-{name}"), subject, ours)
            .sizes("n", [size])
            // A job whose products are too short to share must at least not lose.
            .goal(Goal::mean(&[ONE_THREAD], 0.97))
    })
}

fn integer(limbs: usize, seed: u64) -> Vec<u64> {
    input::integer(64 * limbs - 5, seed)
}

fn ring() -> Ring<u32> {
    Ring::new(PRIME).unwrap()
}

fn residues(len: usize) -> Vec<u32> {
    input::residues(len, PRIME, 1)
}

fn monic(degree: usize) -> Vec<u32> {
    [residues(degree), vec![1]].concat()
}

/// One coefficient, for the rows to agree on: a copy of all would be timed too.
fn last(coefficients: &[u32]) -> Vec<u64> {
    vec![coefficients[coefficients.len() - 1].into()]
}
