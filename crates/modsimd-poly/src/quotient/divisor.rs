//! Products modulo a fixed polynomial.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{grow, zeroed};

use crate::division;
use crate::error::Error;
use crate::mul::spectra::{Domain, Spectrum};
use crate::part::{Part, product_len};
use crate::quotient::sparse::Sparse;
use crate::task::Task;
use crate::trim::trim;

/// A monic `f` of degree `n`, ready for Barrett's reduction. A residue has at most `n` coefficients.
///
/// In transforms of `2n` points, a reduction costs 3, a square 5, a product 6, and a product by a
/// [`Multiplicand`] 3.5.
#[derive(Clone, Debug)]
pub(crate) struct Divisor<W: IntLane> {
    monic: Vec<W>,
    sparse: Option<Sparse<W>>,
    /// Where quotients are found.
    whole: Domain,
    /// The quotient of `x^(2n - 1)` by `f`, in `whole`.
    reciprocal: Spectrum<W>,
    /// Where remainders are found. They are short, so what cancels in them may wrap around.
    wrapped: Domain,
    /// `f`, in `wrapped`.
    spectrum: Spectrum<W>,
}

/// A residue `b` that is ready for many products, after Shoup.
pub(crate) struct Multiplicand<W: IntLane> {
    /// The quotient of `b · x^n` by `f`, in the whole domain.
    scaled: Spectrum<W>,
    /// `b`, in the wrapped domain.
    spectrum: Spectrum<W>,
}

impl<W: IntLane> Divisor<W> {
    /// Prepares `f`, which is made monic.
    pub fn new(task: &mut Task<W>, f: &[W]) -> Result<Self, Error> {
        let monic = task.monic(f)?;
        let context = &mut *task.context;
        let n = (monic.len() - 1).max(1);
        let whole = Domain::whole(context, [n, n], 1)?;
        let wrapped = Domain::wrapped(context, [n, n + 1], n, 2)?;
        let reciprocal = division::reciprocal(context, &monic, W::ONE, n)?;
        Ok(Self {
            sparse: Sparse::new(&monic[..monic.len() - 1])?,
            reciprocal: whole.forward(context, &reciprocal)?,
            spectrum: wrapped.forward(context, &monic)?,
            monic,
            whole,
            wrapped,
        })
    }

    pub fn polynomial(&self) -> &[W] {
        &self.monic
    }

    pub fn degree(&self) -> usize {
        self.monic.len() - 1
    }

    /// Overwrites `out` with the product of two residues. A reused `out` saves an allocation.
    pub fn mul(&self, task: &mut Task<W>, out: &mut Vec<W>, a: &[W], b: &[W]) -> Result<(), Error> {
        task.poll()?;
        let len = product_len(a.len(), b.len());
        grow(out, len + 2 * self.degree())?;
        let (product, spare) = out.split_at_mut(len);
        task.context.mul_part(product, Part::From(0), a, b)?;
        self.reduce_short(task, product, spare)?;
        out.truncate(len.min(self.degree()));
        trim(out);
        Ok(())
    }

    /// Replaces `a`, which has any length and need not be trimmed, by its residue.
    pub fn reduce(&self, task: &mut Task<W>, a: &mut Vec<W>) -> Result<(), Error> {
        let n = self.degree();
        trim(a);
        if a.len() > 2 * n {
            *a = task.remainder(a, &self.monic)?;
        } else if a.len() > n {
            self.reduce_short(task, a, &mut zeroed(2 * n)?)?;
            a.truncate(n);
            trim(a);
        }
        Ok(())
    }

    /// Leaves the residue of `a` in its lowest `n` coefficients. `a` has at most `2n`, and `spare`
    /// at least as many.
    fn reduce_short(&self, task: &mut Task<W>, a: &mut [W], spare: &mut [W]) -> Result<(), Error> {
        let context = &mut *task.context;
        let n = self.degree();
        if let Some(sparse) = &self.sparse {
            sparse.reduce(context.base, a);
            return Ok(());
        }
        let excess = a.len().saturating_sub(n);
        if excess <= context.base.tuning.short_excess {
            for i in (0..excess).rev() {
                let digit = a[i + n];
                context
                    .base
                    .sub_scaled(&mut a[i..], &self.monic[..n], digit);
            }
            return Ok(());
        }

        let (multiple, quotient) = spare[..a.len()].split_at_mut(n);
        (self.whole).mul(context, quotient, n - 1, &a[n..], &self.reciprocal)?;
        (self.wrapped).mul(context, multiple, 0, quotient, &self.spectrum)?;
        // The multiple of `f` has wrapped around, so `a` must do the same.
        if let Some((low, high)) = a.split_at_mut_checked(self.wrapped.len()) {
            context.base.add_assign(low, high);
        }
        context.base.sub_assign(a, multiple);
        Ok(())
    }

    /// Prepares the residue `b`. The degree must not be 0.
    pub fn multiplicand(&self, task: &mut Task<W>, b: &[W]) -> Result<Multiplicand<W>, Error> {
        let context = &mut *task.context;
        let mut scaled = zeroed(b.len())?;
        (self.whole).mul(context, &mut scaled, self.degree() - 1, b, &self.reciprocal)?;
        Ok(Multiplicand {
            scaled: self.whole.forward(context, &scaled)?,
            spectrum: self.wrapped.forward(context, b)?,
        })
    }

    /// Writes all `n` coefficients of the residue of `a · b` to `out`. `a` need not be trimmed.
    pub fn mul_by(
        &self,
        task: &mut Task<W>,
        out: &mut [W],
        a: &[W],
        b: &Multiplicand<W>,
    ) -> Result<(), Error> {
        task.poll()?;
        let context = &mut *task.context;
        let quotient = &mut out[1..];
        (self.whole).mul(context, quotient, self.degree(), a, &b.scaled)?;
        let quotient = self.wrapped.forward(context, quotient)?;
        let a = self.wrapped.forward(context, a)?;
        let terms = [(false, &a, &b.spectrum), (true, &quotient, &self.spectrum)];
        self.wrapped.sum(context, out, 0, &terms)
    }
}
