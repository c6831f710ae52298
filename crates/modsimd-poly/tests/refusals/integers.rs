//! The calls of `modsimd-bigint`.

use modsimd_bigint::{
    Algorithm, Divisor, Entry, Integers, MatrixAlgorithm, ProductTree, Scratch, div_rem,
    from_str_radix, gcd, pow, pow_mod, sqrt_rem, to_str_radix,
};

use crate::{changes, returns, words};

#[test]
fn products() {
    let [a, b] = [1, 2].map(|seed| words::<u64>(700, seed));
    for algorithm in [
        Algorithm::Auto,
        Algorithm::Karatsuba { from: 30 },
        Algorithm::Transform,
    ] {
        let integers = Integers::new().with_algorithm(algorithm);
        returns(|| integers.mul(&a, &b));
        returns(|| integers.square(&a));
        returns(|| integers.mul_prepared(&a, &integers.prepare(&b, a.len())?));
        let (prepared, out) = (integers.prepare(&b, a.len()).unwrap(), vec![9; 1400]);
        returns(|| integers.mul_prepared(&a, &prepared));
        changes(&out, |out| {
            integers.mul_into(out, &a, &b, &mut Scratch::new())
        });
        changes(&out, |out| {
            integers.square_into(out, &a, &mut Scratch::new())
        });
        changes(&out, |out| {
            integers.mul_prepared_into(out, &a, &prepared, &mut Scratch::new())
        });
    }
}

#[test]
fn matrices() {
    let limbs = words::<u64>(600, 3);
    for (len, corner) in [(1, 1), (30, 30), (30, 600)] {
        let mut a = [Entry::new(true, &limbs[..len]); 16];
        a[5] = Entry::new(false, &limbs[..corner]);
        let before = Integers::new().mul_matrices([1, 16, 1], &a, &a).unwrap();
        for algorithm in [
            MatrixAlgorithm::Auto,
            MatrixAlgorithm::Direct,
            MatrixAlgorithm::Multimodular,
            MatrixAlgorithm::Transform,
        ] {
            let integers = Integers::new().with_matrix_algorithm(algorithm);
            returns(|| integers.mul_matrices([4; 3], &a, &a));
            changes(&before, |out| {
                integers.mul_matrices_into(out, [4; 3], &a, &a, &mut Scratch::new())
            });
        }
    }
}

#[test]
fn jobs() {
    let integers = Integers::new();
    for len in [1, 3, 130] {
        let [long, a] = [3 * len, len].map(|len| words::<u64>(len, 4));
        let threes = pow(&[3], 40 * len as u64).unwrap();
        let fives = pow(&[5], 27 * len as u64).unwrap();
        returns(|| div_rem(&long, &a));
        returns(|| sqrt_rem(&long));
        returns(|| gcd(&long, &threes));
        returns(|| integers.extended_gcd(&threes, &fives));
        returns(|| integers.inv_mod(&threes, &fives));
        returns(|| pow(&a, 5));
        for modulus in [&threes, &pow(&[6], 24 * len as u64).unwrap()] {
            returns(|| pow_mod(&long, &[0x135], modulus));
        }
        for radix in [10, 16] {
            let text = to_str_radix(&long, radix).unwrap();
            returns(|| to_str_radix(&long, radix));
            returns(|| from_str_radix(&text, radix));
        }
    }
}

#[test]
fn divisors() {
    for len in [150, 800] {
        let [long, a, b] = [3 * len, len + 1, len].map(|len| words::<u64>(len, len as u64));
        returns(|| Divisor::new(&Integers::new(), &b)?.rem(&long));
        let divisor = Divisor::new(&Integers::new(), &b).unwrap();
        returns(|| divisor.div_rem(&long));
        returns(|| divisor.rem(&long));
        returns(|| divisor.mul_mod(&a, &long));
    }
}

#[test]
fn trees() {
    let moduli = [2, 3, 5, 7, 11].map(|base| pow(&[base], 1500).unwrap());
    let (a, remainders) = (words(500, 5), [1, 2, 3, 4, 5].map(|seed| words(70, seed)));
    let new = || ProductTree::from_moduli(&Integers::new(), &moduli);
    returns(|| new().map(|tree| tree.product()[40]));
    let tree = new().unwrap();
    let expected = tree.chinese_remainder(&remainders).unwrap();
    returns(|| tree.remainders(&a));
    returns(|| tree.chinese_remainder(&remainders));
    returns(|| new()?.remainders(&a));
    // What a tree keeps from a refused first call must not spoil the second.
    returns(|| {
        let tree = new()?;
        tree.chinese_remainder(&remainders).inspect_err(|_| {
            assert!(tree.chinese_remainder(&remainders).unwrap() == expected);
        })
    });
}
