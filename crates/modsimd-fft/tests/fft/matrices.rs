//! Matrix products against sums of schoolbook products.

use crate::oracle::{residues, wrapped_product};
use crate::pipeline::{convolutions, matrix_product};
use modsimd_fft::internal::Request;

#[test]
fn matrix_products_match_sums_of_entrywise_products() {
    for m in [469762049, 2013265921, 1108307720798209, u64::MAX] {
        for (shape @ [rows, inner, columns], len) in
            [([1, 2, 1], 3), ([3, 5, 2], 40), ([2, 19, 3], 9)]
        {
            let entries = |count: usize, seed| {
                (0..count)
                    .map(|i| residues(len - i * 7 % (len + 1), m, seed + i as u64))
                    .collect::<Vec<_>>()
            };
            let (a, b) = (entries(rows * inner, 0), entries(inner * columns, 100));
            let entry = |index: usize| {
                let terms = (0..inner).map(|k| {
                    wrapped_product(
                        &a[index / columns * inner + k],
                        &b[k * columns + index % columns],
                        2 * len - 1,
                        1,
                        m,
                    )
                });
                let add = |sum: Vec<u64>, term: Vec<u64>| {
                    sum.iter()
                        .zip(term)
                        .map(|(&x, y)| ((u128::from(x) + u128::from(y)) % u128::from(m)) as u64)
                        .collect()
                };
                terms.fold(vec![0; 2 * len - 1], add)
            };
            let expected: Vec<_> = (0..rows * columns).map(entry).collect();
            let [a, b] =
                [&a, &b].map(|entries| entries.iter().map(Vec::as_slice).collect::<Vec<_>>());
            for convolution in convolutions(Request::new(len, len, m - 1).modulo(m).matrices(shape))
            {
                assert_eq!(
                    matrix_product(&convolution, shape, &a, &b, m),
                    expected,
                    "{convolution:?}"
                );
            }
        }
    }
}
