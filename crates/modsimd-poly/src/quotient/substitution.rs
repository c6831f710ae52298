//! Modular composition, by Brent and Kung's baby and giant steps.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{collected, copied, grow, with_capacity, zeroed};

use crate::error::Error;
use crate::mul::spectra::{Domain, Spectrum};
use crate::quotient::divisor::Divisor;
use crate::task::Task;
use crate::trim::trimmed;

/// The most giant steps that are kept. More would save under a sixth of the transforms.
const MAX_GIANTS: usize = 32;

/// The powers of a residue `g` that serve to put it into polynomials.
///
/// A polynomial is cut into blocks of `m` coefficients. One product of word matrices puts `g` into
/// all the blocks, and leaves a polynomial in `G = g^m` whose coefficients are residues. That is
/// summed by Horner's rule, several terms at a step, so that most terms cost one transform.
pub(crate) struct Substitution<W: IntLane> {
    /// The rows `1, g, ..., g^(m - 1)`, of `n` coefficients each.
    babies: Vec<W>,
    /// `G, G^2` and so on, in `domain`.
    giants: Vec<Spectrum<W>>,
    domain: Domain,
}

impl<W: IntLane> Substitution<W> {
    /// Prepares `g` for about `uses` polynomials of up to `len` coefficients. Neither of these
    /// numbers may be 0, nor the degree of the divisor.
    pub fn new(
        task: &mut Task<W>,
        divisor: &Divisor<W>,
        g: &[W],
        len: usize,
        uses: usize,
    ) -> Result<Self, Error> {
        let n = divisor.degree();
        let m = baby_steps(len, uses);
        let mut babies = zeroed(n.saturating_mul(m + 1))?;
        babies[0] = W::ONE;
        babies[n..][..g.len()].copy_from_slice(g);
        extend_powers(task, divisor, &mut babies[n..])?;

        let steps = len.div_ceil(m) - 1;
        let count = (steps.saturating_mul(uses).isqrt()).min(steps.min(MAX_GIANTS));
        let mut powers = copied(&babies[m * n..])?;
        babies.truncate(m * n);
        grow(&mut powers, count * n)?;
        extend_powers(task, divisor, &mut powers)?;
        let domain = Domain::whole(task.context, [n, n], count.max(1))?;
        let mut giants = with_capacity(count)?;
        for power in powers.chunks(n).take(count) {
            giants.push(domain.forward(task.context, power)?);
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
        task: &mut Task<W>,
        divisor: &Divisor<W>,
        f: &[W],
    ) -> Result<Vec<W>, Error> {
        if f.len() <= 1 {
            return Ok(copied(f)?);
        }
        let n = divisor.degree();
        let blocks = self.evaluate_blocks(task, f, n)?;
        let (lower, top) = blocks.split_at(blocks.len() - n);
        let mut sum = copied(top)?;
        for group in lower.rchunks(n * self.giants.len().max(1)) {
            // The sum so far is the leading coefficient of this step's polynomial in `G`.
            let mut spectra = with_capacity(self.giants.len())?;
            for coefficient in group[n..].chunks(n).chain([&sum[..]]) {
                task.poll()?;
                spectra.push(self.domain.forward(task.context, coefficient)?);
            }
            let terms = spectra.iter().zip(&self.giants);
            let terms = collected(terms.map(|(coefficient, giant)| (false, coefficient, giant)))?;
            grow(&mut sum, 2 * n - 1)?;
            self.domain.sum(task.context, &mut sum, 0, &terms)?;
            task.context.base.add_assign(&mut sum, &group[..n]);
            divisor.reduce(task, &mut sum)?;
        }
        Ok(copied(trimmed(&sum))?)
    }

    /// The value at `g` of each block of `f`, in `n` coefficients.
    fn evaluate_blocks(&self, task: &mut Task<W>, f: &[W], n: usize) -> Result<Vec<W>, Error> {
        let m = f.len().min(self.babies.len() / n);
        let count = f.len().div_ceil(m);
        let mut padded = zeroed(count * m)?;
        padded[..f.len()].copy_from_slice(f);
        let mut values = zeroed(count.saturating_mul(n))?;
        let babies = &self.babies[..m * n];
        let context = &mut *task.context;
        (context.base.slices)
            .mul_matrices_into(&mut values, [count, m, n], &padded, babies, context.scratch)
            .map_err(Error::of_word_matrices)?;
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
fn extend_powers<W: IntLane>(
    task: &mut Task<W>,
    divisor: &Divisor<W>,
    rows: &mut [W],
) -> Result<(), Error> {
    let (mut last, rest) = rows.split_at_mut(divisor.degree());
    if rest.is_empty() {
        return Ok(());
    }
    let first = divisor.multiplicand(task, last)?;
    for row in rest.chunks_mut(divisor.degree()) {
        divisor.mul_by(task, row, last, &first)?;
        last = row;
    }
    Ok(())
}
