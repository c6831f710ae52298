//! The coefficient ring, and its operations on whole polynomials term by term.

use std::borrow::Cow;

use modsimd_core::Modulus;
use modsimd_simd::{IntLane, Isa};

use crate::buffer::{with_capacity, zeroed};
use crate::error::Error;
use crate::part::{Part, Window};
use crate::schoolbook::{self, Reducer};

/// A modulus and an instruction set, with what is worth computing once for them.
///
/// An operation on two slices covers the shorter one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Base<W: IntLane> {
    pub modulus: Modulus<W>,
    pub isa: Isa,
    pub reducer: Reducer,
}

impl<W: IntLane> Base<W> {
    pub fn new(modulus: Modulus<W>, isa: Isa) -> Self {
        Self {
            modulus,
            isa,
            reducer: Reducer::new(modulus.max_residue().to_u64(), isa),
        }
    }

    #[inline]
    pub fn is_reduced(&self, a: &[W]) -> bool {
        let max = self.modulus.max_residue();
        a.iter().fold(true, |reduced, &x| reduced & (x <= max))
    }

    pub fn reduce_into(&self, out: &mut [W], a: &[W]) {
        for (x, &y) in out.iter_mut().zip(a) {
            *x = self.modulus.reduce(y);
        }
    }

    pub fn reduced<'a>(&self, a: &'a [W]) -> Result<Cow<'a, [W]>, Error> {
        if self.is_reduced(a) {
            return Ok(Cow::Borrowed(a));
        }
        let mut reduced = zeroed(a.len())?;
        self.reduce_into(&mut reduced, a);
        Ok(Cow::Owned(reduced))
    }

    pub fn reduced_each<'a>(
        &self,
        polynomials: &'a [impl AsRef<[W]>],
    ) -> Result<Vec<Cow<'a, [W]>>, Error> {
        let mut reduced = with_capacity(polynomials.len())?;
        for polynomial in polynomials {
            reduced.push(self.reduced(polynomial.as_ref())?);
        }
        Ok(reduced)
    }

    pub fn add_assign(&self, acc: &mut [W], a: &[W]) {
        for (x, &y) in acc.iter_mut().zip(a) {
            *x = self.modulus.add(*x, y);
        }
    }
    pub fn sub_assign(&self, acc: &mut [W], a: &[W]) {
        for (x, &y) in acc.iter_mut().zip(a) {
            *x = self.modulus.sub(*x, y);
        }
    }
    pub fn mul_assign(&self, acc: &mut [W], a: &[W]) {
        for (x, &y) in acc.iter_mut().zip(a) {
            *x = self.modulus.mul(*x, y);
        }
    }
    pub fn neg_assign(&self, acc: &mut [W]) {
        for x in acc {
            *x = self.modulus.neg(*x);
        }
    }
    pub fn scale_assign(&self, acc: &mut [W], factor: W) {
        for x in acc {
            *x = self.modulus.mul(*x, factor);
        }
    }
    pub fn sub_scaled(&self, acc: &mut [W], a: &[W], factor: W) {
        for (x, &y) in acc.iter_mut().zip(a) {
            *x = self.modulus.sub(*x, self.modulus.mul(y, factor));
        }
    }

    /// Overwrites `out` with a part of `whole`. A period must not be 0.
    pub fn take_part(&self, out: &mut [W], part: Part, whole: &[W]) {
        let (start, period) = match part {
            Part::From(start) => (start, usize::MAX),
            Part::Cyclic(period) | Part::Negacyclic(period) => (0, period),
        };
        let mut chunks = whole.get(start..).unwrap_or_default().chunks(period);
        let first = chunks.next().unwrap_or_default();
        let (head, tail) = out.split_at_mut(first.len().min(out.len()));
        head.copy_from_slice(&first[..head.len()]);
        tail.fill(W::ZERO);
        for (i, chunk) in chunks.enumerate() {
            match part {
                Part::Negacyclic(_) if i % 2 == 0 => self.sub_assign(head, chunk),
                _ => self.add_assign(head, chunk),
            }
        }
    }

    #[inline]
    pub fn schoolbook(&self, window: Window<W>) {
        schoolbook::mul(window, &self.modulus, &self.reducer, self.isa);
    }
}
