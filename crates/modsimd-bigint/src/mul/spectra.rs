//! Sums of products whose operands are transformed once.

use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::{add_assign, fold_into, sub_assign};
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{copied, zeroed};

/// Sums of products, exact or modulo `2^(64·period) - 1`, whose operands are transformed once.
#[derive(Clone, Debug)]
pub(crate) struct Domain {
    integers: Integers,
    len: usize,
}

/// A transformed operand. It serves only the domain that made it.
#[derive(Clone, Debug)]
pub(crate) struct Spectrum(Vec<u64>);

impl Domain {
    /// For whole products of up to `lens[0]` by `lens[1]` limbs, and signed sums of up to `terms`
    /// of them.
    pub fn whole(integers: &Integers, lens: [usize; 2], _terms: usize) -> Result<Self, Error> {
        Ok(Self {
            integers: *integers,
            len: lens[0] + lens[1],
        })
    }

    /// For the same modulo `2^(64·n) - 1`, with the cheapest `n >= least`. That is a power of two,
    /// or `lens[0] + lens[1]` (nothing wraps) if that costs less. Operands longer than `n` are folded.
    pub fn wrapped(integers: &Integers, lens: [usize; 2], least: usize) -> Result<Self, Error> {
        Ok(Self {
            integers: *integers,
            len: least.next_power_of_two().min(lens[0] + lens[1]).max(least),
        })
    }

    /// The limbs of a result: `n`, or `lens[0] + lens[1]` for a whole domain.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Transforms `a`.
    pub fn forward(&self, a: &[u64], _scratch: &mut Scratch) -> Result<Spectrum, Error> {
        Ok(Spectrum(copied(a)?))
    }

    /// Sets `out`, of `len()` limbs, to `a · b`. Wrapped, zero may come out as all ones.
    pub fn mul(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &Spectrum,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        self.mul_once(out, a, &b.0, scratch)
    }

    /// The same with neither operand kept. The same slice twice is squared.
    pub fn mul_once(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        assert_eq!(out.len(), self.len);
        fold_into(self.integers.chains, out, &self.product(a, b, scratch)?);
        Ok(())
    }

    /// In a whole domain, sets `out` to `Σ ±x·y` in two's complement modulo `2^(64·out.len())`.
    /// A term that starts with `true` is subtracted.
    pub fn sum(
        &self,
        out: &mut [u64],
        terms: &[(bool, &Spectrum, &Spectrum)],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        out.fill(0);
        for &(is_negative, x, y) in terms {
            let mut product = self.product(&x.0, &y.0, scratch)?;
            product.truncate(out.len());
            if is_negative {
                sub_assign(self.integers.chains, out, &product);
            } else {
                add_assign(self.integers.chains, out, &product);
            }
        }
        Ok(())
    }

    fn product(&self, a: &[u64], b: &[u64], scratch: &mut Scratch) -> Result<Vec<u64>, Error> {
        let mut product = zeroed(a.len() + b.len())?;
        self.integers.mul_into(&mut product, a, b, scratch)?;
        Ok(product)
    }
}
