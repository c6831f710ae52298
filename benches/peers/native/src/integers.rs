//! malachite and num-bigint.

use std::ops::Mul;

use malachite_base::num::arithmetic::traits::{DivRem, Gcd, ModPow, SqrtRem};
use malachite_nz::natural::Natural;
use num_bigint::BigUint;

use crate::job::Job;
use crate::task::IntegerWork;

pub fn malachite(a: &[u64], b: &[u64]) -> Job {
    product(a, b, Natural::from_limbs_asc, Natural::to_limbs_asc)
}

pub fn num_bigint(a: &[u64], b: &[u64]) -> Job {
    product(a, b, big_uint, BigUint::to_u64_digits)
}

pub fn malachite_work(work: IntegerWork, a: &[u64], b: &[u64]) -> Job {
    let [a, b, exponent] = operands(a, b).map(Natural::from_limbs_asc);
    let to = Natural::to_limbs_asc;
    match work {
        IntegerWork::DivRem => numbers(to, move || (&a).div_rem(&b).into()),
        IntegerWork::SqrtRem => numbers(to, move || (&a).sqrt_rem().into()),
        IntegerWork::ToDecimal => text(move || a.to_string()),
        IntegerWork::FromDecimal => {
            let text = a.to_string();
            numbers(to, move || [text.parse().unwrap()])
        }
        IntegerWork::Gcd => numbers(to, move || [(&a).gcd(&b)]),
        IntegerWork::PowMod => numbers(to, move || [(&a).mod_pow(&exponent, &b)]),
    }
}

pub fn num_bigint_work(work: IntegerWork, a: &[u64], b: &[u64]) -> Job {
    let [a, b, exponent] = operands(a, b).map(big_uint);
    let to = BigUint::to_u64_digits;
    match work {
        IntegerWork::DivRem => numbers(to, move || num_integer::Integer::div_rem(&a, &b).into()),
        IntegerWork::SqrtRem => numbers(to, move || {
            let root = a.sqrt();
            let remainder = &a - &root * &root;
            [root, remainder]
        }),
        IntegerWork::ToDecimal => text(move || a.to_str_radix(10)),
        IntegerWork::FromDecimal => {
            let text = a.to_string();
            numbers(to, move || [text.parse().unwrap()])
        }
        IntegerWork::Gcd => numbers(to, move || [num_integer::Integer::gcd(&a, &b)]),
        IntegerWork::PowMod => numbers(to, move || [a.modpow(&exponent, &b)]),
    }
}

/// Whatever of `b` is past the length of `a` is an exponent.
fn operands<'a>(a: &'a [u64], b: &'a [u64]) -> [&'a [u64]; 3] {
    let (b, exponent) = b.split_at(a.len().min(b.len()));
    [a, b, exponent]
}

fn big_uint(limbs: &[u64]) -> BigUint {
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    BigUint::from_bytes_le(&bytes)
}

fn numbers<T: 'static, const N: usize>(
    to: fn(&T) -> Vec<u64>,
    call: impl Fn() -> [T; N] + 'static,
) -> Job {
    let result = move |out: &Option<[T; N]>| out.iter().flatten().flat_map(to).collect();
    Job::new(None, move |out| *out = Some(call()), result)
}

fn text(call: impl Fn() -> String + 'static) -> Job {
    let result = |out: &String| out.bytes().map(u64::from).collect();
    Job::new(String::new(), move |out| *out = call(), result)
}

fn product<T>(a: &[u64], b: &[u64], from: fn(&[u64]) -> T, to: fn(&T) -> Vec<u64>) -> Job
where
    T: Default + 'static,
    for<'a> &'a T: Mul<Output = T>,
{
    let len = a.len() + b.len();
    let (a, b) = (from(a), from(b));
    let result = move |out: &T| {
        let mut limbs = to(out);
        limbs.resize(len, 0);
        limbs
    };
    Job::new(T::default(), move |out| *out = &a * &b, result)
}
