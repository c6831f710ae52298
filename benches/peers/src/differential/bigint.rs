//! Integers and their matrices, against GMP and FLINT.

use modsimd_benches::cases::bigint::rows::{Signed, entries};
use modsimd_bigint::{Algorithm, Integers, MatrixAlgorithm, Scratch};

use super::{Check, Draw, assert_same};
use crate::flint::IntMat;
use crate::gmp;

pub(super) const CHECKS: &[Check] = &[
    ("bigint-mul", 1024, mul),
    ("bigint-square", 1024, square),
    ("bigint-prepared", 1024, prepared),
    ("bigint-matrices", 1024, matrices),
];

/// Any level and algorithm, and the longest operand that keeps a case quick.
fn integers(draw: &mut Draw) -> (Integers, usize) {
    let from = draw.len(64);
    let (algorithm, longest) = draw.pick(&[
        (Algorithm::Auto, 1 << 16),
        (Algorithm::Auto, 1 << 11),
        (Algorithm::Schoolbook, 1 << 10),
        (Algorithm::Karatsuba { from }, 1 << 11),
        (Algorithm::Transform, 1 << 15),
        (Algorithm::PaperPrimes, 1 << 15),
    ]);
    (
        Integers::new()
            .with_isa(draw.isa())
            .with_algorithm(algorithm),
        longest,
    )
}

fn integer(draw: &mut Draw, longest: usize) -> Vec<u64> {
    let len = draw.len(longest);
    draw.limbs(len)
}

fn mul(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let a = integer(draw, longest);
    // Independent lengths are nearly always lopsided.
    let b = match draw.rng().bool() {
        true => integer(draw, longest),
        false => {
            let len = draw.rng().usize(a.len() / 2..=a.len());
            draw.limbs(len)
        }
    };
    let expected = gmp::mul(&a, &b);
    let case = format_args!("{integers:?}, {} by {} limbs", a.len(), b.len());
    let mut out = draw.limbs(expected.len());
    integers
        .mul_into(&mut out, &a, &b, &mut Scratch::new())
        .unwrap();
    assert_same(&out, &expected, case);
    assert_same(&integers.mul(&b, &a).unwrap(), &expected, case);
    assert_same(&modsimd_bigint::mul(&a, &b), &expected, case);
}

fn square(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let a = integer(draw, longest);
    let expected = gmp::mul(&a, &a);
    let case = format_args!("{integers:?}, {} limbs", a.len());
    let mut out = draw.limbs(expected.len());
    integers
        .square_into(&mut out, &a, &mut Scratch::new())
        .unwrap();
    assert_same(&out, &expected, case);
    assert_same(&integers.square(&a).unwrap(), &expected, case);
    assert_same(&modsimd_bigint::square(&a), &expected, case);
}

fn prepared(draw: &mut Draw) {
    let (integers, longest) = integers(draw);
    let (b, other_len) = (integer(draw, longest / 4), draw.len(longest / 4));
    let (prepared, mut scratch) = (integers.prepare(&b, other_len).unwrap(), Scratch::new());
    for a in [draw.limbs(other_len), integer(draw, 4 * other_len + 4)] {
        let case = format_args!(
            "{integers:?}, {prepared:?} for {other_len} limbs, given {}",
            a.len()
        );
        let mut out = draw.limbs(a.len() + b.len());
        if draw.one_in(4) {
            out = integers.mul_prepared(&a, &prepared).unwrap();
        } else {
            integers
                .mul_prepared_into(&mut out, &a, &prepared, &mut scratch)
                .unwrap();
        }
        assert_same(&out, &gmp::mul(&a, &b), case);
    }
}

fn matrices(draw: &mut Draw) {
    let (algorithm, widest, longest) = draw.pick(&[
        (MatrixAlgorithm::Auto, 40, 24),
        (MatrixAlgorithm::Auto, 6, 2000),
        (MatrixAlgorithm::Direct, 8, 100),
        (MatrixAlgorithm::Multimodular, 20, 120),
        (MatrixAlgorithm::Transform, 10, 600),
    ]);
    let (widest, longest) = draw.by_class((3, 6), (widest, longest));
    let primes = draw.pick(&[Algorithm::Auto, Algorithm::Auto, Algorithm::PaperPrimes]);
    let integers = Integers::new()
        .with_isa(draw.isa())
        .with_algorithm(primes)
        .with_matrix_algorithm(algorithm);
    let shape @ [rows, inner, cols] = [(); 3].map(|()| draw.rng().usize(..=widest));
    let [a, b] = [rows * inner, inner * cols].map(|count| matrix(draw, count, longest));

    let mut expected = IntMat::zero(rows, cols);
    expected.set_mul(&IntMat::new(rows, inner, &a), &IntMat::new(inner, cols, &b));
    let (a, b, mut scratch) = (entries(&a), entries(&b), Scratch::new());
    let mut product = integers.mul_matrices(shape, &a, &b).unwrap();
    for _ in 0..draw.pick(&[0, 0, 2]) {
        integers
            .mul_matrices_into(&mut product, shape, &a, &b, &mut scratch)
            .unwrap();
    }
    let ours: Vec<_> = product.entries().collect();
    assert_eq!((product.rows(), product.cols()), (rows, cols));
    for (place, &entry) in ours.iter().enumerate() {
        assert_eq!(product.get(place / cols, place % cols), Some(entry));
    }
    assert_same(
        &ours,
        &entries(&expected.entries()),
        format_args!("{integers:?}, {shape:?}"),
    );
}

/// Entries of one size or of mixed sizes, and of one sign or of both.
fn matrix(draw: &mut Draw, count: usize, longest: usize) -> Vec<Signed> {
    let (common, spare_bits) = (draw.len(longest), draw.rng().u32(..64));
    let (odd_in_eight, negative_in_two) = (draw.pick(&[0, 1, 8]), draw.rng().u8(..=2));
    let entry = |_| {
        let is_odd = draw.rng().u8(..8) < odd_in_eight;
        let mut limbs = if is_odd {
            integer(draw, longest)
        } else {
            draw.limbs(common)
        };
        if let Some(top) = limbs.last_mut() {
            *top >>= spare_bits;
        }
        (draw.rng().u8(..2) < negative_in_two, limbs)
    };
    (0..count).map(entry).collect()
}
