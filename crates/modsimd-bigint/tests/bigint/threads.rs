//! The `rayon` feature changes no result.

use crate::matrices::{entries, matrix};
use crate::oracle::{has_right_residues, product_of_all_ones, runs};
use modsimd_bigint::{Algorithm, Integers, MatrixAlgorithm};
use rayon::ThreadPoolBuilder;

fn in_pool<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
        .install(work)
}

#[test]
fn carries_cross_tasks() {
    let (a, b, ones) = (runs(40_000, 4), runs(33_000, 9), vec![u64::MAX; 40_000]);
    for algorithm in [Algorithm::Auto, Algorithm::PaperPrimes] {
        let integers = Integers::new().with_algorithm(algorithm);
        in_pool(3, || {
            assert!(has_right_residues(&integers.mul(&a, &b).unwrap(), &a, &b));
            assert!(integers.square(&ones).unwrap() == product_of_all_ones(40_000, 40_000));
        });
    }
}

#[test]
fn matrices_agree_with_direct_products_on_one_thread() {
    for (n, len, algorithm) in [
        (2, 35_000, MatrixAlgorithm::Transform),
        (24, 12, MatrixAlgorithm::Multimodular),
        (24, 12, MatrixAlgorithm::Direct),
    ] {
        let (a, b) = (matrix(n * n, 1, |_| len), matrix(n * n, 2, |_| len));
        let product = |algorithm| {
            let integers = Integers::new().with_matrix_algorithm(algorithm);
            integers
                .mul_matrices([n; 3], &entries(&a), &entries(&b))
                .unwrap()
        };
        assert!(
            in_pool(3, || product(algorithm)) == in_pool(1, || product(MatrixAlgorithm::Direct))
        );
    }
}
