//! Normalisation: a divisor is shifted until its top bit is set, and its low zero limbs are dropped.

use super::barrett::BarrettDivisor;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{
    Buffer, fitted, resize, shift_left_into, shift_right, split_zeros, trim, trimmed,
};
use modsimd_simd::internal::allocate::zeroed;

/// A divisor `b` in normalised form, in memory `L`: `b · 2^shift = limbs · B^zeros`.
#[derive(Clone)]
pub(crate) struct NormalisedDivisor<L = Vec<u64>> {
    /// The top bit is set.
    limbs: L,
    zeros: usize,
    shift: u32,
    barrett: Option<BarrettDivisor>,
}

impl<'a> NormalisedDivisor<&'a [u64]> {
    /// For one division. `b` is not empty, and its top limb is not zero.
    #[inline]
    pub fn once(b: &'a [u64], buffer: &'a mut Buffer) -> Result<Self, Error> {
        let (zeros, mut limbs) = split_zeros(b);
        let shift = limbs[limbs.len() - 1].leading_zeros();
        if shift > 0 {
            let shifted = buffer.take(limbs.len())?;
            shift_left_into(shifted, limbs, shift);
            limbs = shifted;
        }
        Ok(Self {
            limbs,
            zeros,
            shift,
            barrett: None,
        })
    }
}

impl NormalisedDivisor {
    /// The same for about `uses` divisions, with quotients of about `quotient_len` limbs.
    pub fn cached(
        job: &mut Job,
        b: &[u64],
        quotient_len: usize,
        uses: usize,
    ) -> Result<Self, Error> {
        let (zeros, b) = split_zeros(b);
        let shift = b[b.len() - 1].leading_zeros();
        let mut limbs = zeroed(b.len())?;
        shift_left_into(&mut limbs, b, shift);
        let barrett = BarrettDivisor::pays(job, limbs.len(), quotient_len, uses)
            .then(|| BarrettDivisor::new(job, &limbs, quotient_len, uses))
            .transpose()?;
        Ok(Self {
            limbs,
            zeros,
            shift,
            barrett,
        })
    }
}

impl<L: AsRef<[u64]>> NormalisedDivisor<L> {
    /// The limbs of `b`.
    pub fn len(&self) -> usize {
        self.zeros + self.limbs.as_ref().len()
    }

    /// The quotient and remainder of `a` by `b`, as results for the caller.
    #[inline]
    pub fn div_rem(&self, job: &mut Job, a: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        let mut quotient = Vec::new();
        let mut remainder = Vec::new();
        self.div_rem_into(job, &mut quotient, &mut remainder, a, &mut Buffer::new())?;
        Ok((quotient, fitted(remainder)?))
    }

    /// The same into vectors that are used again. They get no zero limbs on top.
    #[inline]
    pub fn div_rem_into(
        &self,
        job: &mut Job,
        quotient: &mut Vec<u64>,
        remainder: &mut Vec<u64>,
        a: &[u64],
        buffer: &mut Buffer,
    ) -> Result<(), Error> {
        let a = trimmed(a);
        if a.len() < self.len() {
            quotient.clear();
            resize(remainder, a.len())?;
            remainder.copy_from_slice(a);
            return Ok(());
        }
        // The low limbs of `a`, as many as `b` has zeros, are copied into the remainder.
        resize(remainder, a.len() + 1)?;
        let (passed, x) = remainder.split_at_mut(self.zeros);
        let (a_low, a_high) = a.split_at(self.zeros);
        passed.copy_from_slice(a_low);
        x[a_high.len()] = shift_left_into(&mut x[..a_high.len()], a_high, self.shift);

        resize(quotient, a.len() + 1 - self.len())?;
        self.divide(job, quotient, x, buffer)?;
        shift_right(&mut x[..self.limbs.as_ref().len()], self.shift);
        remainder.truncate(self.len());
        trim(remainder);
        trim(quotient);
        Ok(())
    }

    /// Reduces `x`, of `2 * self.len()` limbs, modulo `b · 2^shift`, into its low half. Its high half
    /// must be below that modulus. `quotient` is room for `self.len()` limbs.
    pub fn reduce_normalised(
        &self,
        job: &mut Job,
        x: &mut [u64],
        quotient: &mut [u64],
        buffer: &mut Buffer,
    ) -> Result<(), Error> {
        let quotient_len = (trimmed(x).len() + 1)
            .saturating_sub(self.len())
            .min(self.len());
        let x = &mut x[self.zeros..self.len() + quotient_len];
        self.divide(job, &mut quotient[..quotient_len], x, buffer)
    }

    #[inline]
    fn divide(
        &self,
        job: &mut Job,
        quotient: &mut [u64],
        x: &mut [u64],
        buffer: &mut Buffer,
    ) -> Result<(), Error> {
        let d = self.limbs.as_ref();
        match &self.barrett {
            Some(barrett) => barrett.divide(job, quotient, x, d, buffer),
            None => super::divide(job, quotient, x, d, buffer),
        }
    }
}
