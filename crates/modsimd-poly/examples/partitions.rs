//! Computes the partition numbers p(0), ..., p(10^6) modulo primes by inverting Euler's pentagonal
//! series, and checks Ramanujan's congruences on all of them.

use modsimd_poly::{Error, Ring};

const LEN: usize = 1_000_001;

fn main() -> Result<(), Error> {
    let p = partitions(1_000_000_007)?;
    assert_eq!(p[100], 190_569_292);
    println!("p(100) = {}", p[100]);
    println!("p({}) = {} mod 1000000007", LEN - 1, p[LEN - 1]);

    for (prime, offset) in [(5, 4), (7, 5), (11, 6)] {
        let p = partitions(prime)?;
        let progression = p[offset..].iter().step_by(prime as usize);
        let count = progression.len();
        assert!(progression.copied().all(|residue| residue == 0));
        println!("{prime} divides p({prime}n + {offset}) for all n below {count}");
    }
    Ok(())
}

/// The inverse of `∏(1 - x^k) = Σ (-1)^k x^(k(3k ± 1)/2)`.
fn partitions(prime: u32) -> Result<Vec<u32>, Error> {
    let mut euler = vec![0; LEN];
    for k in 0..=LEN.isqrt() {
        for exponent in [(3 * k * k - k) / 2, (3 * k * k + k) / 2] {
            if exponent < LEN {
                euler[exponent] = if k % 2 == 0 { 1 } else { prime - 1 };
            }
        }
    }
    Ring::new(prime)?.inv_series(&euler, LEN)
}

#[test]
fn its_checks_hold() -> Result<(), Error> {
    main()
}
