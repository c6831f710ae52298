//! Division, roots, text, gcd, powers and trees through the public interface: edges, errors, and
//! lengths past the real crossovers. The tests inside the crate reach the rare steps.

use crate::oracle::{on_every_level, random, runs};
use modsimd_bigint::{
    Divisor, Entry, Error, Integers, MAX_LEN, ProductTree, div_rem, from_str_radix, gcd, pow,
    pow_mod, sqrt_rem, to_str_radix,
};
use num_bigint::BigUint;

fn big(limbs: &[u64]) -> BigUint {
    BigUint::from_slice(bytemuck::cast_slice(limbs))
}

fn message<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn zeros_and_ones() {
    let integers = Integers::new();
    assert_eq!(div_rem(&[], &[3, 0]), Ok((vec![], vec![])));
    assert_eq!(div_rem(&[2, 0, 0], &[0, 1]), Ok((vec![], vec![2])));
    assert_eq!(div_rem(&[0, 6, 0], &[0, 3, 0]), Ok((vec![2], vec![])));
    assert_eq!(sqrt_rem(&[0, 0]), Ok((vec![], vec![])));
    assert_eq!(sqrt_rem(&[3, 0]), Ok((vec![1], vec![2])));
    assert_eq!(gcd(&[0], &[]), Ok(vec![]));
    assert_eq!(gcd(&[0], &[0, 4, 0]), Ok(vec![0, 4]));
    assert_eq!(pow(&[0], 0), Ok(vec![1]));
    assert_eq!(pow(&[0], u64::MAX), Ok(vec![]));
    assert_eq!(pow(&[1, 0], u64::MAX), Ok(vec![1]));
    assert_eq!(pow_mod(&[], &[0], &[2]), Ok(vec![1]));
    assert_eq!(pow_mod(&[], &[0], &[1, 0]), Ok(vec![]));
    assert_eq!(pow_mod(&[5], &[3], &[1]), Ok(vec![]));
    assert_eq!(pow_mod(&[2], &[200], &[0, 0, 1]), Ok(vec![]));
    assert_eq!(integers.inv_mod(&[], &[1]), Ok(vec![]));
    assert!(matches!(
        integers.inv_mod(&[0], &[7]),
        Err(Error::NotInvertible { .. })
    ));
    for radix in [2, 10, 36] {
        assert_eq!(to_str_radix(&[0, 0], radix).unwrap(), "0");
        assert_eq!(from_str_radix("000", radix), Ok(vec![]));
    }
    for (a, b, g, s, t) in [
        (0, 0, 0, 0, 0),
        (5, 0, 5, 1, 0),
        (0, 5, 5, 0, 1),
        (5, 5, 5, 0, 1),
    ] {
        let result = integers.extended_gcd(&[a], &[b]).unwrap();
        assert_eq!(result.gcd(), Entry::new(false, &[g]).magnitude());
        assert_eq!(
            result.cofactors(),
            [Entry::new(false, &[s]), Entry::new(false, &[t])]
        );
    }
}

#[test]
fn errors_name_their_cause() {
    let integers = Integers::new();
    assert_eq!(message(div_rem(&[1], &[0, 0])), "the divisor is zero");
    assert_eq!(message(Divisor::new(&integers, &[])), "the divisor is zero");
    assert_eq!(message(pow_mod(&[1], &[], &[0])), "the modulus is zero");
    assert_eq!(message(integers.inv_mod(&[1], &[])), "the modulus is zero");
    assert_eq!(
        message(ProductTree::from_moduli(&integers, &[[3], [0]])),
        "a modulus is zero, at position 1"
    );

    let tree = ProductTree::from_moduli(&integers, &[[5], [6], [7], [9]]).unwrap();
    let pair = ProductTree::from_moduli(&integers, &[[90], [135]]).unwrap();
    for (result, positions) in [
        (tree.chinese_remainder(&[[0]; 4]), "1 and 3"),
        (pair.chinese_remainder(&[[0]; 2]), "0 and 1"),
    ] {
        let cause =
            "have a common factor, but the Chinese remainder theorem needs pairwise coprime moduli";
        assert_eq!(
            message(result),
            format!("the moduli at positions {positions} {cause}")
        );
    }
    assert_eq!(
        message(tree.chinese_remainder(&[[0]; 3])),
        "the slice of remainders has length 3, but must have length 4"
    );

    for radix in [0, 1, 37, u32::MAX] {
        let expected = format!("the radix is {radix}, but must be from 2 to 36");
        assert_eq!(message(to_str_radix(&[], radix)), expected);
        assert_eq!(message(from_str_radix("", radix)), expected);
    }
    for (text, expected) in [
        ("", "the text has no digits"),
        (
            "-1",
            "the text has a sign at byte 0, where only a digit may stand",
        ),
        (
            "1+",
            "the text has a sign at byte 1, where only a digit may stand",
        ),
        ("001_0", "'_' at byte 3 is not a digit in radix 10"),
        ("12٣x", "'٣' at byte 2 is not a digit in radix 10"),
        (
            &("1".repeat(5000) + "x2"),
            "'x' at byte 5000 is not a digit in radix 10",
        ),
        (
            "\u{feff}1",
            "'\\u{feff}' at byte 0 is not a digit in radix 10",
        ),
        ("1\n", "'\\n' at byte 1 is not a digit in radix 10"),
    ] {
        assert_eq!(message(from_str_radix(text, 10)), expected);
    }
}

#[test]
fn a_character_is_a_digit_as_for_the_standard_library() {
    for radix in 2..=36 {
        for character in '\0'..='ÿ' {
            let expected = character
                .to_digit(radix)
                .map(|digit| vec![(radix + digit).into()]);
            assert_eq!(
                from_str_radix(&format!("1{character}"), radix).ok(),
                expected
            );
        }
    }
}

#[test]
fn a_power_past_the_limit_is_refused() {
    let bits = 64 * MAX_LEN as u64;
    for (base, exponent) in [([2, 0], bits), ([3, 0], bits / 3 * 2), ([0, 1], u64::MAX)] {
        assert!(matches!(pow(&base, exponent), Err(Error::TooLong { .. })));
    }
}

#[test]
fn short_results_hold_little_memory() {
    let long = random(3000, 2);
    let next = (big(&long) + 5_u8).to_u64_digits();
    let square = modsimd_bigint::square(&long);
    let (quotient, remainder) = div_rem(&next, &long).unwrap();
    let results = [
        quotient,
        remainder,
        div_rem(&long, &[7]).unwrap().1,
        sqrt_rem(&square).unwrap().1,
        gcd(&long, &next).unwrap(),
        pow_mod(&[2], &[10], &long).unwrap(),
        Integers::new().inv_mod(&[1], &long).unwrap(),
        from_str_radix(&("0".repeat(50_000) + "1"), 10).unwrap(),
        Divisor::new(&Integers::new(), &long)
            .unwrap()
            .rem(&next)
            .unwrap(),
    ];
    for (i, result) in results.iter().enumerate() {
        assert!(result.len() <= 1 && result.capacity() <= 20, "result {i}");
    }
}

/// Each result is built first, or comes from `num-bigint`.
fn check_long_operands(len: usize) {
    let (x, y) = (big(&random(len, 3)), big(&runs(len - 2, 4)) + 1_u8);
    let limbs = BigUint::to_u64_digits;
    let dividend = limbs(&(&x * &y + &y - 1_u8));
    let square = limbs(&(&x * (&x + 2_u8)));
    let text = x.to_string();
    let coprime = [2_u8, 3].map(|base| BigUint::from(base).pow(40 * len as u32) * &y);
    let modulus = big(&random(len / 4, 5));
    let power = limbs(&x.modpow(&11_u8.into(), &modulus));
    for integers in on_every_level() {
        let expected = Ok((limbs(&x), limbs(&(&y - 1_u8))));
        assert!(integers.div_rem(&dividend, &limbs(&y)) == expected);
        let divisor = Divisor::new(&integers, &limbs(&y)).unwrap();
        assert!(divisor.div_rem(&dividend) == expected);
        assert!(integers.sqrt_rem(&square) == Ok((limbs(&x), limbs(&(&x * 2_u8)))));
        assert!(integers.to_str_radix(&limbs(&x), 10).as_ref() == Ok(&text));
        assert!(integers.from_str_radix(&text, 10) == Ok(limbs(&x)));
        assert!(integers.gcd(&limbs(&coprime[0]), &limbs(&coprime[1])) == Ok(limbs(&y)));
        let ours = integers.pow_mod(&limbs(&x), &[11], &limbs(&modulus));
        assert!(ours.as_ref() == Ok(&power));
    }
}

#[test]
fn operands_of_two_thousand_limbs() {
    check_long_operands(2049);
}

#[test]
#[ignore = "slow"]
fn operands_past_every_crossover() {
    [4096, 6000, 16_385]
        .into_iter()
        .for_each(check_long_operands);
}
