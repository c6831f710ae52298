//! Square-free factorisation, by Yun's algorithm.
//!
//! Modulo `p`, that algorithm sees only the multiplicities modulo `p`. What it leaves is a `p`-th
//! power, whose root gives their higher digits in base `p`.

use modsimd_simd::internal::allocate::{collected, copied};

use crate::algorithms::calculus::derivative;
use crate::algorithms::division::quotient;
use crate::algorithms::gcd::remove_gcd;
use crate::algorithms::terms::{difference, push};
use crate::error::Error;
use crate::ops::{Element, PolyOps};

/// Monic polynomials, each with its multiplicity.
pub(crate) type Factors<E> = Vec<(Vec<E>, usize)>;

/// For each multiplicity in the monic `f`, in no order, the product of the factors that have it.
pub(super) fn split<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
) -> Result<Factors<E>, Error> {
    // The power of `x` can be read off, where Yun's algorithm would count up to it.
    let zeros = f.iter().take_while(|&&c| c == E::ZERO).count();
    let mut parts = by_digits(context, &f[zeros..])?;
    if let Some((part, _)) = parts.iter_mut().find(|part| part.1 == zeros) {
        push(part, E::ZERO)?;
        part.rotate_right(1);
    } else if zeros > 0 {
        push(&mut parts, (copied(&[E::ZERO, E::ONE])?, zeros))?;
    }
    Ok(parts)
}

fn by_digits<E: Element>(context: &mut impl PolyOps<E>, f: &[E]) -> Result<Factors<E>, Error> {
    let mut low = by_last_digit(context, f)?;
    let degree: usize = low.iter().map(|(part, i)| (part.len() - 1) * i).sum();
    if degree == f.len() - 1 {
        return Ok(low);
    }

    let power = {
        let seen = product_of_powers(context, &low)?;
        quotient(context, f, &seen)?
    };
    // The prime is at most the degree of this power, and `g(x)^p = g(x^p)`.
    let p = context.characteristic()[0] as usize;
    let root = collected(power.iter().step_by(p).copied())?;

    let mut parts = Vec::new();
    for (mut high, multiplicity) in by_digits(context, &root)? {
        for (part, digit) in &mut low {
            let common = remove_gcd(context, part, &high)?;
            high = quotient(context, &high, &common)?;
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
fn by_last_digit<E: Element>(context: &mut impl PolyOps<E>, f: &[E]) -> Result<Factors<E>, Error> {
    let mut parts = Vec::new();
    let mut rest = copied(f)?;
    let slope = derivative(context, f)?;
    let repeated = remove_gcd(context, &mut rest, &slope)?;
    if repeated.len() == 1 {
        keep(&mut parts, rest, 1)?;
        return Ok(parts);
    }

    let mut numerator = quotient(context, &slope, &repeated)?;
    let mut digit = 0;
    while rest.len() > 1 {
        digit += 1;
        numerator = difference(context, &numerator, &derivative(context, &rest)?)?;
        let part = remove_gcd(context, &mut rest, &numerator)?;
        numerator = quotient(context, &numerator, &part)?;
        keep(&mut parts, part, digit)?;
    }
    Ok(parts)
}

/// Adds a part to the list, unless it is 1.
fn keep<E>(parts: &mut Factors<E>, part: Vec<E>, multiplicity: usize) -> Result<(), Error> {
    if part.len() > 1 {
        push(parts, (part, multiplicity))?;
    }
    Ok(())
}

/// The product of the parts, each to its multiplicity. A balanced tree keeps the time quasi-linear
/// however many parts there are.
fn product_of_powers<E: Element>(
    context: &mut impl PolyOps<E>,
    parts: &[(Vec<E>, usize)],
) -> Result<Vec<E>, Error> {
    match parts {
        [] => Ok(copied(&[E::ONE])?),
        [(part, multiplicity)] => pow(context, part, *multiplicity),
        _ => {
            let (left, right) = parts.split_at(parts.len() / 2);
            let left = product_of_powers(context, left)?;
            let right = product_of_powers(context, right)?;
            context.product(&left, &right)
        }
    }
}

/// `a` to a positive power.
fn pow<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    exponent: usize,
) -> Result<Vec<E>, Error> {
    let mut power = copied(a)?;
    for bit in (0..exponent.ilog2()).rev() {
        power = context.product(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = context.product(&power, a)?;
        }
    }
    Ok(power)
}
