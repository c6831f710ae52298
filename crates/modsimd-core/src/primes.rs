//! The deterministic Miller-Rabin test, Pollard's rho factorisation, and the search for NTT primes.

use crate::modulus::Modulus;

const SMALL_PRIMES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Whether `n` is prime. The answer is exact: it comes from Miller-Rabin tests to bases that no
/// composite of that size passes.
///
/// ```
/// assert!(modsimd_core::is_prime(998_244_353));
/// assert!(!modsimd_core::is_prime((1 << 32) + 1));
/// ```
#[doc(alias("n_is_prime", "mpz_probab_prime_p", "ProbPrime", "isprime"))]
pub fn is_prime(n: u64) -> bool {
    if let Some(&factor) = SMALL_PRIMES.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == factor;
    }
    let bases: &[u64] = match n {
        ..1681 => return n > 1,
        1681..4_759_123_141 => &[2, 7, 61],
        _ => &[2, 325, 9375, 28178, 450_775, 9_780_504, 1_795_265_022],
    };
    Modulus::new(n).is_ok_and(|m| bases.iter().all(|&base| is_strong_probable_prime(&m, base)))
}

/// The primes up to `limit` that allow an NTT of length `2^log_len`, largest first.
///
/// These are the primes `k · 2^log_len + 1`.
///
/// ```
/// let mut primes = modsimd_core::transform_primes(23, 1 << 30);
/// assert_eq!(primes.next(), Some(998_244_353));
/// assert_eq!(primes.next(), Some(897_581_057));
/// ```
#[doc(alias("ntt_primes", "fft_primes"))]
pub fn transform_primes(log_len: u32, limit: u64) -> impl DoubleEndedIterator<Item = u64> + Clone {
    let last = limit.saturating_sub(1).checked_shr(log_len).unwrap_or(0);
    (1..=last)
        .rev()
        .map(move |k| (k << log_len) + 1)
        .filter(|&n| is_prime(n))
}

/// The distinct prime factors of `n >= 1`, in no order.
pub fn prime_factors(mut n: u64) -> impl Iterator<Item = u64> {
    core::iter::from_fn(move || {
        let factor = (n > 1).then(|| prime_factor(n))?;
        while n.is_multiple_of(factor) {
            n /= factor;
        }
        Some(factor)
    })
}

fn is_strong_probable_prime(m: &Modulus<u64>, base: u64) -> bool {
    let minus_one = m.max_residue();
    let twos = minus_one.trailing_zeros();
    let mut power = m.pow(base, u128::from(minus_one >> twos));
    if power == 1 {
        return true;
    }
    for _ in 1..twos {
        if power == minus_one {
            break;
        }
        power = m.square(power);
    }
    power == minus_one
}

/// Some prime factor of `n >= 2`.
fn prime_factor(mut n: u64) -> u64 {
    if let Some(&factor) = SMALL_PRIMES.iter().find(|&&p| n.is_multiple_of(p)) {
        return factor;
    }
    let mut increment = 0;
    while !is_prime(n) {
        increment += 1;
        n = rho(n, increment);
    }
    n
}

/// A factor above 1 of the composite `n` by Pollard's rho on `x² + increment`, or `n` if that fails.
fn rho(n: u64, increment: u64) -> u64 {
    let Ok(m) = Modulus::new(n) else { return n };
    let increment = m.reduce(increment);
    let step = |x| m.add(m.square(x), increment);
    let (mut slow, mut fast) = (2, 2);
    loop {
        (slow, fast) = (step(slow), step(step(fast)));
        let factor = gcd(slow.abs_diff(fast), n);
        if factor > 1 {
            return factor;
        }
    }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
