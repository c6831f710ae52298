//! Products by one fixed number, and differences `x - a·b` that are known to be short.
//!
//! This is the wrap-around trick. A result that is known to fit `len` limbs follows, by the CRT, from
//! its residues modulo `B^n ± 1` and `B^e`, where `n + e >= len`. The first takes a wrapped product,
//! which costs as little as half of the whole one. The second takes a short product, so that a length
//! just above one transform size does not need the next.

use super::domain::{LimbDomain, LimbSpectrum};
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{
    Buffer, LimbWrap, add_assign, decrease, increase, low, negate, overflowing_add,
    overflowing_sub, sub_assign, trimmed,
};
use modsimd_simd::internal::CarryChains;

/// The fixed operand of many products.
#[derive(Clone)]
pub(crate) struct Multiplicand {
    domain: LimbDomain,
    spectrum: LimbSpectrum<Vec<u64>>,
    /// The limbs of a result.
    len: usize,
}

impl Multiplicand {
    /// For whole products of `b` by numbers of up to `other_len` limbs.
    pub fn whole(job: &mut Job, b: &[u64], other_len: usize) -> Result<Self, Error> {
        let domain = LimbDomain::whole(job, [other_len, b.len()], 1)?;
        Self::new(job, domain, b, other_len + b.len())
    }

    /// The same for results that fit `len` limbs with a bit to spare.
    pub fn bounded(job: &mut Job, b: &[u64], other_len: usize, len: usize) -> Result<Self, Error> {
        let domain = bounded_domain(job, [other_len, b.len()], len)?;
        Self::new(job, domain, b, len)
    }

    fn new(job: &mut Job, domain: LimbDomain, b: &[u64], len: usize) -> Result<Self, Error> {
        let spectrum = domain.forward_owned(job, b, len.saturating_sub(domain.len()))?;
        Ok(Self {
            domain,
            spectrum,
            len,
        })
    }

    /// The product by `a`, in the limbs of a result.
    pub fn mul<'a>(
        &self,
        job: &mut Job,
        a: &[u64],
        buffer: &'a mut Buffer,
    ) -> Result<&'a [u64], Error> {
        Ok(&self.residues(job, a, buffer)?.recombine(job.chains)[..self.len])
    }

    /// Subtracts the product by `a` from `x`. The result, which must not be negative, is left in
    /// the low limbs of `x`, and the limbs above it mean nothing.
    pub fn subtract_from(
        &self,
        job: &mut Job,
        x: &mut [u64],
        a: &[u64],
        buffer: &mut Buffer,
    ) -> Result<(), Error> {
        let (product, len) = (self.residues(job, a, buffer)?, self.len);
        match product.wrap {
            None => _ = job.chains.sub_assign(&mut x[..len], &product.limbs[..len]),
            Some(wrap) => {
                let difference = product.subtracted_from(job.chains, wrap, x);
                x[..len].copy_from_slice(&difference[..len]);
            }
        }
        Ok(())
    }

    #[inline]
    fn residues<'a>(
        &self,
        job: &mut Job,
        a: &[u64],
        buffer: &'a mut Buffer,
    ) -> Result<ProductResidues<'a>, Error> {
        let operands = [a, &self.spectrum.limbs];
        ProductResidues::new(job, &self.domain, self.len, operands, buffer, |job, out| {
            self.domain.mul(job, out, a, &self.spectrum)
        })
    }
}

/// Sets `out` to `x - a²`, which must not be negative, and must fit with a bit to spare.
pub(crate) fn minus_square(
    job: &mut Job,
    out: &mut [u64],
    x: &[u64],
    a: &[u64],
    buffer: &mut Buffer,
) -> Result<(), Error> {
    let domain = bounded_domain(job, [a.len(); 2], out.len())?;
    let square = ProductResidues::new(job, &domain, out.len(), [a, a], buffer, |job, out| {
        domain.square(job, out, a)
    })?;
    match square.wrap {
        None => {
            _ = job
                .chains
                .sub_into(out, &x[..out.len()], &square.limbs[..out.len()])
        }
        Some(wrap) => {
            out.copy_from_slice(&square.subtracted_from(job.chains, wrap, x)[..out.len()])
        }
    }
    Ok(())
}

/// The domain for operands of `lens` limbs, and results of `len`.
fn bounded_domain(job: &Job, lens: [usize; 2], len: usize) -> Result<LimbDomain, Error> {
    // The short product must cost less than the step to the next transform size. The floating-point
    // FFT has more sizes, so its steps are smaller.
    let least = |wrap| match wrap {
        LimbWrap::Cyclic => len - len / 7,
        LimbWrap::Negacyclic => len - len / 24,
    };
    LimbDomain::wrapped(
        job,
        [lens[0].max(len.saturating_sub(lens[1])), lens[1]],
        least,
    )
}

/// A product modulo `B^n ± 1` and modulo `B^e`, where `e <= n`.
struct ProductResidues<'a> {
    /// The `n` limbs of the first residue, then the `e` of the second.
    limbs: &'a mut [u64],
    /// The top of the first.
    top: i64,
    n: usize,
    /// `None` if the first is the whole product, and `e` is 0.
    wrap: Option<LimbWrap>,
}

impl<'a> ProductResidues<'a> {
    /// The residues of `a · b` for a result of `len` limbs. `wrapped_product` writes the first one.
    #[inline]
    fn new(
        job: &mut Job,
        domain: &LimbDomain,
        len: usize,
        [a, b]: [&[u64]; 2],
        buffer: &'a mut Buffer,
        wrapped_product: impl FnOnce(&mut Job, &mut [u64]) -> Result<i64, Error>,
    ) -> Result<Self, Error> {
        let (n, e) = (domain.len(), len.saturating_sub(domain.len()));
        let limbs = buffer.take(n + 2 * e)?;
        let (wrapped, short) = limbs.split_at_mut(n);
        let top = wrapped_product(job, wrapped)?;
        if e > 0 {
            let (a, b) = (low(a, e), low(b, e));
            let (product, rest) = short.split_at_mut(a.len() + b.len());
            job.mul_into(product, a, b)?;
            rest.fill(0);
        }
        Ok(Self {
            limbs: &mut limbs[..n + e],
            top,
            n,
            wrap: domain.wrap(),
        })
    }

    /// `x` minus a product that has wrapped around.
    fn subtracted_from(mut self, chains: CarryChains, wrap: LimbWrap, x: &[u64]) -> &'a [u64] {
        let (wrapped, short) = self.limbs.split_at_mut(self.n);
        let borrow = !trimmed(wrapped).is_empty();
        negate(wrapped);
        negate(short);
        add_assign(chains, short, low(x, short.len()));
        self.top = wrap.add(chains, wrapped, x) - self.top - i64::from(borrow);
        self.recombine(chains)
    }

    /// The number with the residues `w` and `l`: `w + t · (B^n ± 1)`, where `t` is `±(l - w)` modulo `B^e`.
    #[inline]
    fn recombine(self, chains: CarryChains) -> &'a [u64] {
        let Some(wrap) = self.wrap else {
            return self.limbs;
        };
        let (w, t) = self.limbs.split_at_mut(self.n);
        let is_power = wrap.reduce(w, self.top);
        sub_assign(chains, t, &w[..t.len()]);
        if wrap == LimbWrap::Cyclic {
            negate(t);
            let borrow = overflowing_sub(chains, w, t);
            decrease(t, borrow.into());
        } else {
            let carry = overflowing_add(chains, w, t);
            increase(t, u64::from(carry) + u64::from(is_power));
        }
        self.limbs
    }
}
