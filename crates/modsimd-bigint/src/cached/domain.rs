//! The executor of cached transforms, and their one fallback to uncached products.
//!
//! A product is plain if its operands are too short for transforms to pay, or if the floating-point
//! FFT declines them because their norms break its error bound. The way to an uncached product is inlined,
//! since those at the leaves of a tree take only nanoseconds.

use super::plan::DomainPlan;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, LimbWrap, add_assign, add_signed, decrease, low};
use crate::mul::carries::Carries;
use crate::mul::chunks::Chunks;
use modsimd_fft::internal::{Coefficients, Convolution, OperandSpectrum, Second};
use modsimd_simd::internal::CarryChains;
use modsimd_simd::internal::allocate::{Shared, copied, shared, zeroed};

/// Products and sums of products of natural numbers, either exact or modulo `B^len ± 1`.
#[derive(Clone, Debug)]
pub(crate) struct LimbDomain {
    len: usize,
    /// `None` if every product fits, as it always does without transforms.
    wrap: Option<LimbWrap>,
    chunk_bits: u32,
    /// On the heap, so that a domain of uncached products is cheap to make and to move.
    transforms: Option<Shared<Convolution>>,
}

/// An operand from [`LimbDomain::forward`], with its limbs in memory `L`. It serves only that domain.
#[derive(Clone)]
pub(crate) struct LimbSpectrum<L> {
    values: Option<OperandSpectrum>,
    pub(super) limbs: L,
}

/// Whether a product is subtracted, and its operands.
type SignedTerm<'a> = (
    bool,
    &'a LimbSpectrum<&'a [u64]>,
    &'a LimbSpectrum<&'a [u64]>,
);

impl LimbDomain {
    /// For whole products of up to `lens[0]` by `lens[1]` limbs, and signed sums of up to `terms`
    /// of them.
    #[inline(always)]
    pub fn whole(job: &Job, lens: [usize; 2], terms: usize) -> Result<Self, Error> {
        Self::new(job, lens, &|| DomainPlan::whole(&job.integers, lens, terms))
    }

    /// For products modulo `B^n ± 1` with the cheapest `n`, or for whole ones if those are cheaper.
    /// `least` gives the least `n` for each sign. Operands longer than `n` are reduced first.
    #[inline(always)]
    pub fn wrapped(
        job: &Job,
        lens: [usize; 2],
        least: impl Fn(LimbWrap) -> usize,
    ) -> Result<Self, Error> {
        Self::new(job, lens, &|| {
            DomainPlan::wrapped(&job.integers, lens, &least)
        })
    }

    #[inline(always)]
    fn new(
        job: &Job,
        lens: [usize; 2],
        plan: &dyn Fn() -> Result<Option<DomainPlan>, Error>,
    ) -> Result<Self, Error> {
        if lens[0].min(lens[1]) >= job.thresholds.spectra
            && let Some(domain) = Self::build(plan)?
        {
            return Ok(domain);
        }
        Ok(Self {
            len: lens[0] + lens[1],
            wrap: None,
            chunk_bits: 64,
            transforms: None,
        })
    }

    #[inline(never)]
    fn build(plan: &dyn Fn() -> Result<Option<DomainPlan>, Error>) -> Result<Option<Self>, Error> {
        let Some(plan) = plan()? else {
            return Ok(None);
        };
        Ok(Some(Self {
            len: plan.len,
            wrap: plan.wrap,
            chunk_bits: plan.chunk_bits,
            transforms: Some(shared(Convolution::new(&plan.recipe)?)?),
        }))
    }

    /// The limbs of a result: `n`, or `lens[0] + lens[1]` if products are whole.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The modulus of a result, or `None` if products are whole.
    pub fn wrap(&self) -> Option<LimbWrap> {
        self.wrap
    }

    /// Whether operands are transformed. If not, those of [`add_sum`](Self::add_sum) may be of any length.
    pub fn has_transforms(&self) -> bool {
        self.transforms.is_some()
    }

    /// Transforms `a`, unless it is so short that its uncached products are faster.
    #[inline(always)]
    pub fn forward<'a>(
        &self,
        job: &mut Job,
        a: &'a [u64],
    ) -> Result<LimbSpectrum<&'a [u64]>, Error> {
        let mut values = None;
        if let Some(convolution) = &self.transforms
            && a.len() >= job.thresholds.spectra / 2
        {
            values = Some(self.transform(job, convolution, a)?);
        }
        Ok(LimbSpectrum { values, limbs: a })
    }

    /// The same for an operand that outlives `a`, and serves only [`mul`](Self::mul). Of its limbs it
    /// keeps the lowest `low_len`, or all if a product may be plain.
    pub(super) fn forward_owned(
        &self,
        job: &mut Job,
        a: &[u64],
        low_len: usize,
    ) -> Result<LimbSpectrum<Vec<u64>>, Error> {
        let values = self.forward(job, a)?.values;
        let len = if values.is_none() || self.may_decline() {
            a.len()
        } else {
            low_len
        };
        Ok(LimbSpectrum {
            values,
            limbs: copied(low(a, len))?,
        })
    }

    /// Sets `out`, of `n = len()` limbs, and returns a signed carry `t` with `out + t·B^n ≡ a·b`, where `B` is
    /// `2^64`. `t` is 0 unless the modulus is `B^n + 1`. The operands must fit the domain's lengths.
    #[inline(always)]
    pub fn mul(
        &self,
        job: &mut Job,
        out: &mut [u64],
        a: &[u64],
        b: &LimbSpectrum<impl AsRef<[u64]>>,
    ) -> Result<i64, Error> {
        if let Some(values) = &b.values {
            if let Some(top) = self.try_transforms(job, out, a, Second::Kept(values))? {
                return Ok(top);
            }
            assert!(
                self.may_decline(),
                "an operand is longer than its domain allows"
            );
        }
        self.plain_product(job, out, a, b.limbs.as_ref())
    }

    /// The same for `a²`, with nothing cached.
    pub fn square(&self, job: &mut Job, out: &mut [u64], a: &[u64]) -> Result<i64, Error> {
        // Only the wrap-around makes this faster than a plain square, which has its own transforms.
        if 2 * a.len() > self.len
            && let Some(top) = self.try_transforms(job, out, a, Second::Same)?
        {
            return Ok(top);
        }
        self.plain_product(job, out, a, a)
    }

    /// For whole products: adds `Σ ±x·y` to `acc` in two's complement. `acc`
    /// must be longer than any term.
    pub fn add_sum(
        &self,
        job: &mut Job,
        acc: &mut [u64],
        terms: &[SignedTerm],
        buffer: &mut Buffer,
    ) -> Result<(), Error> {
        let values =
            (terms.iter()).filter_map(|(_, x, y)| Some([x.values.as_ref()?, y.values.as_ref()?]));
        if let Some(convolution) = &self.transforms
            && values.clone().count() == terms.len()
            && (!convolution.may_decline() || convolution.admits(values.clone()))
        {
            job.poll(self.len)?;
            // The last limb holds the carry or the sign.
            let lens = terms.iter().map(|(_, x, y)| x.limbs.len() + y.limbs.len());
            let part = buffer.take(lens.max().unwrap_or(0) + 1)?;
            let mut sum = convolution.sum(&mut job.scratch)?;
            for (&(is_subtracted, ..), [x, y]) in terms.iter().zip(values) {
                sum.mul_add(is_subtracted, x, y)?;
            }
            self.carries(job.chains, sum.inverse(), true).write(part);
            add_assign(job.chains, acc, part);
            decrease(&mut acc[part.len()..], part[part.len() - 1] >> 63);
            return Ok(());
        }
        for &(is_subtracted, x, y) in terms {
            let product = buffer.take(x.limbs.len() + y.limbs.len())?;
            job.mul_into(product, x.limbs, y.limbs)?;
            add_signed(job.chains, acc, is_subtracted, product);
        }
        Ok(())
    }

    fn transform(
        &self,
        job: &mut Job,
        convolution: &Convolution,
        a: &[u64],
    ) -> Result<OperandSpectrum, Error> {
        job.poll(self.len)?;
        let folded = &mut Vec::new();
        Ok(convolution.forward(&self.chunks(job.chains, a, folded)?, &mut job.scratch)?)
    }

    fn may_decline(&self) -> bool {
        self.transforms
            .as_ref()
            .is_some_and(|convolution| convolution.may_decline())
    }

    /// As [`mul`](Self::mul), or `None` if the transforms do not take this product.
    fn try_transforms(
        &self,
        job: &mut Job,
        out: &mut [u64],
        a: &[u64],
        b: Second<'_, OperandSpectrum>,
    ) -> Result<Option<i64>, Error> {
        let Some(convolution) = &self.transforms else {
            return Ok(None);
        };
        job.poll(self.len)?;
        let folded = &mut Vec::new();
        let a = self.chunks(job.chains, a, folded)?;
        let Some(product) = convolution.try_mul(&a, b, &mut job.scratch)? else {
            return Ok(None);
        };
        assert_eq!(out.len(), self.len);
        let carries = self.carries(job.chains, product, false);
        match self.wrap {
            Some(LimbWrap::Negacyclic) => return Ok(Some(carries.write_with_top(out))),
            Some(LimbWrap::Cyclic) => carries.write_wrapped(out),
            None => carries.write(out),
        }
        Ok(Some(0))
    }

    /// As [`mul`](Self::mul), through the whole product.
    #[inline(always)]
    fn plain_product(
        &self,
        job: &mut Job,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
    ) -> Result<i64, Error> {
        let len = a.len() + b.len();
        if let Some(wrap) = self.wrap.filter(|_| len > out.len()) {
            let mut product = zeroed(len)?;
            job.mul_into(&mut product, a, b)?;
            return Ok(wrap.fold_into(job.chains, out, &product));
        }
        job.mul_into(&mut out[..len], a, b)?;
        if len < out.len() {
            out[len..].fill(0);
        }
        Ok(0)
    }

    fn carries<'a>(
        &self,
        chains: CarryChains,
        coefficients: Coefficients<'a>,
        is_signed: bool,
    ) -> Carries<'a> {
        Carries {
            chains,
            coefficients,
            bits: self.chunk_bits,
            is_signed,
        }
    }

    /// `a` as the transforms take it. If it is longer than the period, its residue is put into `folded`.
    fn chunks<'a>(
        &self,
        chains: CarryChains,
        a: &'a [u64],
        folded: &'a mut Vec<u64>,
    ) -> Result<Chunks<'a>, Error> {
        let Some(wrap) = self.wrap.filter(|_| a.len() > self.len) else {
            return Ok(Chunks::new(a, self.chunk_bits));
        };
        *folded = zeroed(self.len)?;
        let top = wrap.fold_into(chains, folded, a);
        // The residue `B^n` does not fit, so it goes in as -1.
        let is_negated = wrap.reduce(folded, top);
        folded[0] += u64::from(is_negated);
        Ok(Chunks {
            is_negated,
            ..Chunks::new(folded, self.chunk_bits)
        })
    }
}

#[cfg(test)]
mod tests;
