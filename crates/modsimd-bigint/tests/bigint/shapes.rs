//! Operands of a special shape take little work. It is counted in the limbs that a call reports to
//! its `Stop`, so no test depends on a clock.

use crate::oracle::random;
use modsimd_bigint::{Entry, Integers, ProductTree, mul};
use modsimd_simd::internal::Stop;
use std::cell::Cell;

thread_local! {
    static WORK: Cell<usize> = const { Cell::new(0) };
}

fn counting() -> Integers {
    Integers::new().with_stop(Stop::new(|limbs| {
        WORK.set(WORK.get() + limbs);
        false
    }))
}

#[track_caller]
fn within<T>(most: usize, call: impl FnOnce() -> Result<T, modsimd_bigint::Error>) -> T {
    WORK.set(0);
    let result = call().unwrap();
    assert!(WORK.get() <= most, "{} limbs of work", WORK.get());
    result
}

const N: usize = 2000;

/// `x · 2^(64 · zeros)`.
fn shifted(x: u64, zeros: usize) -> Vec<u64> {
    [vec![0; zeros], vec![x]].concat()
}

#[test]
fn factors_of_two_take_no_euclidean_steps() {
    let (integers, power) = (counting(), shifted(1, N));
    let mut odd = random(N, 1);
    odd[0] |= 1;
    assert_eq!(within(3 * N, || integers.gcd(&odd, &power)), [1]);
    let inverse = within(20 * N, || integers.inv_mod(&odd, &power));
    assert_eq!(
        Entry::new(false, &mul(&odd, &inverse)[..N]).magnitude(),
        [1]
    );
    let inverse = within(20 * N, || integers.inv_mod(&power, &odd));
    assert_eq!(
        integers.div_rem(&mul(&power, &inverse), &odd).unwrap().1,
        [1]
    );
    assert_eq!(
        within(40 * N, || integers.extended_gcd(&odd, &power)).gcd(),
        [1]
    );
}

#[test]
fn factors_of_two_take_no_long_products() {
    let integers = counting();
    assert_eq!(
        within(0, || integers.pow_mod(
            &[6],
            &[u64::MAX; 64],
            &shifted(1, 256)
        )),
        []
    );
    // Both 6 and 2^64 are 1 modulo 5.
    let power = within(5000, || {
        integers.pow_mod(&[6], &[u64::MAX; 64], &shifted(5, 256))
    });
    assert_eq!(power, shifted(1, 256));
    assert_eq!(
        within(0, || integers.sqrt_rem(&shifted(49, 2 * N))),
        (shifted(7, N), vec![])
    );
    assert_eq!(
        within(0, || integers.pow(&shifted(3, 1), 40)),
        shifted(3_u64.pow(40), 40)
    );
    let (a, divisor) = (random(2 * N, 2), shifted(1, N));
    let halves = within(2 * N, || integers.div_rem(&a, &divisor));
    assert_eq!(halves, (a[N..].to_vec(), a[..N].to_vec()));
}

#[test]
fn a_short_number_skips_the_upper_levels_of_a_tree() {
    let words = random(4 * N, 3);
    let tree = ProductTree::from_moduli(&counting(), words.as_chunks::<1>().0).unwrap();
    let remainders = within(5 * words.len(), || tree.remainders(&[5, 7]));
    for (remainder, &modulus) in remainders.iter().zip(&words) {
        assert_eq!(*remainder, [((7 << 64 | 5) % u128::from(modulus)) as u64]);
    }
}
