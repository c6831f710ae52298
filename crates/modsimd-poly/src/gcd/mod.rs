//! What the remainder sequence yields: gcd, Bézout cofactors and resultant.
//!
//! Each takes Euclid's algorithm first. If a composite modulus stops that, `composite` takes over.

mod composite;
pub(crate) mod euclid;
pub(crate) mod half;
mod planes;
mod rows;
pub(crate) mod subresultants;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::coefficient::Coefficient;
use crate::context::Context;
use crate::error::Error;
use crate::gcd::euclid::Euclid;
use crate::part::Part;
use crate::ring::Ring;
use crate::trim::{fitted, trimmed};

impl<W: Coefficient> Ring<W> {
    /// The monic greatest common divisor; zero if both operands are.
    ///
    /// It divides `a` and `b`, and is `s·a + t·b` for some `s` and `t`. Modulo a prime there is
    /// always such a polynomial, and modulo any number there is at most one.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.gcd(&[2, 3, 1], &[6, 8, 2])?, [1, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the modulus is composite and there is none: [`Error::LeadingNotInvertible`] if an operand
    /// is led by a zero divisor, and otherwise [`Error::NoMonicGcd`].
    pub fn gcd(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.binary(W::compiled().gcd, a, b)
    }

    /// `(g, s, t)`, where `g = s·a + t·b` is the [`gcd`](Self::gcd). The cofactors have the least
    /// degrees, unless both operands are led by zero divisors.
    ///
    /// # Errors
    /// As for [`gcd`](Self::gcd).
    #[allow(clippy::type_complexity)]
    pub fn extended_gcd(&self, a: &[W], b: &[W]) -> Result<(Vec<W>, Vec<W>, Vec<W>), Error> {
        self.binary(W::compiled().extended_gcd, a, b)
            .map(Into::into)
    }

    /// The resultant: the determinant of Sylvester's matrix, and 0 if an operand is zero.
    ///
    /// It exists for every modulus. Where the square of a prime divides the modulus, it may take
    /// quadratic time.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(10_u32)?;
    /// assert_eq!(ring.resultant(&[0, 1], &[2, 1])?, 2);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the operands are too large.
    pub fn resultant(&self, a: &[W], b: &[W]) -> Result<W, Error> {
        self.binary(W::compiled().resultant, a, b)
    }
}

/// The monic gcd; empty if both operands are zero.
pub(crate) fn gcd<W: IntLane>(context: &mut Context<W>, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
    let [long, short] = by_length(a, b);
    match gcd_by_euclid(context, long, short) {
        Err(Error::LeadingNotInvertible { .. }) => {
            let [gcd, ..] = composite::gcd(context, long, short, false)?;
            Ok(gcd)
        }
        result => result,
    }
}

/// `[g, s, t]` with `g = s·a + t·b`.
pub(crate) fn extended_gcd<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<[Vec<W>; 3], Error> {
    let [long, short] = by_length(a, b);
    let mut result = match bezout_by_euclid(context, long, short) {
        Err(Error::LeadingNotInvertible { .. }) => composite::gcd(context, long, short, true),
        result => result,
    }?;
    if trimmed(a).len() < long.len() {
        result.swap(1, 2);
    }
    Ok(result)
}

pub(crate) fn resultant<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<W, Error> {
    match subresultants::resultant(context, a, b) {
        Err(Error::LeadingNotInvertible { .. }) => {
            composite::resultant(context, trimmed(a), trimmed(b))
        }
        result => result,
    }
}

/// Both operands trimmed, the longer first.
fn by_length<'a, W: IntLane>(a: &'a [W], b: &'a [W]) -> [&'a [W]; 2] {
    let a = trimmed(a);
    let b = trimmed(b);
    if a.len() < b.len() { [b, a] } else { [a, b] }
}

fn gcd_by_euclid<W: IntLane>(context: &mut Context<W>, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
    let mut euclid = Euclid::new(context);
    let mut gcd = euclid.last_remainder(a, b)?;
    if let Some(&lead) = gcd.last()
        && let factor = euclid.checked_inverse(lead)?
        && factor != W::ONE
    {
        context.base.slices.scale_assign(&mut gcd, factor);
    }
    fitted(gcd)
}

fn bezout_by_euclid<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<[Vec<W>; 3], Error> {
    if a.is_empty() {
        return Ok(Default::default());
    }
    let mut euclid = Euclid::new(context);
    let descent = euclid.descend(a, b, a.len() - 1)?;
    let factor = euclid.checked_inverse(descent.lead)?;
    let [mut s, mut t, ..] = descent.matrix;
    context.base.slices.scale_assign(&mut s, factor);
    context.base.slices.scale_assign(&mut t, factor);

    let degree = a.len() - 1 - descent.degrees;
    let mut gcd = zeroed(degree + 1)?;
    if degree > 0 {
        let mut term = zeroed(degree)?;
        context.mul_part(&mut gcd[..degree], Part::From(0), &s, a)?;
        context.mul_part(&mut term, Part::From(0), &t, b)?;
        context.base.add_assign(&mut gcd, &term);
    }
    gcd[degree] = W::ONE;
    Ok([gcd, fitted(s)?, fitted(t)?])
}
