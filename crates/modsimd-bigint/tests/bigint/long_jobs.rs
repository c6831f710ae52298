//! Cofactors, inverses and trees of thousands of limbs, against `num-bigint`.

use crate::oracle::{on_every_level, random, runs};
use modsimd_bigint::{Entry, Integers, ProductTree};
use num_bigint::{BigInt, BigUint};

fn big(limbs: &[u64]) -> BigUint {
    BigUint::from_slice(bytemuck::cast_slice(limbs))
}

fn limbs(number: &BigUint) -> Vec<u64> {
    number.to_u64_digits()
}

/// `x` and `y` are coprime, and are multiplied by `gcd`.
fn check_cofactors(x: &BigUint, y: &BigUint, gcd: &BigUint) {
    let [a, b] = [x, y].map(|number| limbs(&(number * gcd)));
    let result = Integers::new().extended_gcd(&a, &b).unwrap();
    let signed = |c: Entry| BigInt::from(big(c.magnitude())) * if c.is_negative() { -1 } else { 1 };
    let [s, t]: [BigInt; 2] = result.cofactors().map(signed);
    let modulus = BigInt::from(y.clone());
    assert!(result.gcd() == limbs(gcd) && s.magnitude() * 2_u8 <= *y);
    assert!(&s * BigInt::from(x.clone()) + t * &modulus == 1.into());
    let inverse = limbs(((s + &modulus) % modulus).magnitude());
    for integers in on_every_level() {
        let is_same = integers.extended_gcd(&a, &b).unwrap() == result;
        assert!(is_same, "{integers:?}");
        let found = integers.inv_mod(&limbs(x), &limbs(y)).unwrap();
        assert!(found == inverse, "{integers:?}");
    }
    let error = Integers::new().inv_mod(&a, &b).unwrap_err().to_string();
    assert!(error.contains("inverse"), "{error}");
}

fn check_pairs(len: u32) {
    let power = |base: u8, exponent: u32| BigUint::from(base).pow(exponent);
    let (threes, fives) = (power(3, 40 * len), power(5, 27 * len));
    let gcd = big(&runs(len as usize / 4, 2)) + 2_u8;
    check_cofactors(&threes, &fives, &gcd);
    check_cofactors(&power(7, 5 * len), &power(2, 64 * len), &3_u8.into());
    // These are coprime as their exponents are, and their quotients are long and sparse.
    let [x, y] = [64 * len, 40 * len + 1].map(|bits| power(2, bits) - 1_u8);
    check_cofactors(&x, &y, &power(2, 70));
}

/// The moduli are powers of distinct primes, of uneven lengths and about `len` limbs in all.
fn check_tree(count: usize, len: usize) {
    let primes = (2_u32..).filter(|&n| (2..=n.isqrt()).all(|d| n % d != 0));
    let power = |(i, prime): (usize, u32)| {
        let bits = 1 + 32 * len * [1, 4, 0, 3, 2][i % 5] / count;
        BigUint::from(prime).pow((bits as f64 / f64::from(prime).log2()).ceil() as u32)
    };
    let moduli: Vec<_> = primes.take(count).enumerate().map(power).collect();
    let leaves: Vec<_> = moduli.iter().map(limbs).collect();
    let product: BigUint = moduli.iter().product();
    let long = big(&random(len + len / 2, 1));
    let any = (
        limbs(&long),
        moduli.iter().map(|m| limbs(&(&long % m))).collect(),
        limbs(&(&long % &product)),
    );
    let last = limbs(&(&product - 1_u8));
    let largest: Vec<_> = moduli.iter().map(|m| limbs(&(m - 1_u8))).collect();
    let cases = [any, (last.clone(), largest, last)];
    for integers in on_every_level() {
        let tree = ProductTree::from_moduli(&integers, &leaves).unwrap();
        assert!(tree.product() == limbs(&product), "{integers:?}");
        for (a, remainders, reduced) in &cases {
            assert!(tree.remainders(a).unwrap() == *remainders, "{integers:?}");
            let found = tree.chinese_remainder(remainders).unwrap();
            assert!(found == *reduced, "{integers:?}");
        }
    }
}

#[test]
fn long_cofactors_and_inverses() {
    check_pairs(2048);
}

#[test]
fn long_trees() {
    check_tree(5, 3100);
    check_tree(67, 1500);
}

#[test]
#[ignore = "slow"]
fn longer_cofactors_inverses_and_trees() {
    check_pairs(16_384);
    check_tree(2, 20_000);
    check_tree(1025, 20_000);
}
