//! Modular composition, by Brent and Kung's baby and giant steps.

use std::mem;

use modsimd_simd::internal::allocate::{collected, copied, grow, with_capacity};

use crate::algorithms::domain::{Domain, Stored};
use crate::algorithms::quotient::divisor::PolyDivisor;
use crate::algorithms::terms::padded;
use crate::error::Error;
use crate::ops::{Element, PolyOps, Sign};
use crate::trim::trimmed;

/// The most giant steps that are stored. More would save under a sixth of the transforms.
const MAX_GIANTS: usize = 32;

/// The powers of a residue `g` with which polynomials are evaluated at it.
///
/// A polynomial is cut into blocks of `m` coefficients. One matrix product evaluates all the
/// blocks at `g`, and leaves a polynomial in `G = g^m` whose coefficients are residues. That is
/// summed by Horner's rule, several terms at a step, so that most terms cost one transform.
pub(crate) struct BrentKung<E: Element> {
    /// The rows `1, g, ..., g^(m - 1)`, of `n` coefficients each.
    babies: Vec<E>,
    /// `G, G^2` and so on, in `domain`.
    giants: Vec<Stored<E>>,
    domain: Domain<E>,
}

impl<E: Element> BrentKung<E> {
    /// Prepares `g` for about `uses` polynomials of up to `len` coefficients. Neither of these
    /// numbers may be 0, nor the degree of the divisor.
    pub fn new(
        context: &mut impl PolyOps<E>,
        divisor: &PolyDivisor<E>,
        g: &[E],
        len: usize,
        uses: usize,
    ) -> Result<Self, Error> {
        let n = divisor.degree();
        let m = baby_steps(len, uses);
        let mut babies = E::zeroed(n.saturating_mul(m + 1))?;
        babies[0] = E::ONE;
        babies[n..][..g.len()].copy_from_slice(g);
        extend_powers(context, divisor, &mut babies[n..])?;

        let steps = len.div_ceil(m) - 1;
        let count = (steps.saturating_mul(uses).isqrt()).min(steps.min(MAX_GIANTS));
        let mut powers = copied(&babies[m * n..])?;
        babies.truncate(m * n);
        grow(&mut powers, count * n)?;
        extend_powers(context, divisor, &mut powers)?;
        let domain = Domain::whole(context, [n, n], count.max(1))?;
        let mut giants = with_capacity(count)?;
        for power in powers.chunks(n).take(count) {
            giants.push(domain.store(context, copied(power)?)?);
        }
        Ok(Self {
            babies,
            giants,
            domain,
        })
    }

    /// The residue of `f(g)`.
    pub fn apply(
        &self,
        context: &mut impl PolyOps<E>,
        divisor: &PolyDivisor<E>,
        f: &[E],
    ) -> Result<Vec<E>, Error> {
        if f.len() <= 1 {
            return Ok(copied(f)?);
        }
        let n = divisor.degree();
        let blocks = self.evaluate_blocks(context, f, n)?;
        let (lower, top) = blocks.split_at(blocks.len() - n);
        let mut sum = copied(top)?;
        let giants = collected(self.giants.iter().map(Stored::operand))?;
        for group in lower.rchunks(n * giants.len().max(1)) {
            // The sum so far is the leading coefficient of this step's polynomial in `G`.
            let leading = mem::replace(&mut sum, E::zeroed(2 * n - 1)?);
            let mut operands = with_capacity(giants.len())?;
            for coefficient in group[n..].chunks(n).chain([&leading[..]]) {
                operands.push(self.domain.forward(context, coefficient)?);
            }
            let terms = operands.iter().zip(&giants);
            let terms =
                collected(terms.map(|(coefficient, giant)| (Sign::Plus, coefficient, giant)))?;
            self.domain.sum(context, &mut sum, 0, &terms)?;
            context.add_assign(&mut sum, &group[..n]);
            divisor.reduce(context, &mut sum)?;
        }
        Ok(copied(trimmed(&sum))?)
    }

    /// The value at `g` of each block of `f`, in `n` coefficients.
    fn evaluate_blocks(
        &self,
        context: &mut impl PolyOps<E>,
        f: &[E],
        n: usize,
    ) -> Result<Vec<E>, Error> {
        let m = f.len().min(self.babies.len() / n);
        let count = f.len().div_ceil(m);
        let padded = padded(f, count * m)?;
        let mut values = E::zeroed(count.saturating_mul(n))?;
        let babies = &self.babies[..m * n];
        context.mul_matrices(&mut values, [count, m, n], &padded, babies)?;
        Ok(values)
    }
}

/// The `m` that costs the fewest transforms. A baby step takes 3.5, and an eighth more each time
/// that the matrix is read. A block takes one.
fn baby_steps(len: usize, uses: usize) -> usize {
    let blocks = len.saturating_mul(uses).saturating_mul(8);
    ((blocks / (28 + uses)).isqrt() + 1).min(len)
}

/// Fills the rows of `n` coefficients with the successive powers of the first.
fn extend_powers<E: Element>(
    context: &mut impl PolyOps<E>,
    divisor: &PolyDivisor<E>,
    rows: &mut [E],
) -> Result<(), Error> {
    let (first, rest) = rows.split_at_mut(divisor.degree());
    if rest.is_empty() {
        return Ok(());
    }
    let mut last = &*first;
    let first = divisor.multiplicand(context, last)?;
    for row in rest.chunks_mut(divisor.degree()) {
        divisor.mul_by(context, row, last, &first)?;
        last = row;
    }
    Ok(())
}
