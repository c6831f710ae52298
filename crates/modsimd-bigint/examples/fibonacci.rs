//! The ten-millionth Fibonacci number, or another, in decimal, by powers of a 2×2 matrix.
//!
//! `cargo run --release -p modsimd-bigint --example fibonacci -- 10000000`

use modsimd_bigint::{Entry, Error, Integers, Matrix, to_str_radix};
use std::process::ExitCode;
use std::time::Instant;

const PRIME: u64 = (1 << 61) - 1;

fn main() -> ExitCode {
    let Ok(n) = std::env::args()
        .nth(1)
        .map_or(Ok(10_000_000), |n| n.parse::<u32>())
    else {
        eprintln!("usage: fibonacci [N], where N is from 0 to 2^32 - 1");
        return ExitCode::from(2);
    };
    if let Err(error) = report(n) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn report(n: u32) -> Result<(), Error> {
    let start = Instant::now();
    let limbs = fibonacci(n)?;
    let text = to_str_radix(&limbs, 10)?;
    let len = text.len();
    println!("F({n}) has {len} digits, found in {:.1?}", start.elapsed());
    println!("it starts with {}", &text[..len.min(20)]);
    println!("it ends with {}", &text[len.saturating_sub(20)..]);
    assert_eq!(remainder(&limbs, PRIME), by_recurrence(n));
    println!("modulo 2^61 - 1 it agrees with the recurrence");
    Ok(())
}

/// The n-th power of [1 1; 1 0] is [F(n+1) F(n); F(n) F(n-1)].
pub(crate) fn fibonacci(n: u32) -> Result<Vec<u64>, Error> {
    fn entries(matrix: &Matrix) -> Vec<Entry<'_>> {
        matrix.entries().collect()
    }
    let integers = Integers::new();
    let mul = |a: &[Entry], b: &[Entry]| integers.mul_matrices([2, 2, 2], a, b);
    let (zero, one) = (Entry::ZERO, Entry::new(false, &[1]));
    let (identity, step) = ([one, zero, zero, one], [one, one, one, zero]);

    let mut power = mul(&identity, &identity)?;
    for bit in (1..u32::BITS - n.leading_zeros()).rev() {
        power = mul(&entries(&power), &entries(&power))?;
        if n >> bit & 1 == 1 {
            power = mul(&entries(&power), &step)?;
        }
    }
    // Of the last square only one entry is wanted: F(n) is a row times a column of the power n / 2.
    let half = entries(&power);
    let column = if n % 2 == 1 { &half[..2] } else { &half[2..] };
    let last = integers.mul_matrices([1, 2, 1], &half[..2], column)?;
    Ok(entries(&last)[0].magnitude().to_vec())
}

fn remainder(limbs: &[u64], modulus: u64) -> u64 {
    let step = |high: u128, &limb: &u64| (high << 64 | u128::from(limb)) % u128::from(modulus);
    limbs.iter().rfold(0, step) as u64
}

fn by_recurrence(n: u32) -> u64 {
    (0..n).fold((0, 1), |(a, b), _| (b, (a + b) % PRIME)).0
}

#[test]
fn agrees_with_the_recurrence() {
    for n in [0, 1, 2, 93, 94, 1000, 300_001] {
        assert_eq!(remainder(&fibonacci(n).unwrap(), PRIME), by_recurrence(n));
    }
}
