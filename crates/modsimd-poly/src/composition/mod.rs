//! Composition of polynomials.

mod shift;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{copied, grow, with_capacity, zeroed};

use crate::base::Base;
use crate::coefficient::Coefficient;
use crate::context::Context;
use crate::error::Error;
use crate::ring::Ring;
use crate::terms::powers;
use crate::trim::{fitted, trim, trimmed};

/// The coefficients that one dot product takes, in the value of a long polynomial.
const ROW: usize = 1024;

impl<W: Coefficient> Ring<W> {
    /// `f(g)`.
    ///
    /// # Errors
    /// If the result is too large.
    pub fn compose(&self, f: &[W], g: &[W]) -> Result<Vec<W>, Error> {
        self.binary(W::compiled().compose, f, g)
    }

    /// `f(x + shift)`, for any modulus.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.taylor_shift(&[0, 0, 0, 1], 2)?, [8, 12, 6, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `f` is too large.
    pub fn taylor_shift(&self, f: &[W], shift: W) -> Result<Vec<W>, Error> {
        self.compose(f, &[shift, W::ONE])
    }
}

/// `f(g)`, trimmed.
pub(crate) fn compose<W: IntLane>(
    context: &mut Context<W>,
    f: &[W],
    g: &[W],
) -> Result<Vec<W>, Error> {
    let f = trimmed(f);
    let g = trimmed(g);
    if f.len() <= 1 || g.len() <= 1 {
        let point = g.first().copied().unwrap_or(W::ZERO);
        return Ok(copied(trimmed(&[value(context.base, f, point)?]))?);
    }
    let degree = g.len() - 1;
    // A result that cannot be held is refused before any work is done.
    let len = (f.len() - 1).saturating_mul(degree).saturating_add(1);
    with_capacity::<W>(len)?;
    if !trimmed(&g[1..degree]).is_empty() {
        return fitted(by_halves(context, f, g)?);
    }

    // For `g = c + s·x^degree`, the terms of `f(x + c)` are scaled and spread out.
    let mut shifted = shift::shifted(context, f, g[0])?;
    if g[degree] != W::ONE {
        scale_variable(context.base, &mut shifted, g[degree])?;
    }
    if degree == 1 {
        return fitted(shifted);
    }
    let mut spread = zeroed(len)?;
    for (to, from) in spread.iter_mut().step_by(degree).zip(shifted) {
        *to = from;
    }
    fitted(spread)
}

/// Replaces `f(x)` by `f(s·x)`. The powers of `s` are made a row at a time, so they stay in the cache.
fn scale_variable<W: IntLane>(base: &Base<W>, f: &mut [W], s: W) -> Result<(), Error> {
    let mut scales = powers(base, s, f.len().min(ROW) + 1)?;
    let step = scales[scales.len() - 1];
    for (index, row) in f.chunks_mut(ROW).enumerate() {
        if index > 0 {
            base.slices.scale_assign(&mut scales, step);
        }
        base.slices.mul_assign(row, &scales[..row.len()]);
    }
    Ok(())
}

/// `f(point)`, by Horner's rule on rows of coefficients.
fn value<W: IntLane>(base: &Base<W>, f: &[W], point: W) -> Result<W, Error> {
    let modulus = base.modulus;
    let powers = powers(base, point, f.len().min(ROW) + 1)?;
    Ok(f.chunks(ROW).rev().fold(W::ZERO, |value, row| {
        let low = base.slices.dot(row, &powers[..row.len()]);
        modulus.add(modulus.mul(value, powers[row.len()]), low)
    }))
}

/// Divide and conquer: `f(g) = low(g) + g^(2^k) · high(g)`.
fn by_halves<W: IntLane>(context: &mut Context<W>, f: &[W], g: &[W]) -> Result<Vec<W>, Error> {
    let count = f.len().next_power_of_two().ilog2() as usize;
    let mut powers = with_capacity(count.max(1))?;
    powers.push(copied(g)?);
    for k in 1..count {
        let square = context.mul(&powers[k - 1], &powers[k - 1])?;
        powers.push(square);
    }
    compose_with(context, f, &powers)
}

/// `powers[k]` is `g^(2^k)`.
fn compose_with<W: IntLane>(
    context: &mut Context<W>,
    f: &[W],
    powers: &[Vec<W>],
) -> Result<Vec<W>, Error> {
    let f = trimmed(f);
    if f.len() <= 1 {
        return Ok(copied(f)?);
    }
    let k = (f.len() - 1).ilog2() as usize;
    let (low, high) = f.split_at(1 << k);
    let high = compose_with(context, high, powers)?;
    let mut result = context.mul(&high, &powers[k])?;
    let low = compose_with(context, low, powers)?;
    grow(&mut result, low.len())?;
    context.base.add_assign(&mut result, &low);
    trim(&mut result);
    Ok(result)
}
