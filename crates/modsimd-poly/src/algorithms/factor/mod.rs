//! Roots and factors of a monic polynomial, modulo a prime.
//!
//! Factoring has three stages: square-free, distinct-degree and equal-degree factorisation. Only the
//! last draws random numbers.

mod distinct_degree;
mod equal_degree;
mod frobenius;
pub(crate) mod irreducible;
pub(crate) mod square_free;

use std::cmp::Ordering;

use modsimd_simd::internal::allocate::{collected, copied};

use crate::algorithms::division::remainder;
use crate::algorithms::factor::frobenius::{image_of_x, minus_x};
use crate::algorithms::factor::square_free::Factors;
use crate::algorithms::gcd::{gcd, remove_gcd};
use crate::algorithms::natural::characteristic_within;
use crate::algorithms::quotient::divisor::PolyDivisor;
use crate::algorithms::terms::push;
use crate::error::Error;
use crate::ops::{Element, PolyOps};

pub(crate) fn factor_square_free<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
) -> Result<Factors<E>, Error> {
    let mut parts = square_free::split(context, f)?;
    sort(&mut parts, &|a, b| a.1.cmp(&b.1));
    Ok(parts)
}

pub(crate) fn roots<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
) -> Result<Vec<(E, usize)>, Error> {
    let split = split_part(context, f)?;
    let mut lines = irreducible_factors(context, split.as_deref().unwrap_or(f), Wanted::Linear)?;
    let root = |(line, _): &(Vec<E>, usize)| context.neg(line[0]);
    sort(&mut lines, &|a, b| root(a).cmp(&root(b)));
    Ok(collected(lines.iter().map(|line| (root(line), line.1)))?)
}

/// Shorter polynomials gain nothing from [`split_part`].
const SPLIT_LEN: usize = 64;

/// The product of the linear factors of `f` with their multiplicities, if a small prime makes that
/// cheaper than the square-free factorisation of `f`.
fn split_part<E: Element>(context: &mut impl PolyOps<E>, f: &[E]) -> Result<Option<Vec<E>>, Error> {
    let Some(prime) = characteristic_within(context, f.len() / 2).filter(|_| f.len() >= SPLIT_LEN)
    else {
        return Ok(None);
    };
    let mut x_to_p = E::zeroed(prime + 1)?;
    x_to_p[prime] = E::ONE;
    let lines = gcd(context, f, &minus_x(context, &x_to_p)?)?;
    if lines.len() == 1 {
        return Ok(Some(lines));
    }
    // Raise the lines to a power that exceeds every multiplicity.
    let mut power = copied(&lines)?;
    while 8 * power.len() <= f.len() {
        power = context.product(&power, &power)?;
        power = context.product(&power, &power)?;
        let mut excess = copied(&power)?;
        let split = remove_gcd(context, &mut excess, f)?;
        if remainder(context, &excess, &lines)?.is_empty() {
            return Ok(Some(split));
        }
    }
    Ok(None)
}

pub(crate) fn factor<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
) -> Result<Factors<E>, Error> {
    let mut factors = irreducible_factors(context, f, Wanted::All)?;
    sort(&mut factors, &|(a, _), (b, _)| {
        a.len().cmp(&b.len()).then_with(|| a.cmp(b))
    });
    Ok(factors)
}

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Linear,
    All,
}

/// The three stages. The factors come in no order.
fn irreducible_factors<E: Element>(
    context: &mut impl PolyOps<E>,
    f: &[E],
    wanted: Wanted,
) -> Result<Factors<E>, Error> {
    let mut factors = Vec::new();
    for (mut part, multiplicity) in square_free::split(context, f)? {
        let mut found = |factor| push(&mut factors, (factor, multiplicity));
        if part.len() == 2 {
            found(part)?;
            continue;
        }
        let divisor = PolyDivisor::new(context, &part)?;
        let image = image_of_x(context, &divisor)?;
        let lines = remove_gcd(context, &mut part, &minus_x(context, &image)?)?;
        equal_degree::split(context, lines, 1, &[], &mut found)?;
        if wanted == Wanted::All {
            for (product, degree) in distinct_degree::split(context, part, divisor, &image)? {
                equal_degree::split(context, product, degree, &image, &mut found)?;
            }
        }
    }
    Ok(factors)
}

type Order<'a, T> = &'a dyn Fn(&T, &T) -> Ordering;

/// The order is dynamic, so that one copy of the sort serves all three.
fn sort<E>(factors: &mut Factors<E>, order: Order<(Vec<E>, usize)>) {
    factors.sort_unstable_by(order);
}
