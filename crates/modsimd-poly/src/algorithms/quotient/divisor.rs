//! Products modulo a fixed polynomial, by Barrett's reduction.

use modsimd_simd::internal::allocate::grow;

use crate::algorithms::division::{make_monic, reciprocal, remainder};
use crate::algorithms::domain::{Cached, Domain, Operand, Stored};
use crate::algorithms::quotient::sparse::SparseDivisor;
use crate::error::Error;
use crate::ops::{Element, PolyOps, Sign};
use crate::part::{Part, product_len};
use crate::trim::trim;

/// A monic `f` of degree `n`, ready for Barrett's reduction. A residue has at most `n` coefficients.
///
/// In transforms of `2n` points, a reduction costs 3, a square 5, a product 6, and a product by a
/// [`Multiplicand`] 3.5.
#[derive(Clone, Debug)]
pub(crate) struct PolyDivisor<E: Element> {
    monic: Vec<E>,
    sparse: Option<SparseDivisor<E>>,
    /// Where quotients are found.
    whole: Domain<E>,
    /// The quotient of `x^(2n - 1)` by `f`, in `whole`.
    reciprocal: Stored<E>,
    /// Where remainders are found. They are short, so what cancels in them may wrap around.
    wrapped: Domain<E>,
    /// `f`, in `wrapped`.
    cached: Cached<E>,
}

/// A residue `b` that is ready for many products, after Shoup.
pub(super) struct Multiplicand<'a, E: Element> {
    /// The quotient of `b · x^n` by `f`, in the whole domain.
    scaled: Stored<E>,
    /// `b`, in the wrapped domain.
    operand: Operand<'a, E>,
}

impl<E: Element> PolyDivisor<E> {
    /// Prepares `f`, which is made monic.
    pub fn new(context: &mut impl PolyOps<E>, f: &[E]) -> Result<Self, Error> {
        let monic = make_monic(context, f)?;
        let n = (monic.len() - 1).max(1);
        let whole = Domain::whole(context, [n, n], 1)?;
        let wrapped = Domain::wrapped(context, [n, n + 1], n, 2)?;
        let reciprocal = reciprocal(context, &monic, E::ONE, n)?;
        Ok(Self {
            sparse: SparseDivisor::new(&monic[..monic.len() - 1])?,
            reciprocal: whole.store(context, reciprocal)?,
            cached: wrapped.cache(context, &monic)?,
            monic,
            whole,
            wrapped,
        })
    }

    pub fn polynomial(&self) -> &[E] {
        &self.monic
    }

    pub fn degree(&self) -> usize {
        self.monic.len() - 1
    }

    /// Overwrites `out` with the product of two residues. A reused `out` saves an allocation.
    pub fn mul(
        &self,
        context: &mut impl PolyOps<E>,
        out: &mut Vec<E>,
        a: &[E],
        b: &[E],
    ) -> Result<(), Error> {
        let len = product_len(a.len(), b.len());
        grow(out, len + 2 * self.degree())?;
        let (product, spare) = out.split_at_mut(len);
        context.mul_part(product, Part::From(0), a, b)?;
        self.reduce_short(context, product, spare)?;
        out.truncate(len.min(self.degree()));
        trim(out);
        Ok(())
    }

    /// Replaces `a`, which has any length and need not be trimmed, by its residue.
    pub fn reduce(&self, context: &mut impl PolyOps<E>, a: &mut Vec<E>) -> Result<(), Error> {
        let n = self.degree();
        trim(a);
        if a.len() > 2 * n {
            *a = remainder(context, a, &self.monic)?;
        } else if a.len() > n {
            self.reduce_short(context, a, &mut E::zeroed(2 * n)?)?;
            a.truncate(n);
            trim(a);
        }
        Ok(())
    }

    /// Leaves the residue of `a` in its lowest `n` coefficients. `a` has at most `2n`, and `spare`
    /// at least as many.
    fn reduce_short(
        &self,
        context: &mut impl PolyOps<E>,
        a: &mut [E],
        spare: &mut [E],
    ) -> Result<(), Error> {
        let n = self.degree();
        if let Some(sparse) = &self.sparse {
            sparse.reduce(context, a);
            return Ok(());
        }
        let excess = a.len().saturating_sub(n);
        if excess <= context.thresholds().short_excess {
            for i in (0..excess).rev() {
                let digit = a[i + n];
                context.sub_scaled(&mut a[i..], &self.monic[..n], digit);
            }
            return Ok(());
        }

        let (multiple, quotient) = spare[..a.len()].split_at_mut(n);
        let (reciprocal, f) = (self.reciprocal.operand(), self.cached.of(&self.monic));
        (self.whole).mul(context, quotient, n - 1, &a[n..], &reciprocal)?;
        self.wrapped.mul(context, multiple, 0, quotient, &f)?;
        // The multiple of `f` has wrapped around, so `a` must do the same.
        if let Some((low, high)) = a.split_at_mut_checked(self.wrapped.len()) {
            context.add_assign(low, high);
        }
        context.sub_assign(a, multiple);
        Ok(())
    }

    /// Prepares the residue `b`. The degree must not be 0.
    pub(super) fn multiplicand<'a>(
        &self,
        context: &mut impl PolyOps<E>,
        b: &'a [E],
    ) -> Result<Multiplicand<'a, E>, Error> {
        let mut scaled = E::zeroed(b.len())?;
        let reciprocal = self.reciprocal.operand();
        (self.whole).mul(context, &mut scaled, self.degree() - 1, b, &reciprocal)?;
        Ok(Multiplicand {
            scaled: self.whole.store(context, scaled)?,
            operand: self.wrapped.forward(context, b)?,
        })
    }

    /// Writes all `n` coefficients of the residue of `a · b` to `out`. `a` need not be trimmed.
    pub(super) fn mul_by(
        &self,
        context: &mut impl PolyOps<E>,
        out: &mut [E],
        a: &[E],
        b: &Multiplicand<E>,
    ) -> Result<(), Error> {
        let quotient = &mut E::zeroed(out.len() - 1)?[..];
        (self.whole).mul(context, quotient, self.degree(), a, &b.scaled.operand())?;
        let quotient = self.wrapped.forward(context, quotient)?;
        let a = self.wrapped.forward(context, a)?;
        let f = self.cached.of(&self.monic);
        let terms = [(Sign::Plus, &a, &b.operand), (Sign::Minus, &quotient, &f)];
        self.wrapped.sum(context, out, 0, &terms)
    }
}
