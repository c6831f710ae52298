//! Exponents and other natural numbers, as limbs with the least significant first.

pub(super) use modsimd_bigint::internal::bit_len;
use modsimd_simd::internal::allocate::copied;

use crate::error::Error;
use crate::ops::{Element, PolyOps};

pub(super) fn bit(n: &[u64], index: u64) -> usize {
    (n[(index / 64) as usize] >> (index % 64)) as usize & 1
}

pub(super) fn count_ones(n: &[u64]) -> u64 {
    n.iter().map(|limb| u64::from(limb.count_ones())).sum()
}

pub(super) fn rem_word(n: &[u64], divisor: u64) -> u64 {
    (n.iter().rev()).fold(0, |rest, &limb| div_limb(rest, limb, divisor).1)
}

/// Replaces `n` by the quotient, rounded down.
pub(super) fn div_word(n: &mut [u64], divisor: u64) {
    let mut rest = 0;
    for limb in n.iter_mut().rev() {
        (*limb, rest) = div_limb(rest, *limb, divisor);
    }
}

/// Replaces `n`, which is not zero, by its odd part, and returns the exponent of the rest.
pub(super) fn remove_twos(n: &mut [u64]) -> u32 {
    let mut twos = 0;
    while n[0].is_multiple_of(2) {
        let shift = n[0].trailing_zeros().min(63);
        div_word(n, 1 << shift);
        twos += shift;
    }
    twos
}

fn div_limb(high: u64, low: u64, divisor: u64) -> (u64, u64) {
    let (dividend, divisor) = (
        u128::from(high) << 64 | u128::from(low),
        u128::from(divisor),
    );
    ((dividend / divisor) as u64, (dividend % divisor) as u64)
}

/// `p - 1`, for an odd modulus `p`.
pub(super) fn group_order<E: Element>(context: &impl PolyOps<E>) -> Result<Vec<u64>, Error> {
    let mut order = copied(context.characteristic())?;
    order[0] -= 1;
    Ok(order)
}

/// The modulus, if it is at most `limit`.
pub(super) fn characteristic_within<E: Element>(
    context: &impl PolyOps<E>,
    limit: usize,
) -> Option<usize> {
    match context.characteristic() {
        &[modulus] if modulus <= limit as u64 => Some(modulus as usize),
        _ => None,
    }
}

/// The residue of the number with these limbs, the most significant first.
pub(super) fn residue_of<E: Element>(
    context: &impl PolyOps<E>,
    limbs: impl Iterator<Item = u64>,
) -> E {
    let horner = |high, low| {
        let radix = context.add(context.integer(u64::MAX), context.one());
        context.add(context.mul(high, radix), low)
    };
    limbs
        .map(|limb| context.integer(limb))
        .reduce(horner)
        .unwrap_or(E::ZERO)
}

pub(super) fn pow_limbs<E: Element>(context: &impl PolyOps<E>, x: E, exponent: &[u64]) -> E {
    let powers = exponent
        .iter()
        .rev()
        .map(|&limb| context.pow(x, limb.into()));
    let horner = |high, low| context.mul(context.pow(high, 1 << 64), low);
    powers.reduce(horner).unwrap_or(context.one())
}
