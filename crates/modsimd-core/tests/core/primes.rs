//! Primality, primitive roots and the prime search.

use modsimd_core::{Error, is_prime, primitive_root, root_of_unity, transform_primes};

use crate::oracle;

fn by_trial_division(n: u64) -> bool {
    n > 1 && (2..=n.isqrt()).all(|d| !n.is_multiple_of(d))
}

fn order(x: u64, p: u64) -> u64 {
    let powers = std::iter::successors(Some(x % p), |&power| Some(power * x % p));
    1 + powers.take_while(|&power| power != 1).count() as u64
}

#[test]
fn primality_agrees_with_trial_division() {
    for n in (0..20_000).chain(4_759_123_000..4_759_123_300) {
        assert_eq!(is_prime(n), by_trial_division(n), "{n}");
    }
}

#[test]
fn strong_pseudoprimes_are_composite() {
    let products = [
        641 * 6_700_417,
        151 * 751 * 28_351,
        48_781 * 97_561,
        10_670_053 * 32_010_157,
        149_491 * 747_451 * 34_233_211,
        4_294_967_291 * 4_294_967_291,
        u64::MAX,
    ];
    assert!(products.into_iter().all(|n| !is_prime(n)));
    assert!(
        [(1 << 61) - 1, 0xffff_ffff_0000_0001, u64::MAX - 58]
            .into_iter()
            .all(is_prime)
    );
    assert!((u64::MAX - 57..=u64::MAX).all(|n| !is_prime(n)));
}

#[test]
fn primitive_roots_are_the_least_generators() {
    for p in (2..2000).filter(|&p| by_trial_division(p)) {
        assert_eq!(
            primitive_root(p).ok(),
            (1..p).find(|&x| order(x, p) == p - 1),
            "{p}"
        );
    }
    let known = [
        (469_762_049, 3),
        (985_661_441, 3),
        (943_718_401, 7),
        (1_108_307_720_798_209, 11),
        (0xffff_ffff_0000_0001, 7),
        ((1 << 61) - 1, 37),
        (u64::MAX - 58, 2),
    ];
    for (p, root) in known {
        assert_eq!(primitive_root(p), Ok(root));
    }
    for n in [0, 1, 10, (1 << 32) + 1] {
        assert!(matches!(primitive_root(n), Err(Error::NotPrime { modulus, .. }) if modulus == n));
    }
}

#[test]
fn roots_of_unity_have_the_order_asked_for() {
    for wanted in 0..700 {
        match root_of_unity(wanted, 641) {
            Ok(root) => assert_eq!(order(root, 641), wanted),
            Err(error) => {
                assert!(wanted == 0 || 640 % wanted != 0);
                assert!(
                    matches!(error, Error::NoRootOfUnity { order, prime: 641, .. } if order == wanted)
                );
            }
        }
    }
    let p = 1_108_307_720_798_209;
    let root = root_of_unity(1 << 44, p as u64).unwrap().into();
    assert_eq!((0..43).fold(root, |x, _| oracle::mul(x, x, p)), p - 1);
}

#[test]
fn the_search_finds_every_transform_prime() {
    for (log_len, limit) in [
        (0, 50),
        (1, 2),
        (4, 17),
        (4, 16),
        (8, 12_289),
        (3, 0),
        (70, 99),
    ] {
        let fits = |p: u64| (p - 1).trailing_zeros() >= log_len;
        let expected = (0..=limit)
            .rev()
            .filter(|&p| by_trial_division(p) && fits(p));
        assert!(
            transform_primes(log_len, limit).eq(expected),
            "2^{log_len}, {limit}"
        );
    }
    assert_eq!(
        transform_primes(32, u64::MAX).next(),
        Some(0xffff_ffff_0000_0001)
    );
    assert_eq!(transform_primes(16, u64::MAX).next_back(), Some(65_537));
}
