//! Requests at the edges: sizes of zero, and values at the very end of a range.

use crate::oracle::{self, residues, wrapped_product};
use crate::pipeline::{matrix_product, planned, product};
use modsimd_core::transform_primes;
use modsimd_fft::Isa;
use modsimd_fft::internal::{Primes, Recipe, Request};

#[test]
fn an_empty_operand_times_a_long_one_is_empty() {
    let (empty, long): (&[u64], &[u64]) = (&[], &[1; 1000]);
    for isa in Isa::available() {
        for (a, b) in [(empty, long), (long, empty)] {
            let request = Request::new(a.len(), b.len(), 1).with_isa(isa);
            assert_eq!(product(&Recipe::new(&request).unwrap(), a, b, 2), []);
            assert_eq!(
                matrix_product(&planned(request.matrices([1; 3])), [1; 3], &[a], &[b], 2),
                [[]]
            );
        }
    }
}

/// The product modulo `m` on every instruction set.
#[track_caller]
fn check(request: Request, a: &[u64], b: &[u64], m: u64) {
    let expected = wrapped_product(a, b, a.len() + b.len() - 1, 1, m);
    for isa in Isa::available() {
        let recipe = Recipe::new(&request.with_isa(isa)).unwrap();
        assert!(product(&recipe, a, b, m) == expected, "{recipe:?}");
    }
}

fn alone(prime: u64, len: usize, largest: u64) -> Request {
    Request::new(len, len, largest)
        .modulo(prime)
        .with_primes(Primes::Modulus)
}

/// A prime just past a limit seldom overflows the faster arithmetic. One a whole bit past it does.
#[test]
fn primes_one_bit_past_each_arithmetic() {
    for bits in [31, 32, 51, 63, 64] {
        let p = transform_primes(10, u64::MAX >> (64 - bits))
            .next()
            .unwrap();
        check(
            alone(p, 256, p - 1),
            &residues(256, p, 1),
            &residues(256, p, 2),
            p,
        );
    }
}

/// A range that is slightly too wide drifts, and shows only after many runs of terms.
#[test]
fn long_sums_of_large_products() {
    for bits in [30, 50, 51] {
        let p = transform_primes(10, 1 << bits).next().unwrap();
        for (top, factor) in [(p - 1, 1), (p / 2, 1), (p / 2, p - 1)] {
            let a: Vec<u64> = oracle::random(4)
                .take(600)
                .map(|x| top - x % (p >> 8))
                .collect();
            let b: Vec<u64> = a.iter().map(|&x| oracle::mul(x, factor, p)).collect();
            let terms = a.iter().zip(&b).map(|(&x, &y)| oracle::mul(x, y, p));
            let expected = terms.fold(0, |sum, term| (sum + term) % p);
            let [a, b] = [&a, &b].map(|values| values.chunks(1).collect::<Vec<_>>());
            for isa in Isa::available() {
                let request = alone(p, 1, p - 1).matrices([1, a.len(), 1]).with_isa(isa);
                let sum = matrix_product(&planned(request), [1, a.len(), 1], &a, &b, p);
                assert_eq!(sum, [[expected]], "{request:?}");
            }
        }
    }
}

/// In doubles a sum is rounded to multiples of `2^50`, or of `2^51` if it outgrows its range. These
/// products lose almost half of that at every step.
#[test]
fn sums_whose_rounding_errors_all_point_one_way() {
    let p = transform_primes(10, 1 << 50).next().unwrap();
    for (top, seed) in [p / 2, p - 1]
        .into_iter()
        .flat_map(|top| (0..20).map(move |seed| (top, seed)))
    {
        let mut values = oracle::random(seed).map(|x| top - x % (p >> 10));
        let mut losing = |error: u64| {
            let loses =
                |&x: &u64| (error - (error >> 6)..error).contains(&(x.wrapping_mul(x) % (1 << 51)));
            values.find(loses).unwrap()
        };
        let a: Vec<u64> = (0..16)
            .map(|i| {
                losing(if i < if top < p - 1 { 8 } else { 2 } {
                    1 << 49
                } else {
                    1 << 50
                })
            })
            .collect();
        let expected = a.iter().fold(0, |sum, &x| (sum + oracle::mul(x, x, p)) % p);
        let (entries, shape): (Vec<_>, _) = (a.chunks(1).collect(), [1, a.len(), 1]);
        for isa in Isa::available() {
            let convolution = planned(alone(p, 1, p - 1).matrices(shape).with_isa(isa));
            assert_eq!(
                matrix_product(&convolution, shape, &entries, &entries, p),
                [[expected]],
                "{isa}"
            );
        }
    }
}

#[test]
fn operands_may_pass_the_prime() {
    for p in [998244353, 2013265921, 4293918721, 1108307720798209] {
        for largest in [p, 2 * p - 1, u64::MAX] {
            let a: Vec<u64> = oracle::random(3)
                .take(40)
                .map(|x| largest - x % p)
                .collect();
            check(alone(p, 40, largest), &a, &a, p);
        }
    }
}

/// `119 · 2048²` is exactly half of 998244353 - 1.
#[test]
fn the_largest_signed_value_of_one_prime_is_positive() {
    let request = Request::new(119, 119, 2048)
        .signed()
        .with_primes(Primes::Bits30);
    assert_eq!(Recipe::new(&request).unwrap().primes(), [998244353]);
    check(request, &[2048; 119], &[2048; 119], u64::MAX);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn exact_values_leave_the_top_bit_of_three_limbs_to_the_sign() {
    let plan = |len| {
        Recipe::new(
            &Request::new(len, len, u64::MAX)
                .matrices([1, 1 << 31, 1])
                .signed(),
        )
    };
    assert!(plan(1 << 32).is_ok());
    assert!(matches!(
        plan((1 << 32) + 1),
        Err(modsimd_fft::Error::TooFewPrimes { bits: 192, .. })
    ));
}
