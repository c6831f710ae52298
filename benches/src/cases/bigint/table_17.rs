//! Table 17: the product of two n × n matrices of integers of 32·2^15 bits.

use modsimd_bigint::{Integers, MatrixAlgorithm};

use super::rows::{our_matrix_call, our_matrix_product};
use crate::{Comparison, Unit};

/// The size of each entry.
pub const BITS: usize = 32 << 15;

/// Our rows and the paper's.
pub fn table() -> Comparison {
    let row = |n, isa, algorithm| {
        our_matrix_product(
            n,
            BITS,
            Integers::new()
                .with_isa(isa)
                .with_matrix_algorithm(algorithm),
        )
    };
    Comparison::table(
        17,
        "Integer matrix product in bit size 32·2^15",
        Unit::Seconds,
    )
    .sizes("n", [1, 2, 4, 8, 16])
    .long_sizes([32])
    .ours("modsimd", move |n, isa| row(n, isa, MatrixAlgorithm::Auto))
    .one_call("modsimd, one call", |n| our_matrix_call(n, BITS))
    .ours("modsimd, naive", move |n, isa| {
        (n <= 8).then(|| row(n, isa, MatrixAlgorithm::Direct))
    })
    .paper("Naive", &[0.0042, 0.033, 0.27, 2.2, 17., 140.])
    .paper("LinBox", &[0.0042, 0.033, 0.27, 2.2, 17., 140.])
    .paper("Flint", &[0.0042, 0.036, 0.29, 2.3, 19., 150.])
    .paper("Mathemagix", &[0.0060, 0.022, 0.095, 0.44, 2.3, 13.])
    .note("Entries have either sign. Only the one-call row allocates its result.")
}
