//! The features `num-bigint` and `num-bigint-04`.

macro_rules! versions {
    ($($feature:literal: $version:ident),*) => {$(
        #[cfg(feature = $feature)]
        mod $version {
            use ::$version::{BigInt, BigUint};
            use modsimd_bigint::num_bigint::*;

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

            fn short_values() -> Vec<BigInt> {
                let magnitudes = [0, 1, 2, 6, 35, u128::MAX - 4, u128::MAX].map(BigInt::from);
                magnitudes.iter().flat_map(|x| [x.clone(), -x]).collect()
            }

            #[test]
            fn signs_are_those_of_num_bigint() {
                for a in &short_values() {
                    for exponent in 0..4 {
                        assert_eq!(pow(a, exponent.into()), Ok(a.pow(exponent)));
                    }
                    let root = (*a >= BigInt::ZERO).then(|| (a.sqrt(), a - a.sqrt().pow(2)));
                    assert_eq!(sqrt_rem(a).ok(), root);
                    for b in &short_values() {
                        let (g, s, t) = extended_gcd(a, b).unwrap();
                        assert!(g >= BigInt::ZERO && s * a + t * b == g);
                        assert_eq!(gcd(a, b).as_ref(), Ok(&g));
                        if *b == BigInt::ZERO {
                            assert!(div_rem(a, b).is_err() && Divisor::new(b).is_err());
                            assert!(inv_mod(a, b).is_err() && pow_mod(a, b, b).is_err());
                            continue;
                        }
                        assert!(a % &g == BigInt::ZERO && b % &g == BigInt::ZERO);
                        assert_eq!(div_rem(a, b), Ok((a / b, a % b)));
                        let divisor = Divisor::new(b).unwrap();
                        assert_eq!(divisor.div_rem(a), Ok((a / b, a % b)));
                        assert_eq!(divisor.rem(a), Ok(a % b));
                        assert_eq!(divisor.mul_mod(a, a), Ok(a * a % b));
                        assert_eq!(divisor.mul_mod(a, &BigInt::from(-9)), Ok(a * -9 % b));
                        // Modulo ±1, `modinv` may give ±1 where the reduced value is zero.
                        let inverse = a.modinv(b).map(|inverse| inverse % b);
                        assert_eq!(inv_mod(a, b).ok(), inverse, "{a} modulo {b}");
                        for exponent in &[0, 1, 2, 77].map(BigInt::from) {
                            assert_eq!(pow_mod(a, exponent, b), Ok(a.modpow(exponent, b)));
                        }
                    }
                }
                let [minus_one, seven] = [-1, 7].map(BigInt::from);
                let error = pow_mod(&seven, &minus_one, &seven).unwrap_err();
                assert_eq!(error.to_string(), "the exponent is negative");
            }

            #[test]
            fn text_is_that_of_num_bigint() {
                for a in &values() {
                    let text = a.to_str_radix(23);
                    assert_eq!(to_str_radix(a, 23).as_ref(), Ok(&text));
                    assert_eq!(from_str_radix(&text, 23).as_ref(), Ok(a));
                }
                let pieces = ["", "+", "-", "_", "0", "7", "B", "c"];
                for i in 0..8 * 8 * 8 * 8 {
                    let text: String = (0..4).map(|place| pieces[i >> (3 * place) & 7]).collect();
                    let bytes = text.as_bytes();
                    assert_eq!(from_str_radix(&text, 12).ok(), BigInt::parse_bytes(bytes, 12));
                    assert_eq!(from_str_radix(&text, 12).ok(), BigUint::parse_bytes(bytes, 12));
                }
                for (text, place) in [("-1_0__x", "byte 6 "), ("+_1", "byte 1 "), ("-1_-", "byte 3,")] {
                    let error = from_str_radix::<BigInt>(text, 10).unwrap_err();
                    assert!(error.to_string().contains(place), "{error}");
                }
            }

            #[test]
            fn trees() {
                let moduli = [7, 1, 11, 1 << 70].map(|modulus: i128| BigInt::from(modulus));
                let tree = ProductTree::from_moduli(&moduli).unwrap();
                let product = tree.product();
                assert_eq!(product, moduli.iter().product());
                for a in &short_values() {
                    let remainders = moduli.each_ref().map(|modulus| a % modulus);
                    assert_eq!(tree.remainders(a).unwrap(), remainders);
                    let least = (a % &product + &product) % &product;
                    assert_eq!(tree.chinese_remainder(&remainders), Ok(least));
                }
                assert!(tree.chinese_remainder(&short_values()).is_err());
                assert!(ProductTree::from_moduli(&[BigInt::from(-3)]).is_err());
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
