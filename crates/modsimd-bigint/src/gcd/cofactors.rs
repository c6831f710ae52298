//! The extended Euclidean algorithm, with long runs of factors of two taken out first.

use super::pair::LimbPair;
use crate::division::hensel;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{
    decrease, fitted, shifted_left, shifted_right, sub_assign, sum, trailing_zeros, trimmed,
};

/// The gcd `g` of `a` and `b`, and `[u, v]` with `g = -u·a = v·a` modulo `b`. Their sum is `b / g`,
/// and `v` is positive. They may have zero limbs on top.
type Cofactors = (Vec<u64>, [Vec<u64>; 2]);

/// Fewer zero limbs than this never repay Hensel's division.
const LEAST_ZEROS: usize = 4;

/// The [`Cofactors`] of two numbers that are not zero, and have no zero limbs on top.
#[inline]
pub(super) fn gcd_with_cofactors(job: &mut Job, a: &[u64], b: &[u64]) -> Result<Cofactors, Error> {
    if a[0] != 0 && b[0] != 0 {
        by_euclid(job, a, b)
    } else {
        without_twos(job, a, b)
    }
}

/// The same if an operand has a zero limb at its low end.
#[inline(never)]
fn without_twos(job: &mut Job, a: &[u64], b: &[u64]) -> Result<Cofactors, Error> {
    let [a_twos, b_twos] = [a, b].map(trailing_zeros);
    let common = a_twos.min(b_twos);
    if common > 0 {
        let (a, b) = (shifted_right(a, common)?, shifted_right(b, common)?);
        let (gcd, cofactors) = gcd_with_cofactors(job, &a, &b)?;
        return Ok((shifted_left(&gcd, common)?, cofactors));
    }
    // Euclid's time follows the shorter operand, so that must shrink by a good part. And if the other
    // is far longer, one ordinary division disposes of it faster than Hensel's would.
    let zeros = (a_twos.max(b_twos) / 64) as usize;
    let (even, odd) = if a_twos > 0 { (a, b) } else { (b, a) };
    let short = even.len().min(odd.len());
    let saved = short.saturating_sub(even.len() - zeros);
    if saved < LEAST_ZEROS.max(short / 4) || even.len() > 4 * short {
        by_euclid(job, a, b)
    } else if a_twos > 0 {
        with_even_operand(job, &shifted_right(a, a_twos)?, a_twos, b)
    } else {
        with_even_modulus(job, a, &shifted_right(b, b_twos)?, b_twos)
    }
}

/// `[u, v]` is the lower row of the matrix that reduces `(a, b)` to `(g, g)`.
fn by_euclid(job: &mut Job, a: &[u64], b: &[u64]) -> Result<Cofactors, Error> {
    let mut pair = LimbPair::new([a, b], 0)?;
    let mut rows = [LimbPair::unit(1, b.len() + 1)?];
    loop {
        // Each step passes over the row, so a long row calls for long steps.
        let window = (rows[0].len() / 2).clamp(super::window(&pair), pair.len());
        if !super::step(job, &mut pair, 0, window, &mut rows)? {
            break;
        }
    }
    let LimbPair([gcd, _]) = pair;
    let [LimbPair(row)] = rows;
    Ok((fitted(gcd)?, row))
}

/// For `a · 2^twos` and an odd `b`. The cofactor of `a` is divided by `2^twos` modulo `n = b / g`, as
/// in Montgomery's reduction.
fn with_even_operand(job: &mut Job, a: &[u64], twos: u64, b: &[u64]) -> Result<Cofactors, Error> {
    let (gcd, [u, v]) = by_euclid(job, a, b)?;
    let n = sum(job.chains, &u, &v)?;
    let q = hensel::negated_quotient(job, &v, &n, twos)?;
    let v = shifted_right(&sum(job.chains, &job.mul(&q, &n)?, &v)?, twos)?;
    Ok((gcd, with_complement(job, v, n)))
}

/// For an odd `a` and `b · 2^twos`. The inverse `v` of `m = a / g` is lifted from modulo `n = b / g` to
/// modulo `n · 2^twos`: if `v·m = 1 + w·n`, it becomes `v + q·n`, where `2^twos` divides `w + q·m`.
fn with_even_modulus(job: &mut Job, a: &[u64], b: &[u64], twos: u64) -> Result<Cofactors, Error> {
    let (gcd, [u, v]) = by_euclid(job, a, b)?;
    let n = sum(job.chains, &u, &v)?;
    let (m, _) = job.div_rem(a, &gcd)?;
    let mut product = job.mul(&v, &m)?;
    decrease(&mut product, 1);
    let (w, _) = job.div_rem(&product, &n)?;
    let q = hensel::negated_quotient(job, &w, &m, twos)?;
    let v = sum(job.chains, &job.mul(&q, &n)?, &v)?;
    Ok((gcd, with_complement(job, v, shifted_left(&n, twos)?)))
}

/// `[n - v, v]`.
fn with_complement(job: &Job, v: Vec<u64>, mut n: Vec<u64>) -> [Vec<u64>; 2] {
    sub_assign(job.chains, &mut n, trimmed(&v));
    [n, v]
}
