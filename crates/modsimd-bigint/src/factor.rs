//! Products by one kept number, and differences `x - a·b` that are known to be short.
//!
//! Below, `B` is `2^64`. A result that is known to fit `len` limbs follows from its residues modulo
//! `B^n ± 1` and `B^e`, where `n + e >= len`. The first takes a wrapped product, which costs as
//! little as half of the whole one. The second takes a short product, and spares a length just
//! past one period the next.

use crate::error::Error;
use crate::job::Job;
use crate::limbs::{
    Buffer, Wrap, add_assign, decrease, increase, low, negate, overflowing_add, overflowing_sub,
    sub_assign, trimmed,
};
use crate::mul::spectra::{Domain, Spectrum};
use modsimd_simd::internal::CarryChains;
use modsimd_simd::internal::allocate::copied;

/// One side of many products, transformed once if that pays.
#[derive(Clone)]
pub(crate) struct Factor {
    /// All its limbs, or beside a spectrum only those that the residue modulo `B^e` needs.
    limbs: Vec<u64>,
    spectrum: Option<(Residues, Spectrum)>,
    /// The limbs of a result.
    len: usize,
}

impl Factor {
    /// For whole products by numbers of up to `other_len` limbs.
    pub fn whole(job: &mut Job, b: &[u64], other_len: usize) -> Result<Self, Error> {
        let lens = [other_len, b.len()];
        let residues = Residues::whole(job, lens)?;
        Self::new(job, b, residues, other_len + b.len())
    }

    /// The same for results that fit `len` limbs with a bit to spare.
    pub fn bounded(job: &mut Job, b: &[u64], other_len: usize, len: usize) -> Result<Self, Error> {
        let residues = Residues::wrapped(job, [other_len, b.len()], len)?;
        Self::new(job, b, residues, len)
    }

    fn new(
        job: &mut Job,
        b: &[u64],
        residues: Option<Residues>,
        len: usize,
    ) -> Result<Self, Error> {
        let Some(residues) = residues else {
            return Ok(Self {
                limbs: copied(b)?,
                spectrum: None,
                len,
            });
        };
        job.poll(b.len())?;
        let spectrum = residues.domain.forward(b, &mut job.scratch)?;
        Ok(Self {
            limbs: copied(low(b, residues.low_len))?,
            spectrum: Some((residues, spectrum)),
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
        let Some((residues, spectrum)) = &self.spectrum else {
            return plain_product(job, a, &self.limbs, self.len, buffer);
        };
        let (out, top) = residues.of_product(job, a, &self.limbs, Some(spectrum), buffer)?;
        residues.combine(job.chains, out, top);
        Ok(&out[..self.len])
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
        let Some((residues, spectrum)) = &self.spectrum else {
            let product = plain_product(job, a, &self.limbs, self.len, buffer)?;
            job.chains.sub_assign(&mut x[..self.len], product);
            return Ok(());
        };
        let (out, top) = residues.of_product(job, a, &self.limbs, Some(spectrum), buffer)?;
        let top = residues.subtract_from(job.chains, out, top, x);
        residues.combine(job.chains, out, top);
        x[..self.len].copy_from_slice(&out[..self.len]);
        Ok(())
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
    let len = out.len();
    let Some(residues) = Residues::wrapped(job, [a.len(); 2], len)? else {
        let square = plain_product(job, a, a, len, buffer)?;
        job.chains.sub_into(out, &x[..len], square);
        return Ok(());
    };
    let (difference, top) = residues.of_product(job, a, a, None, buffer)?;
    let top = residues.subtract_from(job.chains, difference, top, x);
    residues.combine(job.chains, difference, top);
    out.copy_from_slice(&difference[..len]);
    Ok(())
}

/// The product `a · b` modulo `B^len`.
fn plain_product<'a>(
    job: &mut Job,
    a: &[u64],
    b: &[u64],
    len: usize,
    buffer: &'a mut Buffer,
) -> Result<&'a [u64], Error> {
    let whole_len = a.len() + b.len();
    let out = buffer.take(whole_len.max(len))?;
    job.mul_into(&mut out[..whole_len], a, b)?;
    out[whole_len..].fill(0);
    Ok(&out[..len])
}

/// The moduli `B^n ± 1` and `B^e`. A number is held as its `n + e` limbs of residues, in that order,
/// and the top of the first.
#[derive(Clone)]
struct Residues {
    domain: Domain,
    /// The exponent `e`, which is at most `n`.
    low_len: usize,
}

impl Residues {
    /// Whether the operands are long enough for transforms, and the job has room for them.
    fn serve(job: &Job, lens: [usize; 2]) -> bool {
        job.keeps_spectra && lens[0].min(lens[1]) >= job.from.spectra
    }

    /// `None` unless they [serve](Self::serve).
    fn whole(job: &Job, lens: [usize; 2]) -> Result<Option<Self>, Error> {
        if !Self::serve(job, lens) {
            return Ok(None);
        }
        let domain = Domain::whole(&job.integers, lens, 1)?;
        Ok(Some(Self { domain, low_len: 0 }))
    }

    /// Likewise.
    fn wrapped(job: &Job, lens: [usize; 2], len: usize) -> Result<Option<Self>, Error> {
        if !Self::serve(job, lens) {
            return Ok(None);
        }
        // The short product must cost less than the next period, which is nearer in complex doubles.
        let least = |wrap| match wrap {
            Wrap::Cyclic => len - len / 7,
            Wrap::Negacyclic => len - len / 24,
        };
        let lens = [lens[0].max(len.saturating_sub(lens[1])), lens[1]];
        let domain = Domain::wrapped(&job.integers, lens, least)?;
        let low_len = len.saturating_sub(domain.len());
        Ok(Some(Self { domain, low_len }))
    }

    /// The residues of `a · b`. With its spectrum, `b` needs only its low limbs.
    fn of_product<'a>(
        &self,
        job: &mut Job,
        a: &[u64],
        b: &[u64],
        spectrum: Option<&Spectrum>,
        buffer: &'a mut Buffer,
    ) -> Result<(&'a mut [u64], i64), Error> {
        let period = self.domain.len();
        job.poll(period)?;
        let out = buffer.take(period + 2 * self.low_len)?;
        let (wrapped, short) = out.split_at_mut(period);
        let top = match spectrum {
            Some(spectrum) => self.domain.mul(wrapped, a, spectrum, &mut job.scratch)?,
            None => self.domain.mul_once(wrapped, a, b, &mut job.scratch)?,
        };
        let a = low(a, self.low_len);
        let b = low(b, self.low_len);
        let (product, rest) = short.split_at_mut(a.len() + b.len());
        job.mul_into(product, a, b)?;
        rest.fill(0);
        Ok((&mut out[..period + self.low_len], top))
    }

    /// Replaces the residues of `y` by those of `x - y`, and returns the new top.
    fn subtract_from(&self, chains: CarryChains, y: &mut [u64], top: i64, x: &[u64]) -> i64 {
        let (wrapped, short) = y.split_at_mut(self.domain.len());
        let borrow = !trimmed(wrapped).is_empty();
        negate(wrapped);
        negate(short);
        add_assign(chains, short, low(x, self.low_len));
        self.domain.wrap().add(chains, wrapped, x) - top - i64::from(borrow)
    }

    /// Replaces the residues `w` and `l` by their number, `w + t · (B^n ± 1)`, where `t` is
    /// `±(l - w)` modulo `B^e`.
    fn combine(&self, chains: CarryChains, residues: &mut [u64], top: i64) {
        let (w, t) = residues.split_at_mut(self.domain.len());
        let is_power = self.domain.wrap().reduce(w, top);
        sub_assign(chains, t, &w[..self.low_len]);
        if self.domain.wrap() == Wrap::Cyclic {
            negate(t);
            let borrow = overflowing_sub(chains, w, t);
            decrease(t, borrow.into());
        } else {
            let carry = overflowing_add(chains, w, t);
            increase(t, u64::from(carry) + u64::from(is_power));
        }
    }
}
