//! Every long operation polls its `Stop` from start to end, and gives up at once when told to.

use crate::oracle::random;
use modsimd_bigint::{Divisor, Entry, Error, Integers, MatrixAlgorithm, ProductTree};
use modsimd_simd::internal::Stop;
use std::cell::Cell;

thread_local! {
    /// The polls so far, and the one that is answered with true.
    static POLLS: Cell<(usize, usize)> = const { Cell::new((0, usize::MAX)) };
}

fn stoppable() -> Integers {
    Integers::new().with_stop(Stop::new(|_| {
        let (polls, last) = POLLS.get();
        POLLS.set((polls + 1, last));
        polls + 1 == last
    }))
}

/// Checks that `call` polls at least `least` times, and ends at its first, middle or last poll.
#[track_caller]
fn check<T>(least: usize, call: impl Fn() -> Result<T, Error>) {
    let stopped_at = |last| {
        POLLS.set((0, last));
        (call().err(), POLLS.replace((0, usize::MAX)).0)
    };
    // The first call may fill a cache.
    stopped_at(usize::MAX);
    let (error, polls) = stopped_at(usize::MAX);
    assert!(
        error.is_none() && polls >= least,
        "{error:?}, {polls} polls"
    );
    for last in [1, polls.div_ceil(2), polls] {
        assert_eq!(stopped_at(last), (Some(Error::Stopped), last));
    }
}

#[test]
fn division_roots_and_radix_conversion() {
    let (integers, a) = (stoppable(), random(8000, 1));
    check(1, || integers.div_rem(&a, &[7]));
    check(5, || integers.div_rem(&a, &a[..60]));
    check(5, || integers.div_rem(&a, &a[..4000]));
    let divisor = Divisor::new(&integers, &a[..2000]).unwrap();
    check(5, || divisor.div_rem(&a));
    check(5, || integers.sqrt_rem(&a));
    check(20, || integers.to_str_radix(&a, 10));
    check(20, || integers.from_str_radix(&"7".repeat(150_000), 10));
}

#[test]
fn gcds_and_inverses() {
    // The shorter pair takes only Lehmer's steps.
    for (len, least) in [(150, 5), (3000, 100)] {
        let (integers, a) = (stoppable(), random(len, 2));
        let power = modsimd_bigint::pow(&[(1 << 61) - 1], len as u64).unwrap();
        check(least, || integers.gcd(&a, &power));
        check(least, || integers.extended_gcd(&a, &power));
        check(least, || integers.inv_mod(&a, &power));
    }
}

#[test]
fn powers() {
    let integers = stoppable();
    check(4, || integers.pow(&[3], 1 << 20));
    for (len, low_limb) in [(1, 7), (4, 7), (4, 6), (200, 7)] {
        let mut modulus = random(len, 3);
        modulus[0] = low_limb;
        let exponent = vec![9; 400 / len];
        check(20, || integers.pow_mod(&[5], &exponent, &modulus));
    }
}

#[test]
fn trees() {
    let primes = (1 << 62..).filter(|&n| modsimd_core::is_prime(n));
    let moduli: Vec<_> = primes.take(2000).map(|prime| [prime]).collect();
    let build = || ProductTree::from_moduli(&stoppable(), &moduli);
    check(10, build);
    let tree = build().unwrap();
    check(10, || tree.remainders(&random(2000, 4)));
    check(1, || tree.remainders(&random(2, 4)));
    check(10, || tree.chinese_remainder(&moduli));
}

#[test]
fn matrices() {
    let limbs = random(36 * 20, 5);
    let a: Vec<_> = limbs.chunks(20).map(|x| Entry::new(false, x)).collect();
    for (algorithm, least) in [
        (MatrixAlgorithm::Direct, 216),
        (MatrixAlgorithm::Multimodular, 50),
        (MatrixAlgorithm::Transform, 1),
    ] {
        let integers = stoppable().with_matrix_algorithm(algorithm);
        check(least, || integers.mul_matrices([6; 3], &a, &a));
    }
}
