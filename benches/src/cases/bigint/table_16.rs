//! Table 16: the product of two integers of 32·n bits.

use modsimd_bigint::{Algorithm, Integers};

use super::rows::our_product;
use crate::{Comparison, Unit, sizes};

/// Our rows and the paper's.
pub fn table() -> Comparison {
    let row = |algorithm| {
        move |n, isa| {
            our_product(
                [32 * n; 2],
                Integers::new().with_isa(isa).with_algorithm(algorithm),
            )
        }
    };
    Comparison::table(16, "Integer product in bit size 32·n", Unit::Milliseconds)
        .sizes("n", sizes::powers(8..=20))
        .ours("modsimd", row(Algorithm::Auto))
        .ours("modsimd, the paper's primes", row(Algorithm::PaperPrimes))
        .paper(
            "GMP",
            &[
                0.0060, 0.017, 0.045, 0.12, 0.32, 0.81, 1.9, 4.2, 9.7, 21., 48., 110., 240.,
            ],
        )
        .paper(
            "Mathemagix",
            &[
                0.028, 0.053, 0.11, 0.21, 0.44, 0.92, 2.0, 4.6, 10., 21., 46., 91., 200.,
            ],
        )
}
