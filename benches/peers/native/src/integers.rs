//! malachite and num-bigint.

use std::ops::Mul;

use malachite_nz::natural::Natural;
use num_bigint::BigUint;

use crate::job::Job;

pub fn malachite(a: &[u64], b: &[u64]) -> Job {
    product(a, b, Natural::from_limbs_asc, Natural::to_limbs_asc)
}

pub fn num_bigint(a: &[u64], b: &[u64]) -> Job {
    let from_limbs = |limbs: &[u64]| {
        let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
        BigUint::from_bytes_le(&bytes)
    };
    product(a, b, from_limbs, BigUint::to_u64_digits)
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
