//! The `num-bigint` feature.

use modsimd_bigint::num_bigint::{BigInt, BigUint, mul, mul_matrices, square};

fn values() -> Vec<BigInt> {
    let magnitudes = [0, 1, 41, 50_001].map(|exponent| BigInt::from(3).pow(exponent));
    magnitudes
        .iter()
        .flat_map(|x| [x.clone(), -x])
        .chain([BigInt::ZERO])
        .collect()
}

#[test]
fn products_of_either_sign() {
    for a in &values() {
        assert_eq!(square(a), a * a);
        for b in &values() {
            assert_eq!(mul(a, b), a * b);
            assert_eq!(
                mul(a.magnitude(), b.magnitude()),
                a.magnitude() * b.magnitude()
            );
        }
    }
}

#[test]
fn matrices() {
    let a = values();
    let entry = |i: usize| (0..3).map(|k| &a[i / 3 * 3 + k] * &a[3 * k + i % 3]).sum();
    assert_eq!(
        mul_matrices([3, 3, 3], &a, &a).unwrap(),
        (0..9).map(entry).collect::<Vec<BigInt>>()
    );

    let b = [2u8, 3].map(BigUint::from);
    assert_eq!(
        mul_matrices([1, 2, 1], &b, &b).unwrap(),
        [BigUint::from(13u8)]
    );
    assert!(mul_matrices([1, 2, 2], &b, &b).is_err());
}
