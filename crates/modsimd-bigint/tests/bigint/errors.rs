//! Bad input gets an error that names the cause, and changes nothing.

use crate::oracle::ALGORITHMS;
use modsimd_bigint::{Entry, Error, MAX_LEN, MatrixAlgorithm, Multiplier, Scratch};

#[test]
fn an_output_of_the_wrong_length() {
    let (a, mut scratch) = ([1; 10], Scratch::new());
    for multiplier in ALGORITHMS.map(|algorithm| Multiplier::new().with_algorithm(algorithm)) {
        let prepared = multiplier.prepare(&a, 10).unwrap();
        for found in [0, 19, 21, 40] {
            let (mut out, error) = (
                vec![7; found],
                Err(Error::WrongLength {
                    expected: 20,
                    found,
                }),
            );
            assert_eq!(
                multiplier.mul_into(&mut out, &a, &[2; 10], &mut scratch),
                error
            );
            assert_eq!(multiplier.square_into(&mut out, &a, &mut scratch), error);
            assert_eq!(
                multiplier.mul_prepared_into(&mut out, &a, &prepared, &mut scratch),
                error
            );
            assert_eq!(out, vec![7; found]);
        }
    }
}

#[test]
fn lengths_past_the_limit() {
    for multiplier in ALGORITHMS.map(|algorithm| Multiplier::new().with_algorithm(algorithm)) {
        for len in [MAX_LEN, usize::MAX / 2 + 1, usize::MAX] {
            assert!(matches!(
                multiplier.plan(len, len),
                Err(Error::TooLong { limit: MAX_LEN, .. })
            ));
            assert!(matches!(
                multiplier.prepare(&[1], len),
                Err(Error::TooLong { limit: MAX_LEN, .. })
            ));
        }
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn lengths_near_32_bits_are_planned() {
    for len in [(1 << 31) - 1, 1 << 31, (1 << 32) - 1, (1 << 32) + 1] {
        assert!(
            Multiplier::new().plan(len, len).is_ok() && Multiplier::new().plan(len, 5000).is_ok()
        );
    }
}

#[test]
fn matrices_of_the_wrong_shape() {
    let (multiplier, entries) = (Multiplier::new(), [Entry::ZERO; 6]);
    let error = multiplier
        .mul_matrices([2, 3, 3], &entries, &entries)
        .unwrap_err();
    assert_eq!(error.to_string(), "a 3 by 3 matrix was given as 6 entries");
    let wraps = usize::MAX / 2 + 4;
    assert!(matches!(
        multiplier.mul_matrices([wraps, 2, 3], &entries, &entries),
        Err(Error::WrongShape { .. })
    ));
    assert!(matches!(
        multiplier.mul_matrices([wraps, 0, wraps], &[], &[]),
        Err(Error::OutOfMemory { .. })
    ));
}

#[test]
fn entries_too_long_for_residues() {
    let multiplier = Multiplier::new().with_matrix_algorithm(MatrixAlgorithm::Multimodular);
    let entry = [Entry::new(false, &[u64::MAX; 128])];
    let before = Multiplier::new()
        .mul_matrices([1; 3], &entry, &entry)
        .unwrap();
    let mut out = before.clone();
    assert_eq!(
        multiplier.mul_matrices_into(&mut out, [1; 3], &entry, &entry, &mut Scratch::new()),
        Err(Error::TooLong {
            len: 257,
            limit: 256
        })
    );
    assert_eq!(out, before);
}
