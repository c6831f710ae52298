//! The square root of a series.

use modsimd_core::Modulus;
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::context::Context;
use crate::error::Error;
use crate::mul::spectra::Domain;
use crate::part::Part;
use crate::series::quotient::inv_from;
use crate::series::{low, valuation};
use crate::terms::middle_term;
use crate::trim::trimmed;

/// The coefficients that are found term by term. It is a power of two.
const TERMS: usize = 64;

pub(crate) fn sqrt<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    len: usize,
) -> Result<Vec<W>, Error> {
    let modulus = context.modulus();
    let mut root = zeroed(len)?;
    let Some(zeros) = valuation(a) else {
        return Ok(root);
    };
    if modulus.max_residue() == W::ONE {
        // Modulo 2, the square of `f(x)` is `f(x²)`.
        if let Some(degree) = (1..a.len()).step_by(2).find(|&i| a[i] != W::ZERO) {
            return Err(Error::NotASquare { degree });
        }
        root.iter_mut()
            .zip(a.iter().step_by(2))
            .for_each(|(to, &from)| *to = from);
        return Ok(root);
    }

    let mut first = Some(W::ONE);
    if a[zeros] != W::ONE {
        context.base.prime()?;
        first = residue_sqrt(&modulus, a[zeros]);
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
        let factor = modulus.inv(modulus.add(first, first));
        let factor = factor.map_err(|_| Error::IntegerNotInvertible {
            index: zeros / 2 + 1,
            integer: 2,
        })?;
        extend(context, out, a, factor)?;
    }
    Ok(root)
}

/// Fills `root` past its constant term. `factor` is the inverse of twice that term.
fn extend<W: IntLane>(
    context: &mut Context<W>,
    root: &mut [W],
    a: &[W],
    factor: W,
) -> Result<(), Error> {
    let base = context.base;
    let modulus = &base.modulus;
    let len = root.len();
    for i in 1..len.min(TERMS) {
        let square = middle_term(modulus, &root[1..i], &root[1..i]);
        let wanted = a.get(i).copied().unwrap_or(W::ZERO);
        root[i] = modulus.mul(modulus.sub(wanted, square), factor);
    }
    if len <= TERMS {
        return Ok(());
    }

    // Newton's iteration takes `s` to `s - (s² - a) / 2s`. The inverse `g` of `s` follows one step
    // behind, and each spectrum of `s` or `g` serves two or three products.
    let minus_half = modulus.neg(modulus.mul(factor, root[0]));
    let mut inverse = zeroed(len.next_power_of_two() / 2)?;
    let start = inv_from(context, root, modulus.add(factor, factor), TERMS / 2)?;
    inverse[..TERMS / 2].copy_from_slice(&start);
    let mut spare = zeroed(inverse.len())?;
    let mut known = TERMS;
    let mut domain = Domain::wrapped(context, [known; 2], known, 1)?;
    let mut g = domain.forward(context, &start)?;
    loop {
        let (old, rest) = root.split_at_mut(known);
        let count = rest.len().min(known);
        let s = domain.forward(context, old)?;
        if count > known / 2 {
            let error = &mut spare[..count - known / 2];
            domain.sum(context, error, known / 2, &[(true, &s, &g)])?;
            domain.mul(context, &mut inverse[known / 2..count], 0, error, &g)?;
        }

        // If the square wraps, its top half lands on its low half, which is that of `a`.
        let error = &mut spare[..count];
        domain.sum(context, error, known % domain.len(), &[(false, &s, &s)])?;
        drop((s, g));
        if domain.len() == known {
            base.sub_assign(error, a);
        }
        base.sub_assign(error, a.get(known..).unwrap_or_default());
        base.slices.scale_assign(error, minus_half);
        if count == rest.len() {
            return context.mul_part(rest, Part::From(0), error, &inverse[..count]);
        }
        known *= 2;
        domain = Domain::wrapped(context, [known; 2], known, 1)?;
        g = domain.forward(context, &inverse[..count])?;
        domain.mul(context, &mut rest[..count], 0, error, &g)?;
    }
}

/// The smaller square root of `x`, which is not 0, modulo an odd prime (Tonelli and Shanks).
fn residue_sqrt<W: IntLane>(modulus: &Modulus<W>, x: W) -> Option<W> {
    let group = modulus.max_residue().to_u128();
    let is_square = |x: W| modulus.pow(x, group / 2) == W::ONE;
    if !is_square(x) {
        return None;
    }
    let twos = group.trailing_zeros();
    let odd = group >> twos;
    let non_square = (2..).map(W::from_u64).find(|&z| !is_square(z))?;

    // `root² = x · error` throughout. Each round halves the bound `2^(k+1)` on the order of the
    // error, with a `unit` of order `2^(k+2)`.
    let mut unit = modulus.pow(non_square, odd);
    let mut root = modulus.pow(x, odd.div_ceil(2));
    let mut error = modulus.pow(x, odd);
    for k in (0..twos - 1).rev() {
        let square = modulus.square(unit);
        if modulus.pow(error, 1 << k) != W::ONE {
            root = modulus.mul(root, unit);
            error = modulus.mul(error, square);
        }
        unit = square;
    }
    Some(root.min(modulus.neg(root)))
}
