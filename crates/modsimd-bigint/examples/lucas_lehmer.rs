//! Tests whether the Mersenne number 2^p - 1 is prime, by p - 2 squarings.
//!
//! `cargo run --release -p modsimd-bigint --example lucas_lehmer -- 86243`

use modsimd_bigint::{Error, Integers, Scratch};
use std::io::{IsTerminal, stderr};
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (1, Some(Ok(p @ 2..))) = (arguments.len(), arguments.first().map(|p| p.parse::<u32>()))
    else {
        eprintln!(
            "usage: lucas_lehmer P, where P is from 2 to 2^32 - 1; tests whether 2^P - 1 is prime"
        );
        return ExitCode::from(2);
    };
    match is_mersenne_prime(p as usize) {
        Ok(true) => println!("2^{p} - 1 is prime"),
        Ok(false) => println!("2^{p} - 1 is composite"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

/// For an odd prime p, 2^p - 1 is prime exactly when p - 2 steps of s -> s² - 2 take 4 to 0.
fn is_mersenne_prime(p: usize) -> Result<bool, Error> {
    if p == 2 || !modsimd_core::is_prime(p as u64) {
        return Ok(p == 2);
    }
    let (integers, mut scratch) = (Integers::new(), Scratch::new());
    // An odd p is no multiple of 64, so the top limb has a spare bit.
    let mut s = vec![0; p / 64 + 1];
    let mut square = vec![0; 2 * s.len()];
    s[0] = 4;
    let steps = p - 2;
    for step in 1..=steps {
        integers.square_into(&mut square, &s, &mut scratch)?;
        fold(&mut s, &square, p);
        subtract_two(&mut s, p);
        show_progress(step, steps);
    }
    Ok(s.iter().all(|&limb| limb == 0))
}

/// Sets `s` to `square` modulo 2^p - 1, below 2^p, by adding the bits from p up to those below.
fn fold(s: &mut [u64], square: &[u64], p: usize) {
    let (top, shift) = (p / 64, p % 64);
    let mask = (1 << shift) - 1;
    s.copy_from_slice(&square[..=top]);
    s[top] &= mask;
    let mut carry = false;
    for (limb, pair) in s.iter_mut().zip(square[top..].windows(2)) {
        (*limb, carry) = limb.carrying_add(pair[0] >> shift | pair[1] << (64 - shift), carry);
    }
    carry = s[top] > mask;
    s[top] &= mask;
    for limb in s {
        (*limb, carry) = limb.overflowing_add(carry.into());
        if !carry {
            break;
        }
    }
}

/// Subtracts 2 modulo 2^p - 1. The result is below 2^p - 1.
fn subtract_two(s: &mut [u64], p: usize) {
    let mut amount = 2;
    for limb in s.iter_mut() {
        let borrow;
        (*limb, borrow) = limb.overflowing_sub(amount);
        if !borrow {
            return;
        }
        amount = 1;
    }
    s[p / 64] &= (1 << (p % 64)) - 1;
    s[0] -= 1;
}

/// A terminal gets one line that counts by percents, and a log a line for each tenth.
fn show_progress(step: usize, steps: usize) {
    let percent = step as u64 * 100 / steps as u64;
    if percent == (step as u64 - 1) * 100 / steps as u64 {
        return;
    }
    if stderr().is_terminal() {
        eprint!(
            "\r{percent:3}% of {steps} squarings{}",
            if step == steps { "\n" } else { "" }
        );
    } else if percent.is_multiple_of(10) {
        eprintln!("{percent:3}% of {steps} squarings");
    }
}

#[test]
fn finds_the_known_exponents() {
    let found: Vec<usize> = (2..1300)
        .filter(|&p| is_mersenne_prime(p).unwrap())
        .collect();
    assert_eq!(
        found,
        [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279]
    );
}
