//! A long computation, which its caller can stop between steps.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{copied, grow, reserve};

use crate::coefficient::Coefficient;
use crate::context::Context;
use crate::error::Error;
use crate::ring::Ring;
use crate::trim::trim;
use crate::{division, gcd};

/// Says whether the caller wants the computation to end.
pub(crate) type Stop<'a> = &'a dyn Fn() -> bool;

/// The [`Stop`] of a computation that runs to its end.
pub(crate) const NEVER: Stop = &|| false;

/// A context, and the caller's way to stop. Polynomials are reduced and trimmed, here and in all
/// that takes a task.
pub(crate) struct Task<'t, 'c, W: IntLane> {
    pub context: &'t mut Context<'c, W>,
    should_stop: Stop<'t>,
}

impl<W: Coefficient> Ring<W> {
    #[inline]
    pub(crate) fn run_until<T>(
        &self,
        should_stop: Stop,
        algorithm: impl FnOnce(&mut Task<W>) -> T,
    ) -> T {
        self.run(|context| {
            algorithm(&mut Task {
                context,
                should_stop,
            })
        })
    }
}

impl<W: IntLane> Task<'_, '_, W> {
    /// Fails if the caller wants to stop. Every modular product and every gcd asks.
    #[inline]
    pub fn poll(&self) -> Result<(), Error> {
        if (self.should_stop)() {
            return Err(Error::Stopped);
        }
        Ok(())
    }

    /// The monic gcd.
    pub fn gcd(&mut self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.poll()?;
        gcd::gcd(self.context, a, b)
    }

    /// The quotient of `a` by `b`.
    pub fn quotient(&mut self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        division::quotient(self.context, a, b)
    }

    /// The remainder of `a` by `b`.
    pub fn remainder(&mut self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        if a.len() < b.len() {
            return Ok(copied(a)?);
        }
        let [_, remainder] = division::div_rem(self.context, a, b)?;
        Ok(remainder)
    }

    /// Divides the monic `f` by its gcd with `a`, and returns that gcd.
    pub fn remove_gcd(&mut self, f: &mut Vec<W>, a: &[W]) -> Result<Vec<W>, Error> {
        let common = self.gcd(f, a)?;
        if common.len() > 1 {
            *f = self.quotient(f, &common)?;
        }
        Ok(common)
    }

    /// `a - b`.
    pub fn difference(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let mut difference = copied(a)?;
        grow(&mut difference, b.len())?;
        self.context.base.sub_assign(&mut difference, b);
        trim(&mut difference);
        Ok(difference)
    }

    /// `acc += a`, where neither need be trimmed.
    pub fn add_assign(&self, acc: &mut Vec<W>, a: &[W]) -> Result<(), Error> {
        grow(acc, a.len())?;
        self.context.base.add_assign(acc, a);
        trim(acc);
        Ok(())
    }

    /// `f` divided by its leading coefficient.
    pub fn monic(&self, f: &[W]) -> Result<Vec<W>, Error> {
        let mut monic = copied(f)?;
        if f.last() != Some(&W::ONE) {
            let inverse = division::inv_leading(self.context, f)?;
            self.context.base.slices.scale_assign(&mut monic, inverse);
        }
        Ok(monic)
    }
}

/// `list.push(item)`.
pub(crate) fn push<T>(list: &mut Vec<T>, item: T) -> Result<(), Error> {
    reserve(list, list.len() + 1)?;
    list.push(item);
    Ok(())
}
