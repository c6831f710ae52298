//! Products over the integers, against the schoolbook product on `num-bigint`.

use modsimd_poly::{Entry, IntegerRing, Isa};
use num_bigint::{BigInt, BigUint, Sign};

use crate::oracle::Random;

fn schoolbook(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let mut product = vec![BigInt::ZERO; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate().filter(|(_, x)| x.bits() > 0) {
        (product[i..].iter_mut().zip(b)).for_each(|(sum, y)| *sum += x * y);
    }
    product
}

fn parts(a: &[BigInt]) -> Vec<(Sign, Vec<u64>)> {
    a.iter().map(BigInt::to_u64_digits).collect()
}

fn entries(parts: &[(Sign, Vec<u64>)]) -> Vec<Entry<'_>> {
    let entries = parts
        .iter()
        .map(|(sign, limbs)| Entry::new(*sign == Sign::Minus, limbs));
    entries.collect()
}

/// Checks `a · b`, `b · a` and `b²`.
#[track_caller]
fn check(ring: IntegerRing, a: &[BigInt], b: &[BigInt]) {
    let [product, square] = [schoolbook(a, b), schoolbook(b, b)].map(|c| parts(&c));
    let [a, b] = [a, b].map(parts);
    let [a, b] = [entries(&a), entries(&b)];
    for (x, y, expected) in [(&a, &b, &product), (&b, &a, &product), (&b, &b, &square)] {
        let result = ring.mul(x, y).unwrap();
        assert!(
            result.coefficients().eq(entries(expected)),
            "{} by {}",
            x.len(),
            y.len()
        );
        assert_eq!(result.get(0), entries(expected).first().copied());
        assert_eq!(result.get(result.len()), None);
    }
}

fn integer(random: &mut Random, bits: usize) -> BigInt {
    let magnitude = BigUint::new(random.words(bits.div_ceil(32))) >> (bits.wrapping_neg() % 32);
    BigInt::from_biguint([Sign::Plus, Sign::Minus][random.below(2)], magnitude)
}

fn poly(random: &mut Random, len: usize, bits: usize) -> Vec<BigInt> {
    (0..len).map(|_| integer(random, bits)).collect()
}

#[test]
fn random_coefficients_of_every_width() {
    let mut random = Random(1);
    for bits in (0..70).chain([127, 128, 129, 1000]) {
        for (a_len, b_len) in [(0, 3), (1, 1), (1, 9), (3, 4), (20, 13)] {
            let a = poly(&mut random, a_len, bits);
            let b_bits = 1 + random.below(2 * bits + 1);
            check(IntegerRing::new(), &a, &poly(&mut random, b_len, b_bits));
        }
    }
    let [a, b] = [150, 90].map(|len| poly(&mut random, len, 200));
    Isa::available().for_each(|isa| check(IntegerRing::new().with_isa(isa), &a, &b));
}

#[test]
fn the_largest_sums_fill_their_slots() {
    for bits in [1, 2, 29, 30, 31, 61, 62, 63, 64, 65, 128] {
        let largest: BigInt = (BigInt::from(1) << bits) - 1;
        for len in [15, 16, 17] {
            let signed = |sign: fn(i32) -> i32| (0..len).map(|i| &largest * sign(i)).collect();
            let patterns: [Vec<BigInt>; 4] = [
                signed(|_| 1),
                signed(|_| -1),
                signed(|i| 1 - i % 2 * 2),
                // A borrow runs through the zeros.
                signed(|i| [-1, 0, 0, 1, 0][i as usize % 5]),
            ];
            for (i, a) in patterns.iter().enumerate() {
                patterns[i..]
                    .iter()
                    .for_each(|b| check(IntegerRing::new(), a, b));
            }
        }
    }
}

#[test]
fn long_operands_of_one_limb() {
    let mut random = Random(3);
    for (a_bits, b_bits) in [(28, 28), (63, 63), (64, 63), (64, 64), (1, 64)] {
        let mut a = poly(&mut random, 190, a_bits);
        a[50] = integer(&mut random, 2000);
        check(IntegerRing::new(), &a, &poly(&mut random, 130, b_bits));
        let largest = |bits: usize| vec![BigInt::from(1) - (BigInt::from(1) << bits); 128];
        let positive: Vec<BigInt> = largest(a_bits).iter().map(|c| -c).collect();
        check(IntegerRing::new(), &positive, &largest(b_bits));
    }
    let [a, b] = [128, 129].map(|len| poly(&mut random, len, 64));
    Isa::available().for_each(|isa| check(IntegerRing::new().with_isa(isa), &a, &b));
}

#[test]
fn uneven_and_sparse_operands() {
    let mut random = Random(2);
    for round in 0..40 {
        let [a, b] = [60, 40].map(|len| {
            let mut a = poly(&mut random, len, [1, 64, 100][round % 3]);
            for _ in 0..random.below(3) {
                a[random.below(len)] = integer(&mut random, 9000);
            }
            a[..random.below(len)].fill(BigInt::ZERO);
            a.rotate_left(random.below(len));
            a
        });
        check(IntegerRing::new(), &a, &b);
    }
}

#[test]
fn one_long_coefficient_does_not_pad_the_others() {
    // Padded, the first operand would take 50 GB.
    let long = vec![1; 1 << 17];
    let mut a = vec![Entry::new(true, &[1]); 50_000];
    a[7] = Entry::new(false, &long);
    let b = [Entry::new(false, &[1]), Entry::new(true, &[1])];
    let product = IntegerRing::new().mul(&a, &b).unwrap();
    let nonzero = product.coefficients().filter(|&c| c != Entry::ZERO);
    assert!(
        nonzero
            .map(|c| c.magnitude().len())
            .eq([1, 1 << 17, 1 << 17, 1])
    );
}

#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
macro_rules! version {
    ($feature:literal, $version:ident) => {
        #[test]
        #[cfg(feature = $feature)]
        fn $version() {
            use ::$version::{BigInt, BigUint};
            use modsimd_poly::num_bigint::mul;

            let c = BigInt::from(3).pow(100);
            let product = mul(
                &[c.clone(), BigInt::from(-1)],
                &[c.clone(), BigInt::from(1)],
            );
            assert_eq!(product.unwrap(), [&c * &c, BigInt::ZERO, BigInt::from(-1)]);
            let ones = [1_u32; 3].map(BigUint::from);
            assert_eq!(
                mul(&ones, &ones).unwrap(),
                [1_u32, 2, 3, 2, 1].map(BigUint::from)
            );
        }
    };
}

#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
mod versions {
    version!("num-bigint", num_bigint);
    version!("num-bigint-04", num_bigint_04);
}

#[test]
fn a_product_of_many_terms_can_be_stopped() {
    let mut sparse = vec![Entry::ZERO; 100_000];
    (sparse.iter_mut().step_by(1000)).for_each(|c| *c = Entry::new(true, &[3, 5]));
    let ring = IntegerRing::new().with_stop(modsimd_simd::internal::Stop::new(|_| true));
    assert_eq!(
        ring.mul(&sparse, &sparse),
        Err(modsimd_poly::Error::Stopped)
    );
}
