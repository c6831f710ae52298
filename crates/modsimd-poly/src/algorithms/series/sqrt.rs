//! The square root of a series, by a coupled Newton iteration.

use crate::algorithms::domain::Domain;
use crate::algorithms::natural::{div_word, group_order, pow_limbs, remove_twos};
use crate::algorithms::series::quotient::inv_from;
use crate::algorithms::terms::valuation;
use crate::error::Error;
use crate::ops::{Element, PolyOps, Sign};
use crate::part::Part;
use crate::trim::{low, trimmed};

/// The coefficients that are found term by term. It is a power of two.
const TERMS: usize = 64;

pub(crate) fn sqrt<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    len: usize,
) -> Result<Vec<E>, Error> {
    let mut root = E::zeroed(len)?;
    let Some(zeros) = valuation(a) else {
        return Ok(root);
    };
    if context.characteristic() == [2] {
        // Modulo 2, the square of `f(x)` is `f(x²)`.
        if let Some(degree) = (1..a.len()).step_by(2).find(|&i| a[i] != E::ZERO) {
            return Err(Error::NotASquare { degree });
        }
        root.iter_mut()
            .zip(a.iter().step_by(2))
            .for_each(|(to, &from)| *to = from);
        return Ok(root);
    }

    let mut first = Some(E::ONE);
    if a[zeros] != E::ONE {
        context.check_prime()?;
        first = tonelli_shanks(context, a[zeros])?;
    }
    let first = first
        .filter(|_| zeros % 2 == 0)
        .ok_or(Error::NotASquare { degree: zeros })?;
    let out = &mut root[len.min(zeros / 2)..];
    let a = trimmed(low(&a[zeros..], out.len()));
    if let Some(constant) = out.first_mut() {
        *constant = first;
    }
    if a.len() > 1 {
        let factor = context.inv(context.add(first, first));
        let factor = factor.ok_or(Error::IntegerNotInvertible {
            index: zeros / 2 + 1,
            integer: 2,
        })?;
        extend(context, out, a, factor)?;
    }
    Ok(root)
}

/// Fills `root` past its constant term. `factor` is the inverse of twice that term.
fn extend<E: Element>(
    context: &mut impl PolyOps<E>,
    root: &mut [E],
    a: &[E],
    factor: E,
) -> Result<(), Error> {
    let len = root.len();
    for i in 1..len.min(TERMS) {
        let square = context.middle_term(&root[1..i], &root[1..i]);
        let wanted = a.get(i).copied().unwrap_or(E::ZERO);
        root[i] = context.mul(context.sub(wanted, square), factor);
    }
    if len <= TERMS {
        return Ok(());
    }

    // Newton's iteration takes `s` to `s - (s² - a) / 2s`. The inverse `g` of `s` follows one step
    // behind, and each transform of `s` or `g` serves two or three products.
    let minus_half = context.neg(context.mul(factor, root[0]));
    let mut inverse = E::zeroed(len.next_power_of_two() / 2)?;
    let start = inv_from(context, root, context.add(factor, factor), TERMS / 2)?;
    inverse[..TERMS / 2].copy_from_slice(&start);
    let mut spare = E::zeroed(inverse.len())?;
    let mut known = TERMS;
    let mut domain = Domain::wrapped(context, [known; 2], known, 1)?;
    let mut cached = domain.cache(context, &start)?;
    loop {
        let (old, rest) = root.split_at_mut(known);
        let count = rest.len().min(known);
        let s = domain.forward(context, old)?;
        if count > known / 2 {
            let (g, more) = inverse[..count].split_at_mut(known / 2);
            let g = cached.of(g);
            let error = &mut spare[..more.len()];
            domain.sum(context, error, known / 2, &[(Sign::Minus, &s, &g)])?;
            domain.mul(context, more, 0, error, &g)?;
        }

        // If the square wraps, its top half lands on its low half, which is that of `a`.
        let error = &mut spare[..count];
        domain.sum(
            context,
            error,
            known % domain.len(),
            &[(Sign::Plus, &s, &s)],
        )?;
        drop((s, cached));
        if domain.len() == known {
            context.sub_assign(error, a);
        }
        context.sub_assign(error, a.get(known..).unwrap_or_default());
        context.scale_assign(error, minus_half);
        if count == rest.len() {
            return context.mul_part(rest, Part::From(0), error, &inverse[..count]);
        }
        known *= 2;
        domain = Domain::wrapped(context, [known; 2], known, 1)?;
        let g = &inverse[..count];
        cached = domain.cache(context, g)?;
        domain.mul(context, &mut rest[..count], 0, error, &cached.of(g))?;
    }
}

/// The smaller square root of `x`, which is not 0, modulo an odd prime, or `None` if it has none.
fn tonelli_shanks<E: Element>(context: &impl PolyOps<E>, x: E) -> Result<Option<E>, Error> {
    // `p - 1 = (2·half + 1) · 2^twos`.
    let mut half = group_order(context)?;
    let twos = remove_twos(&mut half);
    div_word(&mut half, 2);
    let squared = |x: E, times: u32| (0..times).fold(x, |x, _| context.mul(x, x));
    // `x^(half + 1)`, and `x^(2·half + 1)`, whose order is a power of two.
    let odd_powers = |x: E| {
        let power = pow_limbs(context, x, &half);
        let root = context.mul(power, x);
        (root, context.mul(root, power))
    };
    let is_square = |odd_power: E| squared(odd_power, twos - 1) == E::ONE;

    let (mut root, mut error) = odd_powers(x);
    if !is_square(error) {
        return Ok(None);
    }
    let mut candidates = (2..).map(|z| odd_powers(context.integer(z)).1);
    let mut unit = candidates.find(|&z| !is_square(z)).unwrap_or(E::ONE);
    // `root² = x · error` throughout. Each round halves the bound `2^(k+1)` on the order of the
    // error, with a `unit` of order `2^(k+2)`.
    for k in (0..twos - 1).rev() {
        let square = context.mul(unit, unit);
        if squared(error, k) != E::ONE {
            root = context.mul(root, unit);
            error = context.mul(error, square);
        }
        unit = square;
    }
    Ok(Some(root.min(context.neg(root))))
}
