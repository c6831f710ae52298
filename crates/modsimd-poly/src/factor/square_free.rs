//! Parts the factors by their multiplicities, with Yun's algorithm.
//!
//! Modulo `p`, that algorithm sees only the multiplicities modulo `p`. What it leaves is a `p`-th
//! power, whose root gives their higher digits.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{collected, copied};

use crate::calculus::derivative;
use crate::error::Error;
use crate::factor::Factors;
use crate::task::{Task, push};

/// For each multiplicity in the monic `f`, in no order, the product of the factors that have it.
pub(super) fn split<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    f: &[W],
) -> Result<Factors<W>, Error> {
    // The power of `x` can be read off, where Yun's algorithm would count up to it.
    let zeros = f.iter().take_while(|&&c| c == W::ZERO).count();
    let mut parts = by_digits(task, prime, &f[zeros..])?;
    if let Some((part, _)) = parts.iter_mut().find(|part| part.1 == zeros) {
        push(part, W::ZERO)?;
        part.rotate_right(1);
    } else if zeros > 0 {
        push(&mut parts, (copied(&[W::ZERO, W::ONE])?, zeros))?;
    }
    Ok(parts)
}

fn by_digits<W: IntLane>(task: &mut Task<W>, prime: u64, f: &[W]) -> Result<Factors<W>, Error> {
    let mut low = by_last_digit(task, f)?;
    let degree: usize = low.iter().map(|(part, i)| (part.len() - 1) * i).sum();
    if degree == f.len() - 1 {
        return Ok(low);
    }

    let power = {
        let seen = product_of_powers(task, &low)?;
        task.quotient(f, &seen)?
    };
    // The prime is at most the degree of this power, and `g(x)^p = g(x^p)`.
    let p = prime as usize;
    let root = collected(power.iter().step_by(p).copied())?;

    let mut parts = Vec::new();
    for (mut high, multiplicity) in by_digits(task, prime, &root)? {
        for (part, digit) in &mut low {
            let common = task.remove_gcd(part, &high)?;
            high = task.quotient(&high, &common)?;
            keep(&mut parts, common, multiplicity * p + *digit)?;
        }
        keep(&mut parts, high, multiplicity * p)?;
    }
    for (part, digit) in low {
        keep(&mut parts, part, digit)?;
    }
    Ok(parts)
}

/// For each `i` from 1 to `p - 1`, the product of the factors whose multiplicity is `i` modulo `p`.
///
/// Before step `i`, `numerator / rest` is the sum of `(e - i + 1) · g' / g` over the factors `g`
/// that are left, where `e` is the multiplicity of `g`. Subtracting `rest' / rest` lowers each
/// weight by one, and the factors whose weight is then zero divide the numerator.
fn by_last_digit<W: IntLane>(task: &mut Task<W>, f: &[W]) -> Result<Factors<W>, Error> {
    let base = task.context.base;
    let mut parts = Vec::new();
    let mut rest = copied(f)?;
    let slope = derivative(base, f)?;
    let repeated = task.remove_gcd(&mut rest, &slope)?;
    if repeated.len() == 1 {
        keep(&mut parts, rest, 1)?;
        return Ok(parts);
    }

    let mut numerator = task.quotient(&slope, &repeated)?;
    let mut digit = 0;
    while rest.len() > 1 {
        digit += 1;
        numerator = task.difference(&numerator, &derivative(base, &rest)?)?;
        let part = task.remove_gcd(&mut rest, &numerator)?;
        numerator = task.quotient(&numerator, &part)?;
        keep(&mut parts, part, digit)?;
    }
    Ok(parts)
}

/// Adds a part to the list, unless it is 1.
fn keep<W>(parts: &mut Factors<W>, part: Vec<W>, multiplicity: usize) -> Result<(), Error> {
    if part.len() > 1 {
        push(parts, (part, multiplicity))?;
    }
    Ok(())
}

/// The product of the parts, each to its multiplicity. A balanced tree keeps the time quasi-linear
/// however many parts there are.
fn product_of_powers<W: IntLane>(
    task: &mut Task<W>,
    parts: &[(Vec<W>, usize)],
) -> Result<Vec<W>, Error> {
    task.poll()?;
    match parts {
        [] => Ok(copied(&[W::ONE])?),
        [(part, multiplicity)] => pow(task, part, *multiplicity),
        _ => {
            let (left, right) = parts.split_at(parts.len() / 2);
            let left = product_of_powers(task, left)?;
            let right = product_of_powers(task, right)?;
            task.context.mul(&left, &right)
        }
    }
}

/// `a` to a positive power.
fn pow<W: IntLane>(task: &mut Task<W>, a: &[W], exponent: usize) -> Result<Vec<W>, Error> {
    let mut power = copied(a)?;
    for bit in (0..exponent.ilog2()).rev() {
        power = task.context.mul(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = task.context.mul(&power, a)?;
        }
    }
    Ok(power)
}
