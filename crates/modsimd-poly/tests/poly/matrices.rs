//! Matrix products against sums of single products.

use modsimd_poly::{Coefficient, Matrix, Ring, Scratch};

use crate::oracle::{Oracle, P30, P50, P64, Random};

pub fn product<W: Coefficient>(oracle: Oracle, a: &Matrix<W>, b: &Matrix<W>) -> Matrix<W> {
    Matrix::from_fn(a.rows(), b.cols(), |i, j| {
        let terms = (0..a.cols()).map(|k| oracle.mul(&a[(i, k)], &b[(k, j)]));
        terms.fold(Vec::new(), |sum, term| oracle.add(&sum, &term))
    })
}

fn check<W: Coefficient>(oracle: Oracle, a: &Matrix<W>, b: &Matrix<W>) {
    let (expected, shape) = (product(oracle, a, b), [a.rows(), a.cols(), b.cols()]);
    for ring in oracle.rings() {
        assert!(
            ring.mul_matrices(a, b).unwrap() == expected,
            "{ring:?}, {shape:?}"
        );
    }
}

fn check_lens<W: Coefficient>(
    oracle: Oracle,
    [rows, inner, cols]: [usize; 3],
    mut len: impl FnMut(usize, usize) -> usize,
) {
    let mut random = Random(1);
    let mut matrix = |rows, cols| Matrix::from_fn(rows, cols, |i, j| random.words::<W>(len(i, j)));
    check(oracle, &matrix(rows, inner), &matrix(inner, cols));
}

#[test]
fn shapes_and_degrees() {
    let cases = [
        ([0, 2, 3], 5),
        ([2, 0, 3], 5),
        ([2, 3, 0], 5),
        ([2, 2, 2], 0),
        ([1, 1, 1], 400),
        ([2, 2, 2], 9),
        ([2, 2, 2], 257),
        ([3, 1, 4], 200),
        ([1, 7, 1], 200),
        ([5, 3, 6], 70),
        ([9, 10, 11], 20),
        ([17, 20, 18], 1),
        ([17, 20, 18], 3),
    ];
    for (shape, len) in cases {
        check_lens::<u16>(Oracle(1 << 16), shape, |_, _| len);
        check_lens::<u32>(Oracle::new(P30), shape, |_, _| len);
        check_lens::<u32>(Oracle(1_000_000_007), shape, |_, _| len);
        check_lens::<u64>(Oracle::new(P50), shape, |_, _| len);
        check_lens::<u64>(Oracle::new(P64), shape, |_, _| len);
    }
}

#[test]
fn mixed_degrees() {
    let mut random = Random(2);
    for oracle in [P30, P64].map(Oracle::new) {
        check_lens::<u64>(oracle, [4, 5, 3], |_, _| random.below(200));
        check_lens::<u64>(oracle, [5, 5, 5], |_, _| (1 << random.below(10)) - 1);
        check_lens::<u64>(
            oracle,
            [6, 6, 6],
            |i, j| if (i, j) == (2, 2) { 1500 } else { 60 },
        );
        check_lens::<u64>(
            oracle,
            [16, 16, 16],
            |i, j| if i + j == 3 { 300 } else { 2 },
        );
        check_lens::<u64>(oracle, [5, 5, 5], |i, j| if i == j { 300 } else { 0 });
    }
}

#[test]
fn saturated_sums_of_every_length() {
    for oracle in [P30, 1_000_000_007, (1 << 22) - 1, P50, P64].map(Oracle::new) {
        for (inner, len) in (1..=70).map(|inner| (inner, if inner % 8 < 2 { 130 } else { 2 })) {
            let value = [
                oracle.minus_one(),
                (oracle.0 / 2) as u64,
                oracle.0.div_ceil(2) as u64,
            ][inner % 3];
            let full = |rows, cols| Matrix::from_fn(rows, cols, |_, _| vec![value; len]);
            let term = oracle.mul(&vec![value; len], &vec![value; len]);
            let expected = oracle.add_scaled(&[], &term, inner as u64);
            for ring in oracle.rings() {
                let product = ring.mul_matrices(&full(2, inner), &full(inner, 2)).unwrap();
                assert!(
                    product.entries().iter().all(|x| *x == expected),
                    "{ring:?}, {inner}"
                );
            }
        }
    }
}

#[test]
fn sums_that_cancel_and_padded_entries() {
    let (oracle, mut random) = (Oracle::new(P30), Random(3));
    for len in [1, 400] {
        let (f, g) = (random.poly::<u32>(oracle, len), random.poly(oracle, len));
        let minus_f = oracle.add_scaled(&[], &f, oracle.minus_one());
        let padded = [&g[..], &[0, P30 as u32, 0]].concat();
        let row = Matrix::new(1, 2, vec![f, padded]).unwrap();
        let column = Matrix::new(2, 1, vec![g, minus_f]).unwrap();
        let product = Ring::new(P30 as u32).unwrap().mul_matrices(&row, &column);
        assert_eq!(product.unwrap().into_entries(), [[]]);
    }
}

#[test]
fn a_reused_output_and_scratch() {
    let (oracle, mut random) = (Oracle::new(P30), Random(4));
    let (ring, mut out, mut scratch) = (oracle.ring::<u32>(), Matrix::default(), Scratch::new());
    let large = ([3, 3, 3], 300);
    let cases = [
        large,
        large,
        ([3, 0, 3], 0),
        ([2, 4, 1], 200),
        large,
        ([9, 9, 9], 3),
        large,
    ];
    for ([rows, inner, cols], max_len) in cases {
        let mut matrix = |rows, cols| {
            Matrix::from_fn(rows, cols, |_, _| {
                let len = random.below(max_len + 1);
                random.words(len)
            })
        };
        let (a, b) = (matrix(rows, inner), matrix(inner, cols));
        ring.mul_matrices_into(&mut out, &a, &b, &mut scratch)
            .unwrap();
        let misfit = matrix(inner + 1, 1);
        assert!(
            ring.mul_matrices_into(&mut out, &a, &misfit, &mut scratch)
                .is_err()
        );
        assert!(out == product(oracle, &a, &b));
    }
}
