use super::*;
use crate::tests::{transforming, value};
use crate::{Algorithm, Integers};
use modsimd_simd::{Isa, Level};
use num_bigint::BigInt;

fn each_case(check: impl Fn(&mut Job, &[u64], &[u64])) {
    for isa in Isa::available() {
        for algorithm in [Algorithm::Schoolbook, Algorithm::Transform] {
            let job = &mut Job {
                thresholds: transforming().thresholds,
                ..Job::new(&Integers::new().with_isa(isa).with_algorithm(algorithm))
            };
            for (a_len, b_len) in [(1, 1), (3, 2), (40, 33), (300, 290)] {
                for factor in [0, 0x9e37_79b9_7f4a_7c15] {
                    let limbs: Vec<u64> = (0..a_len + b_len)
                        .map(|i| !(i as u64).wrapping_mul(factor))
                        .collect();
                    check(job, &limbs[..a_len], &limbs[a_len..]);
                }
            }
        }
    }
}

/// Checks `a · b` and the square of the shorter one, and returns the domain.
fn check_wrapped(job: &mut Job, a: &[u64], b: &[u64], least: usize) -> LimbDomain {
    let domain = LimbDomain::wrapped(job, [a.len(), b.len()], |_| least).unwrap();
    let spectrum = domain.forward_owned(job, b, 0).unwrap();
    let short = if a.len() < b.len() { a } else { b };
    let [mut product, mut square] = [(); 2].map(|()| vec![7; domain.len()]);
    let results = [
        (
            domain.mul(job, &mut product, a, &spectrum),
            product,
            value(a) * value(b),
        ),
        (
            domain.square(job, &mut square, short),
            square,
            value(short).pow(2),
        ),
    ];
    let power = BigInt::from(1) << (64 * domain.len());
    let modulus = &power
        + if domain.wrap() == Some(LimbWrap::Cyclic) {
            -1
        } else {
            1
        };
    for (top, limbs, mut expected) in results {
        // Folding is linear, where the oracle's division is quadratic.
        while expected.magnitude() > (&power << 64_u8).magnitude() {
            expected -= (&expected >> (64 * domain.len())) * &modulus;
        }
        let difference = value(&limbs) + &power * top.unwrap() - &expected;
        assert_eq!(difference % &modulus, BigInt::ZERO, "{domain:?}");
    }
    domain
}

/// The instruction sets that have the floating-point FFT.
fn with_float_fft() -> Vec<Job> {
    let levels = Isa::available().filter(|isa| matches!(isa.level(), Level::Avx2 | Level::Avx512));
    levels
        .map(|isa| Job::new(&Integers::new().with_isa(isa)))
        .collect()
}

fn spread(len: usize) -> Vec<u64> {
    let limb = |i: u64| (i * i).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32);
    (1..=len as u64)
        .map(|i| limb(i).wrapping_mul(0xd134_2543_de82_ef95))
        .collect()
}

/// Limbs whose centred digits are as large as they can be.
const LARGEST_DIGITS: u64 = 0x7fff_7fff_7fff_7fff;

#[test]
fn wrapped_products_are_right_modulo_their_period() {
    each_case(|job, a, b| {
        for least in [1, 2, a.len() / 2 + 1, a.len(), 3 * a.len()] {
            check_wrapped(job, a, b, least);
        }
    });
}

#[test]
fn an_operand_may_fold_to_minus_one() {
    for job in &mut with_float_fft() {
        let mut power = vec![0; 641];
        power[640] = 1;
        for (a, b) in [
            (&power, &spread(600)),
            (&spread(600), &power),
            (&power, &power),
        ] {
            let domain = check_wrapped(job, a, b, 640);
            assert_eq!(
                (domain.wrap(), domain.len()),
                (Some(LimbWrap::Negacyclic), 640)
            );
        }
    }
}

#[test]
fn operands_with_large_norms_get_plain_products() {
    let len = 10_240;
    for job in &mut with_float_fft() {
        for (a, is_admitted) in [(spread(len), true), (vec![LARGEST_DIGITS; len], false)] {
            let wrapped = check_wrapped(job, &a, &a, len);
            let whole = LimbDomain::whole(job, [len / 2; 2], 2).unwrap();
            for (domain, a, terms) in [(&wrapped, &a[..], 1), (&whole, &a[..len / 2], 2)] {
                let x = domain.forward(job, a).unwrap().values.unwrap();
                let convolution = domain.transforms.as_ref().unwrap();
                assert_eq!(convolution.admits(vec![[&x; 2]; terms]), is_admitted);
            }
            let x = &whole.forward(job, &a[..len / 2]).unwrap();
            let mut acc = vec![0; len + 1];
            (whole.add_sum(job, &mut acc, &[(false, x, x); 2], &mut Buffer::new())).unwrap();
            assert_eq!(value(&acc), 2 * value(&a[..len / 2]).pow(2));
        }
    }
}

#[test]
fn sums_are_in_twos_complement() {
    each_case(|job, a, b| {
        let domain = LimbDomain::whole(job, [a.len(); 2], 3).unwrap();
        let [x, y] = &[a, b].map(|limbs| domain.forward(job, limbs).unwrap());
        let mut acc = vec![0; 2 * a.len() + 3];
        acc[0] = 7;
        let terms = [(true, x, x), (false, x, y), (true, x, x)];
        (domain.add_sum(job, &mut acc, &terms, &mut Buffer::new())).unwrap();
        let sum = BigInt::from_signed_bytes_le(bytemuck::cast_slice(&acc));
        assert_eq!(sum, value(a) * (value(b) - 2 * value(a)) + 7, "{domain:?}");
    });
}
