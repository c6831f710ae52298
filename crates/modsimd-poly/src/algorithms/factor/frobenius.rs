//! The Frobenius map `a -> a^p` on residues, and its iterates.
//!
//! It fixes the coefficients, so `a^(p^k) = a(x^(p^k))`: the image of `x` determines it. An
//! irreducible polynomial divides `x^(p^k) - x` if and only if its degree divides `k`.

use modsimd_simd::internal::allocate::copied;

use crate::algorithms::natural::{bit_len, count_ones};
use crate::algorithms::quotient::brent_kung::BrentKung;
use crate::algorithms::quotient::divisor::PolyDivisor;
use crate::algorithms::quotient::power::pow_mod;
use crate::algorithms::terms::{add_trimmed, difference};
use crate::error::Error;
use crate::ops::{Element, PolyOps};

pub(super) fn x<E: Element>() -> [E; 2] {
    [E::ZERO, E::ONE]
}

pub(super) fn minus_x<E: Element>(context: &impl PolyOps<E>, a: &[E]) -> Result<Vec<E>, Error> {
    difference(context, a, &x())
}

/// `x^p`, modulo a divisor of degree 2 or more.
pub(super) fn image_of_x<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
) -> Result<Vec<E>, Error> {
    let prime = copied(context.characteristic())?;
    pow_mod(context, divisor, &x(), &prime)
}

/// The map `a -> a^(p^steps)`.
#[allow(
    clippy::large_enum_variant,
    reason = "a factorisation holds only a few"
)]
pub(super) enum Frobenius<E: Element> {
    Power { prime: Vec<u64>, steps: usize },
    Composition(BrentKung<E>),
}

impl<E: Element> Frobenius<E> {
    /// The cheaper form for about `uses` residues. `image` is the residue of `x^(p^steps)`.
    pub fn new(
        context: &mut impl PolyOps<E>,
        divisor: &PolyDivisor<E>,
        image: &[E],
        steps: usize,
        uses: usize,
    ) -> Result<Self, Error> {
        // Both costs count transforms for one residue.
        let n = divisor.degree();
        let prime = context.characteristic();
        let power = 5 * (bit_len(prime) - 1) + 6 * (count_ones(prime) - 1);
        let matrix = n / context.thresholds().matrix_rows_per_transform;
        let composition = matrix + 4 * (n / uses).isqrt() + 8;
        if steps.saturating_mul(power as usize) <= composition {
            return Ok(Self::Power {
                prime: copied(prime)?,
                steps,
            });
        }
        BrentKung::new(context, divisor, image, n, uses).map(Self::Composition)
    }

    pub fn apply(
        &self,
        context: &mut impl PolyOps<E>,
        divisor: &PolyDivisor<E>,
        a: &[E],
    ) -> Result<Vec<E>, Error> {
        match self {
            Self::Composition(substitution) => substitution.apply(context, divisor, a),
            Self::Power { prime, steps } => {
                (0..*steps).try_fold(copied(a)?, |a, _| pow_mod(context, divisor, &a, prime))
            }
        }
    }
}

/// The `count`-th iterate of the map, and the trace up to it.
pub(super) struct Orbit<E> {
    /// `x^(p^count)`.
    pub image: Vec<E>,
    /// `a + a^p + ... + a^(p^(count - 1))`.
    pub trace: Vec<E>,
}

/// Takes a positive `count` of steps by doubling (von zur Gathen and Shoup's trace map). `image` is the
/// residue of `x^p`. If `a` is zero, its trace costs nothing.
pub(super) fn orbit<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
    image: &[E],
    a: &[E],
    count: usize,
) -> Result<Orbit<E>, Error> {
    let uses = if a.is_empty() { 1 } else { 2 };
    let mut orbit = Orbit {
        image: copied(image)?,
        trace: copied(a)?,
    };
    if count == 1 {
        return Ok(orbit);
    }
    let single_uses = uses * count.count_ones() as usize;
    let single = Frobenius::new(context, divisor, image, 1, single_uses)?;
    for bit in (0..count.ilog2()).rev() {
        let steps = count >> (bit + 1);
        let earlier = copied(&orbit.trace)?;
        if steps == 1 {
            orbit.advance(context, divisor, &single, &earlier)?;
        } else {
            let double = Frobenius::new(context, divisor, &orbit.image, steps, uses)?;
            orbit.advance(context, divisor, &double, &earlier)?;
        }
        if count >> bit & 1 == 1 {
            orbit.advance(context, divisor, &single, a)?;
        }
    }
    Ok(orbit)
}

impl<E: Element> Orbit<E> {
    /// Puts the steps of `map`, whose trace is `trace`, before those taken so far.
    fn advance(
        &mut self,
        context: &mut impl PolyOps<E>,
        divisor: &PolyDivisor<E>,
        map: &Frobenius<E>,
        trace: &[E],
    ) -> Result<(), Error> {
        self.image = map.apply(context, divisor, &self.image)?;
        self.trace = map.apply(context, divisor, &self.trace)?;
        add_trimmed(context, &mut self.trace, trace)
    }
}
