//! Bad input names its cause and leaves the caller's data as it was.

use std::fmt::Debug;

use modsimd_poly::{Error, Matrix, Part, ProductTree, Ring, Scratch, mul};

#[track_caller]
fn assert_says<T: Debug>(result: Result<T, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn zero_modulus_and_period() {
    assert_eq!(mul::<u8>(&[], &[], 0), Err(Error::ZeroModulus));
    let ring = Ring::new(7_u32).unwrap();
    for len in [0, 1, 1000] {
        let a = vec![1; len];
        assert_eq!(ring.mul_cyclic(&a, &a, 0), Err(Error::ZeroPeriod));
        let mut out = [9; 3];
        let result = ring.mul_part_into(&mut out, Part::Negacyclic(0), &a, &a, &mut Scratch::new());
        assert_eq!((result, out), (Err(Error::ZeroPeriod), [9; 3]));
    }
}

#[test]
fn lengths_and_shapes() {
    let ring = Ring::new(7_u32).unwrap();
    let prepared = ring.prepare(&[1, 2], 3).unwrap();
    for len in [0, 3, 5, 8] {
        let (mut out, scratch) = (vec![9; len], &mut Scratch::new());
        let words = format!("the output has length {len}, but must have length 4");
        assert_says(
            ring.mul_into(&mut out, &[1, 2, 3], &[1, 2], scratch),
            &words,
        );
        assert_says(
            ring.mul_prepared_into(&mut out, &[1, 2, 3], &prepared, scratch),
            &words,
        );
        assert_eq!(out, vec![9; len]);
    }
    assert_says(ring.interpolate(&[1, 2], &[1]), "values has length 1");
    assert_says(
        Matrix::<u32>::new(2, 2, vec![vec![]; 3]),
        "must have length 4",
    );
    assert_says(Matrix::<u32>::new(usize::MAX / 2 + 1, 2, vec![]), "entries");
    let wide = Matrix::from_fn(2, 3, |_, _| vec![1]);
    assert_says(
        ring.mul_matrices(&wide, &wide),
        "3 columns, but the right one has 2 rows",
    );
}

#[test]
fn operand_prepared_for_another_modulus() {
    let prepared = Ring::new(7_u32).unwrap().prepare(&[1; 500], 500).unwrap();
    let result = Ring::new(11).unwrap().mul_prepared(&[1; 500], &prepared);
    assert_eq!(result, Err(Error::ModulusMismatch));
}

#[test]
fn zero_divisors() {
    let ring = Ring::new(10_u32).unwrap();
    assert_eq!(ring.div_rem(&[1], &[0, 10]), Err(Error::DivisionByZero));
    for len in [1, 3, 2000] {
        assert_says(
            ring.div_rem(&vec![1; len], &[1, 2]),
            "leading coefficient 2",
        );
    }
    assert_says(ring.gcd(&[1, 0, 1], &[3, 0, 1]), "met the factor 5");
    assert_says(ring.gcd(&[1, 0, 1], &[0, 2]), "leading coefficient 2");
    assert_says(ring.inv_series(&[15, 1], 4), "constant term 5");
    assert_says(ring.inv_series(&[], 4), "constant term 0");
    assert_says(
        ProductTree::from_moduli(&ring, &[[1, 5]]),
        "leading coefficient 5",
    );
    assert_says(
        ProductTree::from_moduli(&ring, &[[0, 0]]),
        "zero polynomial",
    );
}

#[test]
fn points_and_moduli_that_clash() {
    let ring = Ring::new(101_u32).unwrap();
    assert_says(
        ring.interpolate(&[1, 2, 3, 103], &[0; 4]),
        "point 1 is repeated as point 3",
    );
    let composite = Ring::new(15_u32).unwrap();
    assert_says(
        composite.interpolate(&[0, 1, 4], &[0; 3]),
        "points 1 and 2 has no inverse",
    );

    let tree = ProductTree::from_moduli(&ring, &[vec![5, 1], vec![2, 3, 1], vec![1, 1]]).unwrap();
    assert_says(
        tree.chinese_remainder(&[[1]; 3]),
        "polynomial 1 of the tree has a factor",
    );
    assert_says(tree.chinese_remainder(&[[1]; 2]), "must have length 3");
    assert_eq!(tree.evaluate(&[1]), Err(Error::NotPoints));
    assert_eq!(tree.interpolate(&[1; 4]), Err(Error::NotPoints));
}

#[test]
fn sizes_past_memory_fail_at_once() {
    let ring = Ring::new(1_000_000_007_u32).unwrap();
    for len in [usize::MAX / 4, usize::MAX / 2 + 1, usize::MAX] {
        assert_says(ring.mul_low(&[1], &[1], len), "could not allocate");
        assert_says(ring.mul_cyclic(&[1], &[1], len), "could not allocate");
        assert_says(ring.inv_series(&[1], len), "could not allocate");
        let (tall, wide) = (Matrix::new(len, 0, vec![]), Matrix::new(0, len, vec![]));
        assert_says(
            ring.mul_matrices(&tall.unwrap(), &wide.unwrap()),
            "could not allocate",
        );
    }
}

#[test]
fn planning_for_huge_operands_does_not_overflow() {
    let ring = Ring::new(1_000_000_007_u32).unwrap();
    for len in [1 << 31, u32::MAX as usize, usize::MAX - 1, usize::MAX] {
        let prepared = ring.prepare(&[1; 400], len).unwrap();
        assert_eq!(ring.mul_prepared(&[2], &prepared).unwrap(), [2; 400]);
        for part in [
            Part::From(0),
            Part::Cyclic(len),
            Part::Negacyclic(len / 2 + 1),
        ] {
            let mut out = [0; 400];
            ring.mul_part_into(&mut out, part, &[1; 400], &[1; 400], &mut Scratch::new())
                .unwrap();
            assert_eq!(out[399], 400);
        }
    }
}
