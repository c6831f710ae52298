//! The exact convolution.

use modsimd_poly::{Error, convolve};

use crate::oracle::Random;

fn check(a: &[i64], b: &[i64]) {
    let mut expected = vec![0_i128; a.len() + b.len() - 1];
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            expected[i + j] += i128::from(x) * i128::from(y);
        }
    }
    assert!(
        convolve(a, b).unwrap() == expected,
        "{} × {}",
        a.len(),
        b.len()
    );
}

#[test]
fn random_signs_and_sizes() {
    let mut random = Random(1);
    for bits in [1, 8, 20, 33, 45, 58] {
        for (m, n) in [
            (1, 1),
            (2000, 3),
            (2000, 20),
            (47, 300),
            (48, 48),
            (300, 257),
            (60, 2000),
        ] {
            let mut values = |len| {
                (0..len)
                    .map(|_| random.word() as i64 >> (64 - bits))
                    .collect::<Vec<_>>()
            };
            check(&values(m), &values(n));
        }
    }
    assert_eq!(convolve(&[], &[1, 2]).unwrap(), []);
    assert_eq!(convolve(&[1, 2], &[]).unwrap(), []);
    check(&[0; 100], &[0; 100]);
    check(&[0; 3], &[0, 5, 6]);
}

#[test]
fn the_edge_of_i128() {
    for len in [2_usize, 256] {
        let (a, top) = (vec![i64::MIN; len], 1_i64 << (64 - len.ilog2() - 1));
        for sign in [1, -1] {
            check(&a, &vec![sign * (top - 1 + top); len]);
        }
        assert_eq!(convolve(&a, &vec![-top - top; len]), Err(Error::Overflow));
    }
    check(&[i64::MIN], &[i64::MIN; 100]);
}
