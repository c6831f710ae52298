//! Finds the moduli that share a factor with another, among ten thousand or another number of them.
//! This is how a collection of RSA keys is checked for primes that were used twice.
//!
//! `cargo run --release -p modsimd-bigint --example batch_gcd -- 10000`

use modsimd_bigint::{Error, Integers, ProductTree, div_rem, gcd, mul, pow, square, to_str_radix};
use modsimd_core::is_prime;
use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    let argument = std::env::args().nth(1);
    let Ok(count @ 2..) = argument.map_or(Ok(10_000), |text| text.parse()) else {
        eprintln!("usage: batch_gcd [COUNT], where COUNT is at least 2");
        return ExitCode::from(2);
    };
    if let Err(error) = report(count) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn report(count: usize) -> Result<(), Error> {
    let moduli = sample_moduli(count)?;
    let start = Instant::now();
    let factors = shared_factors(&moduli)?;
    println!("{count} moduli of 2048 bits in {:.1?}", start.elapsed());
    for (i, factor) in factors.iter().enumerate() {
        if *factor != [1] {
            println!(
                "modulus {i} shares the factor {}",
                to_str_radix(factor, 16)?
            );
        }
    }
    Ok(())
}

/// The gcd of each modulus `m` with the product of the others. With `P` the product of all, that
/// other product is `(P mod m²) / m` modulo `m`.
fn shared_factors(moduli: &[Vec<u64>]) -> Result<Vec<Vec<u64>>, Error> {
    let integers = Integers::new();
    let product = ProductTree::from_moduli(&integers, moduli)?
        .product()
        .to_vec();
    let squares: Vec<_> = moduli.iter().map(|modulus| square(modulus)).collect();
    let remainders = ProductTree::from_moduli(&integers, &squares)?.remainders(&product)?;
    let shared = |(remainder, modulus): (&Vec<u64>, &Vec<u64>)| {
        let (others, _) = div_rem(remainder, modulus)?;
        gcd(&others, modulus)
    };
    remainders.iter().zip(moduli).map(shared).collect()
}

/// Stand-ins for keys. Each is the product of two factors of 1024 bits, which are powers of primes of
/// one limb, as those are quick to find. The last has a factor of the first.
fn sample_moduli(count: usize) -> Result<Vec<Vec<u64>>, Error> {
    let primes = (0..=u64::MAX).rev().filter(|&n| is_prime(n));
    let factors = primes.take(2 * count).map(|prime| pow(&[prime], 16));
    let mut factors = factors.collect::<Result<Vec<_>, _>>()?;
    factors[2 * count - 1] = factors[0].clone();
    Ok(factors.chunks(2).map(|two| mul(&two[0], &two[1])).collect())
}

#[test]
fn finds_the_shared_factor_and_no_other() {
    let shared = pow(&[u64::MAX - 58], 16).unwrap();
    let mut expected = vec![vec![1]; 37];
    expected[0] = shared.clone();
    expected[36] = shared;
    assert_eq!(shared_factors(&sample_moduli(37).unwrap()), Ok(expected));
}
