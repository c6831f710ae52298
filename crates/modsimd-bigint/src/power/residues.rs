//! Multiplication modulo a number of `n` limbs, for each kind of modulus. Throughout, `B` is `2^64`.

use crate::division::{NormalisedDivisor, hensel};
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, bit_len, copy_padded, trimmed};
use modsimd_core::Modulus;
use modsimd_simd::internal::allocate::{grow, zeroed};

/// The integers modulo some number. A residue has `n` limbs, in a form that the implementation chooses.
pub(super) trait ResidueRing {
    /// The number `n`.
    fn len(&self) -> usize;

    /// The form of a reduced number that is not zero. It may have fewer limbs, if `mul` takes those.
    fn enter(&mut self, _job: &mut Job, a: Vec<u64>) -> Result<Vec<u64>, Error> {
        Ok(a)
    }

    /// Multiplies `a` by `b`, or by itself.
    fn mul(&mut self, job: &mut Job, a: &mut [u64], b: Option<&[u64]>) -> Result<(), Error>;

    /// The reduced number that has this form.
    fn leave(self, job: &mut Job, a: Vec<u64>) -> Result<Vec<u64>, Error>;
}

/// For a modulus of one limb. Residues are reduced numbers.
pub(super) struct WordModulus(Modulus<u64>);

impl WordModulus {
    pub fn new(modulus: u64) -> Self {
        Self(Modulus::from_max_residue(modulus - 1))
    }
}

impl ResidueRing for WordModulus {
    fn len(&self) -> usize {
        1
    }

    #[inline(always)]
    fn mul(&mut self, _: &mut Job, a: &mut [u64], b: Option<&[u64]>) -> Result<(), Error> {
        a[0] = self.0.mul(a[0], b.unwrap_or(a)[0]);
        Ok(())
    }

    fn leave(self, _: &mut Job, a: Vec<u64>) -> Result<Vec<u64>, Error> {
        Ok(a)
    }
}

/// Montgomery multiplication, for a short odd modulus. The form of `a` is any number of `n` limbs congruent to `a · B^n`.
pub(super) struct MontgomeryModulus<'a> {
    modulus: &'a [u64],
    /// `-1 / modulus` modulo `B`.
    inverse: u64,
    wide: Vec<u64>,
}

impl<'a> MontgomeryModulus<'a> {
    pub fn new(modulus: &'a [u64]) -> Result<Self, Error> {
        Ok(Self {
            modulus,
            inverse: hensel::negated_limb_inverse(modulus[0]),
            wide: zeroed(2 * modulus.len())?,
        })
    }

    /// Sets `out` to `wide / B^n`. Before the subtraction that is below `B^n + modulus`.
    #[inline]
    fn reduce(&mut self, job: &Job, out: &mut [u64]) {
        if (job.chains).reduce_into(out, &mut self.wide, self.modulus, self.inverse) {
            job.chains.sub_assign(out, self.modulus);
        }
    }
}

impl ResidueRing for MontgomeryModulus<'_> {
    fn len(&self) -> usize {
        self.modulus.len()
    }

    fn enter(&mut self, job: &mut Job, a: Vec<u64>) -> Result<Vec<u64>, Error> {
        copy_padded(&mut self.wide[self.modulus.len()..], &a);
        self.wide[..self.modulus.len()].fill(0);
        let mut form = job.div_rem(&self.wide, self.modulus)?.1;
        grow(&mut form, self.modulus.len())?;
        Ok(form)
    }

    #[inline]
    fn mul(&mut self, job: &mut Job, a: &mut [u64], b: Option<&[u64]>) -> Result<(), Error> {
        job.mul_into(&mut self.wide, a, b.unwrap_or(a))?;
        self.reduce(job, a);
        Ok(())
    }

    fn leave(mut self, job: &mut Job, mut a: Vec<u64>) -> Result<Vec<u64>, Error> {
        // With no high half, the result is at most the modulus.
        copy_padded(&mut self.wide, &a);
        self.reduce(job, &mut a);
        if a == self.modulus {
            a.clear();
        }
        Ok(a)
    }
}

/// Reduction by a division, Barrett's if the modulus is long. Residues are reduced only modulo the
/// normalised modulus, so that no product is shifted.
pub(super) struct DividedModulus {
    modulus: NormalisedDivisor,
    wide: Vec<u64>,
    buffer: Buffer,
}

impl DividedModulus {
    /// For the products of a power with this exponent.
    pub fn new(job: &mut Job, modulus: &[u64], exponent: &[u64]) -> Result<Self, Error> {
        let uses = usize::try_from(bit_len(exponent)).unwrap_or(usize::MAX);
        Ok(Self {
            modulus: NormalisedDivisor::cached(job, modulus, modulus.len(), uses)?,
            wide: zeroed(2 * modulus.len())?,
            buffer: Buffer::new(),
        })
    }
}

impl ResidueRing for DividedModulus {
    fn len(&self) -> usize {
        self.modulus.len()
    }

    fn mul(&mut self, job: &mut Job, a: &mut [u64], b: Option<&[u64]>) -> Result<(), Error> {
        // The powers of a short base are short, and then so are the product and its quotient.
        let (x, y) = (trimmed(a), trimmed(b.unwrap_or(a)));
        let (product, rest) = self.wide.split_at_mut(x.len() + y.len());
        job.mul_into(product, x, y)?;
        rest.fill(0);
        (self.modulus).reduce_normalised(job, &mut self.wide, a, &mut self.buffer)?;
        a.copy_from_slice(&self.wide[..a.len()]);
        Ok(())
    }

    fn leave(self, job: &mut Job, a: Vec<u64>) -> Result<Vec<u64>, Error> {
        drop((self.wide, self.buffer));
        Ok(self.modulus.div_rem(job, &a)?.1)
    }
}

/// For the modulus `B^n`, where reduction drops the high half of a product.
pub(super) struct PowerOfLimb {
    wide: Vec<u64>,
}

impl PowerOfLimb {
    pub fn new(n: usize) -> Result<Self, Error> {
        Ok(Self {
            wide: zeroed(2 * n)?,
        })
    }
}

impl ResidueRing for PowerOfLimb {
    fn len(&self) -> usize {
        self.wide.len() / 2
    }

    fn mul(&mut self, job: &mut Job, a: &mut [u64], b: Option<&[u64]>) -> Result<(), Error> {
        let b = b.unwrap_or(a);
        job.mul_into(&mut self.wide[..a.len() + b.len()], a, b)?;
        a.copy_from_slice(&self.wide[..a.len()]);
        Ok(())
    }

    fn leave(self, _: &mut Job, a: Vec<u64>) -> Result<Vec<u64>, Error> {
        Ok(a)
    }
}
