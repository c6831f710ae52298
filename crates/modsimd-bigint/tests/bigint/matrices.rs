//! Matrix products against entry-wise products in `num-bigint`.

use crate::oracle::{on_every_level, product_of_all_ones, random, runs};
use modsimd_bigint::{Algorithm, Entry, Integers, Matrix, MatrixAlgorithm, Scratch};
use num_bigint::{BigInt, Sign};

const ALGORITHMS: [(MatrixAlgorithm, Algorithm); 5] = [
    (MatrixAlgorithm::Auto, Algorithm::Auto),
    (MatrixAlgorithm::Direct, Algorithm::Auto),
    (MatrixAlgorithm::Multimodular, Algorithm::Auto),
    (MatrixAlgorithm::Transform, Algorithm::Auto),
    (MatrixAlgorithm::Transform, Algorithm::PaperPrimes),
];

pub type Signed = (bool, Vec<u64>);

pub fn entries(matrix: &[Signed]) -> Vec<Entry<'_>> {
    matrix
        .iter()
        .map(|(is_negative, limbs)| Entry::new(*is_negative, limbs))
        .collect()
}

/// Entries of either sign, whose lengths are a function of random words.
pub fn matrix(count: usize, seed: u64, len: impl Fn(usize) -> usize) -> Vec<Signed> {
    let entry = |word: u64| {
        (
            word & 1 == 1,
            [random, runs][word as usize >> 1 & 1](len(word as usize >> 2), word >> 40),
        )
    };
    random(count, seed).into_iter().map(entry).collect()
}

fn integer(entry: Entry) -> BigInt {
    let sign = if entry.is_negative() {
        Sign::Minus
    } else {
        Sign::Plus
    };
    BigInt::from_slice(sign, bytemuck::cast_slice(entry.magnitude()))
}

/// Every algorithm on every level, into an output and scratch that the others have left dirty.
fn check(shape @ [rows, inner, cols]: [usize; 3], a: &[Signed], b: &[Signed]) {
    let (a, b) = (entries(a), entries(b));
    let term = |i, k| integer(a[i / cols * inner + k]) * integer(b[k * cols + i % cols]);
    let expected: Vec<BigInt> = (0..rows * cols)
        .map(|i| (0..inner).map(|k| term(i, k)).sum())
        .collect();
    let is_long = |matrix: &[Entry]| matrix.iter().all(|entry| entry.magnitude().len() >= 128);
    let (mut product, mut scratch) = (Matrix::default(), Scratch::new());
    for integers in on_every_level() {
        for (matrix_algorithm, algorithm) in ALGORITHMS {
            if matrix_algorithm == MatrixAlgorithm::Multimodular && is_long(&a) && is_long(&b) {
                continue;
            }
            let integers = integers
                .with_matrix_algorithm(matrix_algorithm)
                .with_algorithm(algorithm);
            integers
                .mul_matrices_into(&mut product, shape, &a, &b, &mut scratch)
                .unwrap();
            assert_eq!((product.rows(), product.cols()), (rows, cols));
            assert!(
                product.entries().map(integer).eq(expected.iter().cloned()),
                "{integers:?}, {shape:?}"
            );
        }
    }
}

#[test]
fn any_shape() {
    for shape @ [rows, inner, cols] in [
        [0, 0, 0],
        [0, 2, 3],
        [2, 0, 3],
        [2, 3, 0],
        [1, 1, 1],
        [1, 5, 1],
        [4, 1, 3],
        [3, 7, 5],
        [9, 10, 11],
    ] {
        for len in [1, 3, 20] {
            check(
                shape,
                &matrix(rows * inner, 1, |_| len),
                &matrix(inner * cols, 2, |_| len),
            );
        }
    }
}

#[test]
fn mixed_sizes() {
    let sizes: [fn(usize) -> usize; 5] = [
        |_| 0,
        |word| word % 40,
        |word| if word % 7 == 0 { 300 } else { 2 },
        |word| if word % 6 == 0 { 9 } else { 0 },
        |word| 1 << (word % 8),
    ];
    for (a_len, b_len) in sizes.iter().flat_map(|a| sizes.iter().map(move |b| (a, b))) {
        check([3, 5, 4], &matrix(15, 3, a_len), &matrix(20, 4, b_len));
    }
}

#[test]
fn long_entries() {
    check(
        [2, 2, 2],
        &matrix(4, 1, |_| 600),
        &matrix(4, 2, |word| 300 + word % 400),
    );
}

#[test]
fn sums_that_cancel() {
    for len in [1, 10, 300] {
        let (x, y) = (random(len, 1), random(len, 2));
        let mut near_y = y.clone();
        near_y[0] ^= 1;
        for other in [y.clone(), near_y] {
            check(
                [1, 2, 1],
                &[(false, x.clone()), (true, x.clone())],
                &[(false, y.clone()), (false, other)],
            );
        }
    }
}

/// Every size of entry moves the largest sum against the product of the primes and the limbs of a result.
#[test]
fn largest_sums_of_either_sign() {
    for bits in (1..=130).chain([64 * 5]) {
        let (mut ones, mut power) = (vec![u64::MAX; bits / 64 + 1], vec![0; bits / 64 + 1]);
        power[bits / 64] = 1 << (bits % 64);
        ones[bits / 64] = power[bits / 64] - 1;
        for inner in [2, 4] {
            let a = [(false, &ones), (true, &ones)]
                .map(|(sign, limbs)| vec![(sign, limbs.clone()); inner]);
            check([2, inner, 1], &a.concat(), &a[1]);
        }
        check(
            [1, 1, 2],
            &[(true, power.clone())],
            &[(true, power.clone()), (false, power)],
        );
    }
}

#[test]
fn entries_are_found_by_place() {
    let [two, three] = [&[2], &[3]].map(|limbs| Entry::new(false, limbs));
    let product = Integers::new()
        .mul_matrices([2, 1, 3], &[two, three], &[two, three, Entry::ZERO])
        .unwrap();
    assert_eq!(product.get(1, 0), Some(Entry::new(false, &[6])));
    assert_eq!(product.get(1, 2), Some(Entry::ZERO));
    assert_eq!((product.get(0, 3), product.get(2, 0)), (None, None));
}

/// Long enough for a borrow to pass from one run of coefficients to the next.
#[test]
fn a_long_negative_product() {
    let (a, b) = ((true, random(300, 1)), (false, random(300, 2)));
    check([1, 1, 1], &[a], &[b]);
}

/// A row of `±(2^(64 len) - 1)` by a column of `2^(64 len) - 1`, on every level.
fn check_saturated_row(algorithm: MatrixAlgorithm, inner: usize, len: usize) {
    let ones = vec![u64::MAX; len];
    let [plus, minus] = [false, true].map(|sign| vec![Entry::new(sign, &ones); inner]);
    let square = product_of_all_ones(len, len);
    let sum = integer(Entry::new(false, &square)) * inner;
    for integers in on_every_level() {
        let integers = integers.with_matrix_algorithm(algorithm);
        let product = integers
            .mul_matrices([2, inner, 1], &[&plus[..], &minus].concat(), &plus)
            .unwrap();
        assert!(
            product.entries().map(integer).eq([sum.clone(), -&sum]),
            "{integers:?}, {inner} × {len}"
        );
    }
}

#[test]
fn the_longest_entries_that_residues_serve() {
    check_saturated_row(MatrixAlgorithm::Multimodular, 64, 127);
}

/// With a sign, three 50-bit primes cover this many terms of whole limbs, and four times as many of 63 bits.
#[test]
#[ignore = "slow"]
fn the_largest_inner_dimensions_of_whole_limbs_and_narrow_chunks() {
    let (len, most_terms) = (1024, 2_094_720);
    for inner in [0, 2].map(|shift| (most_terms << shift) / len) {
        check_saturated_row(MatrixAlgorithm::Transform, inner, len);
        check_saturated_row(MatrixAlgorithm::Transform, inner + 1, len);
    }
}

#[test]
fn sums_of_one_limb_entries_hold_at_their_ends() {
    let words = [u64::MAX, 0, 1, 1 << 63, u64::MAX - 1].map(|word| [word]);
    for inner in [1, 2, 3, 64, 65, 256, 257] {
        for (step, flip) in [(0, 0), (0, 1), (0, 2), (1, 2), (2, 3)] {
            // Every `flip`-th entry of the left matrix is negative.
            let a: Vec<_> = (0..2 * inner)
                .map(|i| Entry::new(flip > 0 && i % flip == 0, &words[i * step % 5]))
                .collect();
            let b: Vec<_> = (0..3 * inner)
                .map(|i| Entry::new(i % 3 == 2, &words[i * step / 2 % 5]))
                .collect();
            let direct = Integers::new().with_matrix_algorithm(MatrixAlgorithm::Direct);
            assert_eq!(
                Integers::new().mul_matrices([2, inner, 3], &a, &b),
                direct.mul_matrices([2, inner, 3], &a, &b)
            );
        }
    }
}

#[test]
fn sums_of_short_entries_hold_where_they_need_another_limb() {
    let direct = Integers::new().with_matrix_algorithm(MatrixAlgorithm::Direct);
    for inner in [1, 2, 3, 4, 64] {
        for a_bits in [0, 1, 28, 29, 31, 32, 57, 58, 60, 61, 62, 63, 64] {
            for b_bits in [1, 29, 30, 31, 32, 62, 63, 64] {
                let [x, y] = [a_bits, b_bits].map(|bits| [((1_u128 << bits) - 1) as u64]);
                let a: Vec<_> = (0..2 * inner).map(|i| Entry::new(i < inner, &x)).collect();
                let b = vec![Entry::new(false, &y); inner];
                assert_eq!(
                    Integers::new().mul_matrices([2, inner, 1], &a, &b),
                    direct.mul_matrices([2, inner, 1], &a, &b)
                );
            }
        }
    }
}

#[test]
fn zeros_in_any_pattern() {
    let patterns: [fn(usize, usize) -> bool; 5] = [
        |i, j| i.abs_diff(j) <= 1,
        |i, j| i % 3 == j % 3,
        |i, j| i <= j,
        |_, j| j < 3,
        |i, _| i >= 3,
    ];
    let sparse = |pattern: fn(usize, usize) -> bool, seed| {
        let mut entries = matrix(49, seed, |word| 1 + word % 3);
        (0..49)
            .filter(|at| !pattern(at / 7, at % 7))
            .for_each(|at| entries[at].1.clear());
        entries
    };
    for (index, left) in patterns.into_iter().enumerate() {
        for right in [left, patterns[(index + 1) % 5]] {
            check([7; 3], &sparse(left, 1), &sparse(right, 2));
        }
    }
}
