//! Bad input gets an error that names the cause, and changes nothing.

use crate::oracle::ALGORITHMS;
use modsimd_bigint::{Entry, Error, Integers, MAX_LEN, MatrixAlgorithm, Scratch};

#[test]
fn an_output_of_the_wrong_length() {
    let (a, mut scratch) = ([1; 10], Scratch::new());
    for integers in ALGORITHMS.map(|algorithm| Integers::new().with_algorithm(algorithm)) {
        let prepared = integers.prepare(&a, 10).unwrap();
        for found in [0, 19, 21, 40] {
            let mut out = vec![7; found];
            let message = format!("the output has length {found}, but must have length 20");
            for refusal in [
                integers.mul_into(&mut out, &a, &[2; 10], &mut scratch),
                integers.square_into(&mut out, &a, &mut scratch),
                integers.mul_prepared_into(&mut out, &a, &prepared, &mut scratch),
            ] {
                assert_eq!(refusal.unwrap_err().to_string(), message);
            }
            assert_eq!(out, vec![7; found]);
        }
    }
}

#[test]
fn lengths_past_the_limit() {
    for integers in ALGORITHMS.map(|algorithm| Integers::new().with_algorithm(algorithm)) {
        for len in [MAX_LEN, usize::MAX / 2 + 1, usize::MAX] {
            assert!(matches!(
                integers.plan(len, len),
                Err(Error::TooLong { limit: MAX_LEN, .. })
            ));
        }
    }
}

#[test]
fn no_hint_is_refused() {
    let (a, b) = (crate::oracle::random(400, 1), crate::oracle::random(300, 2));
    let expected = Ok(crate::oracle::schoolbook(&a, &b));
    for integers in ALGORITHMS.map(|algorithm| Integers::new().with_algorithm(algorithm)) {
        for hint in [0, MAX_LEN - 300, MAX_LEN, usize::MAX >> 24, usize::MAX] {
            let prepared = integers.prepare(&b, hint).unwrap();
            assert_eq!(integers.mul_prepared(&a, &prepared), expected);
        }
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn lengths_near_32_bits_are_planned() {
    for len in [(1 << 31) - 1, 1 << 31, (1 << 32) - 1, (1 << 32) + 1] {
        assert!(Integers::new().plan(len, len).is_ok() && Integers::new().plan(len, 5000).is_ok());
    }
}

#[test]
fn matrices_of_the_wrong_shape() {
    let (integers, entries) = (Integers::new(), [Entry::ZERO; 6]);
    let error = integers
        .mul_matrices([2, 3, 3], &entries, &entries)
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "the right matrix has length 6, but must have length 9"
    );
    let wraps = usize::MAX / 2 + 4;
    assert!(matches!(
        integers.mul_matrices([wraps, 2, 3], &entries, &entries),
        Err(Error::WrongLength { .. })
    ));
    assert!(matches!(
        integers.mul_matrices([wraps, 0, wraps], &[], &[]),
        Err(Error::OutOfMemory { .. })
    ));
}

#[test]
fn entries_too_long_for_residues() {
    let integers = Integers::new().with_matrix_algorithm(MatrixAlgorithm::Multimodular);
    let entry = [Entry::new(false, &[u64::MAX; 128])];
    let before = Integers::new()
        .mul_matrices([1; 3], &entry, &entry)
        .unwrap();
    let mut out = before.clone();
    assert!(matches!(
        integers.mul_matrices_into(&mut out, [1; 3], &entry, &entry, &mut Scratch::new()),
        Err(Error::TooLong {
            len: 257,
            limit: 256,
            ..
        })
    ));
    assert_eq!(out, before);
}
