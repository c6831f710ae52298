//! The features `num-bigint` and `num-bigint-04`.

macro_rules! versions {
    ($($feature:literal: $version:ident),*) => {$(
        #[cfg(feature = $feature)]
        mod $version {
            use ::$version::{BigInt, BigUint};
            use modsimd_bigint::num_bigint::{mul, mul_matrices, square};

            fn values() -> Vec<BigInt> {
                let magnitudes = [0, 1, 41, 50_001].map(|exponent| BigInt::from(3).pow(exponent));
                let signed = magnitudes.iter().flat_map(|x| [x.clone(), -x]);
                signed.chain([BigInt::ZERO]).collect()
            }

            #[test]
            fn products_of_either_sign() {
                for a in &values() {
                    assert_eq!(square(a), a * a);
                    for b in &values() {
                        assert_eq!(mul(a, b), a * b);
                        let (a, b) = (a.magnitude(), b.magnitude());
                        assert_eq!(mul(a, b), a * b);
                    }
                }
            }

            #[test]
            fn matrices() {
                let a = values();
                let entry = |i: usize| (0..3).map(|k| &a[i / 3 * 3 + k] * &a[3 * k + i % 3]).sum();
                let expected: Vec<BigInt> = (0..9).map(entry).collect();
                assert_eq!(mul_matrices([3, 3, 3], &a, &a), Ok(expected));

                let b = [2u8, 3].map(BigUint::from);
                assert_eq!(mul_matrices([1, 2, 1], &b, &b), Ok(vec![13u8.into()]));
                assert!(mul_matrices([1, 2, 2], &b, &b).is_err());
            }
        }
    )*};
}

versions!("num-bigint": num_bigint, "num-bigint-04": num_bigint_04);
