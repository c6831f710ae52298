//! Multiplies two `num-bigint` values of millions of bits, here and by that crate's own operator.
//!
//! `cargo run --release -p modsimd-bigint --example num_bigint --features num-bigint`

use num_bigint::BigInt;
use std::time::Instant;

fn main() {
    let (a, b) = (
        BigInt::from(-3).pow(2_000_001),
        BigInt::from(7).pow(1_000_000),
    );

    let start = Instant::now();
    let product = modsimd_bigint::num_bigint::mul(&a, &b);
    println!(
        "modsimd:    {} bits in {:.1?}",
        product.bits(),
        start.elapsed()
    );

    let start = Instant::now();
    let expected = a * b;
    println!(
        "num-bigint: {} bits in {:.1?}",
        expected.bits(),
        start.elapsed()
    );
    assert!(product == expected, "the products differ");
}
