//! The map `a -> a^p` on residues, and its iterates.
//!
//! It fixes the coefficients, so `a^(p^k) = a(x^(p^k))`: the image of `x` determines it. An
//! irreducible polynomial divides `x^(p^k) - x` just if its degree divides `k`.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::copied;

use crate::error::Error;
use crate::quotient::divisor::Divisor;
use crate::quotient::power::pow;
use crate::quotient::substitution::Substitution;
use crate::task::Task;

pub(super) fn x<W: IntLane>() -> [W; 2] {
    [W::ZERO, W::ONE]
}

pub(super) fn minus_x<W: IntLane>(task: &Task<W>, a: &[W]) -> Result<Vec<W>, Error> {
    task.difference(a, &x())
}

/// `x^p`, modulo a divisor of degree 2 or more.
pub(super) fn image_of_x<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    divisor: &Divisor<W>,
) -> Result<Vec<W>, Error> {
    pow(task, divisor, &x(), &[prime])
}

/// The map `a -> a^(p^steps)`.
#[allow(
    clippy::large_enum_variant,
    reason = "a factorisation holds only a few"
)]
pub(super) enum Frobenius<W: IntLane> {
    Power { prime: u64, steps: usize },
    Composition(Substitution<W>),
}

impl<W: IntLane> Frobenius<W> {
    /// The cheaper form for about `uses` residues. `image` is the residue of `x^(p^steps)`.
    pub fn new(
        task: &mut Task<W>,
        prime: u64,
        divisor: &Divisor<W>,
        image: &[W],
        steps: usize,
        uses: usize,
    ) -> Result<Self, Error> {
        // Both costs count transforms for one residue.
        let n = divisor.degree();
        let power = 5 * prime.ilog2() + 6 * (prime.count_ones() - 1);
        let matrix = n / task.context.base.tuning.matrix_rows_per_transform;
        let composition = matrix + 4 * (n / uses).isqrt() + 8;
        if steps.saturating_mul(power as usize) <= composition {
            return Ok(Self::Power { prime, steps });
        }
        Substitution::new(task, divisor, image, n, uses).map(Self::Composition)
    }

    pub fn apply(
        &self,
        task: &mut Task<W>,
        divisor: &Divisor<W>,
        a: &[W],
    ) -> Result<Vec<W>, Error> {
        match self {
            Self::Composition(substitution) => substitution.apply(task, divisor, a),
            &Self::Power { prime, steps } => {
                (0..steps).try_fold(copied(a)?, |a, _| pow(task, divisor, &a, &[prime]))
            }
        }
    }
}

/// Where `count` steps of the map lead.
pub(super) struct Orbit<W> {
    /// `x^(p^count)`.
    pub image: Vec<W>,
    /// `a + a^p + ... + a^(p^(count - 1))`.
    pub trace: Vec<W>,
}

/// Takes a positive `count` of steps by doubling, after von zur Gathen and Shoup. `image` is the
/// residue of `x^p`. If `a` is zero, its trace costs nothing.
pub(super) fn orbit<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    divisor: &Divisor<W>,
    image: &[W],
    a: &[W],
    count: usize,
) -> Result<Orbit<W>, Error> {
    let uses = if a.is_empty() { 1 } else { 2 };
    let mut orbit = Orbit {
        image: copied(image)?,
        trace: copied(a)?,
    };
    if count == 1 {
        return Ok(orbit);
    }
    let single_uses = uses * count.count_ones() as usize;
    let single = Frobenius::new(task, prime, divisor, image, 1, single_uses)?;
    for bit in (0..count.ilog2()).rev() {
        let steps = count >> (bit + 1);
        let earlier = copied(&orbit.trace)?;
        if steps == 1 {
            orbit.advance(task, divisor, &single, &earlier)?;
        } else {
            let double = Frobenius::new(task, prime, divisor, &orbit.image, steps, uses)?;
            orbit.advance(task, divisor, &double, &earlier)?;
        }
        if count >> bit & 1 == 1 {
            orbit.advance(task, divisor, &single, a)?;
        }
    }
    Ok(orbit)
}

impl<W: IntLane> Orbit<W> {
    /// Puts the steps of `map`, whose trace is `trace`, before those taken so far.
    fn advance(
        &mut self,
        task: &mut Task<W>,
        divisor: &Divisor<W>,
        map: &Frobenius<W>,
        trace: &[W],
    ) -> Result<(), Error> {
        self.image = map.apply(task, divisor, &self.image)?;
        self.trace = map.apply(task, divisor, &self.trace)?;
        task.add_assign(&mut self.trace, trace)
    }
}
