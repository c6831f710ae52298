//! A million digits of π, or another number of them, by the Chudnovskys' series.
//!
//! `cargo run --release -p modsimd-bigint --example pi --features num-bigint -- 1000000`

use modsimd_bigint::Error;
use modsimd_bigint::num_bigint::{div_rem, mul, pow, sqrt_rem, to_str_radix};
use num_bigint::BigInt;
use std::io::{Write, stdout};
use std::process::ExitCode;
use std::time::Instant;

/// Digits that are computed and dropped, so that rounding does not reach those that are shown.
const GUARD_DIGITS: u64 = 20;

fn main() -> ExitCode {
    let argument = std::env::args().nth(1);
    let Ok(digits) = argument.map_or(Ok(1_000_000), |text| text.parse::<u32>()) else {
        eprintln!("usage: pi [DIGITS], where DIGITS is from 0 to 2^32 - 1");
        return ExitCode::from(2);
    };
    let start = Instant::now();
    match pi(digits) {
        Ok(text) => {
            eprintln!("{digits} digits after the point in {:.1?}", start.elapsed());
            let written = writeln!(stdout(), "{}.{}", &text[..1], &text[1..]);
            written.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// The 3 and so many digits after it, from `π = 426880 · √10005 · Q / T`.
pub(crate) fn pi(digits: u32) -> Result<String, Error> {
    let precision = u64::from(digits) + GUARD_DIGITS;
    // Each term gives 14.18 digits.
    let Terms { q, t, .. } = Terms::sum(0, precision * 100 / 1418 + 2, false);
    // Q and T are over twice as long as their quotient needs.
    let excess = q.bits().saturating_sub(precision * 10 / 3 + 64);
    let (q, t) = (q >> excess, t >> excess);

    let (root, _) = sqrt_rem(&(pow(&BigInt::from(100), precision)? * 10_005))?;
    let (scaled, _) = div_rem(&mul(&(q * 426_880), &root), &t)?;
    let mut text = to_str_radix(&scaled, 10)?;
    text.truncate(text.len() - GUARD_DIGITS as usize);
    Ok(text)
}

/// A run of terms. Their sum is `t / q`, and `p / q` is the factor that they pass to the later ones.
struct Terms {
    p: BigInt,
    q: BigInt,
    t: BigInt,
}

impl Terms {
    /// Terms `start..end` by binary splitting. The last run of all does not need its `p`.
    fn sum(start: u64, end: u64, needs_p: bool) -> Self {
        if end - start == 1 {
            return Self::single(start.into());
        }
        let middle = start.midpoint(end);
        let left = Self::sum(start, middle, true);
        let right = Self::sum(middle, end, needs_p);
        Self {
            t: mul(&left.t, &right.q) + mul(&left.p, &right.t),
            q: mul(&left.q, &right.q),
            p: if needs_p {
                mul(&left.p, &right.p)
            } else {
                BigInt::ZERO
            },
        }
    }

    fn single(k: i128) -> Self {
        let (p, q) = match k {
            0 => (1, BigInt::from(1)),
            _ => (
                -(6 * k - 5) * (2 * k - 1) * (6 * k - 1),
                BigInt::from(k.pow(3)) * (640_320_u64.pow(3) / 24),
            ),
        };
        let p = BigInt::from(p);
        let t = &p * (13_591_409 + 545_140_134 * k);
        Self { p, q, t }
    }
}

/// Machin's formula, `π = 16 · arctan(1/5) - 4 · arctan(1/239)`, in `num-bigint`'s own arithmetic.
#[test]
fn agrees_with_machin() {
    let arctan_of_inverse = |x: i32| {
        let mut power = BigInt::from(10).pow(3020) / x;
        let mut sum = BigInt::ZERO;
        for k in 0..2200 {
            sum += &power / (2 * k + 1);
            power /= -x * x;
        }
        sum
    };
    let machin: BigInt = arctan_of_inverse(5) * 16 - arctan_of_inverse(239) * 4;
    let expected = machin.to_string();
    // Six nines follow digit 761.
    for digits in [0, 1, 14, 15, 761, 767, 3000] {
        assert_eq!(pi(digits).unwrap(), expected[..=digits as usize]);
    }
}
