//! The base ring: the integers modulo a word, with its operations on whole slices.

use std::borrow::Cow;

use modsimd_core::Modulus;
use modsimd_fft::internal::is_prime_cached;
use modsimd_simd::internal::{FloatUse, Stop};
use modsimd_simd::{IntLane, Isa, Kernel, Simd, Slices, Vector};

use crate::error::Error;
use crate::part::Part;
use crate::trim::trimmed;
use crate::tuning::{Tuning, VECTOR_SCAN};
use crate::words::costs::Costs;
use crate::words::sums::wide::Reducer;
use modsimd_simd::internal::allocate::{with_capacity, zeroed};

/// The settings of a ring, with the constants that are precomputed for them.
///
/// An operation on two slices covers the shorter one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BaseRing<W: IntLane> {
    pub modulus: Modulus<W>,
    /// The modulus as two limbs, since it may be `2^64`.
    limbs: [u64; 2],
    pub isa: Isa,
    pub stop: Stop,
    pub tuning: &'static Tuning,
    pub costs: Costs,
    pub reducer: Reducer,
    pub slices: Slices<W>,
}

impl<W: IntLane> BaseRing<W> {
    pub fn new(modulus: Modulus<W>, isa: Isa, stop: Stop) -> Self {
        Self::tuned(modulus, isa, stop, Tuning::of(isa.level()))
    }

    pub fn tuned(modulus: Modulus<W>, isa: Isa, stop: Stop, tuning: &'static Tuning) -> Self {
        let (low, high) = modulus.max_residue().to_u64().overflowing_add(1);
        Self {
            modulus,
            limbs: [low, high.into()],
            isa,
            stop,
            tuning,
            costs: Costs::new(modulus.max_residue().to_u64(), tuning),
            reducer: Reducer::new(modulus.max_residue().to_u64(), isa),
            slices: Slices::from(modulus).with_isa(isa),
        }
    }

    /// The modulus in limbs, with no leading zero.
    #[inline]
    pub fn characteristic(&self) -> &[u64] {
        trimmed(&self.limbs)
    }

    pub fn check_prime(&self) -> Result<(), Error> {
        match self.characteristic() {
            &[modulus] if is_prime_cached(modulus) => Ok(()),
            _ => Err(Error::NotPrime {
                modulus: self.modulus.max_residue().to_u128() + 1,
            }),
        }
    }

    #[inline]
    pub fn is_reduced(&self, a: &[W]) -> bool {
        let max = self.modulus.max_residue();
        match a.len() {
            ..VECTOR_SCAN => a.iter().all(|&x| x <= max),
            _ => self.isa.run(Largest(a)) <= max,
        }
    }

    pub fn reduced<'a>(&self, a: &'a [W]) -> Result<Cow<'a, [W]>, Error> {
        if self.is_reduced(a) {
            return Ok(Cow::Borrowed(a));
        }
        let mut reduced = zeroed(a.len())?;
        self.slices.reduce_into(&mut reduced, a);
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

    #[inline(never)]
    pub fn add_assign(&self, acc: &mut [W], a: &[W]) {
        let len = acc.len().min(a.len());
        self.slices.add_assign(&mut acc[..len], &a[..len]);
    }

    #[inline(never)]
    pub fn sub_assign(&self, acc: &mut [W], a: &[W]) {
        let len = acc.len().min(a.len());
        self.slices.sub_assign(&mut acc[..len], &a[..len]);
    }

    /// Overwrites `out` with a part of `whole`. A period must not be 0.
    pub fn take_part(&self, out: &mut [W], part: Part, whole: &[W]) {
        /// A short period is reached through a multiple of about this length, so that the additions fill vectors.
        const RUN: usize = 1024;
        match part {
            Part::Cyclic(period) | Part::Negacyclic(period)
                if period <= RUN / 8 && whole.len() > 2 * RUN =>
            {
                // Both x^n - 1 and x^n + 1 divide x^m - 1, if 2n divides m.
                let run = &mut [W::ZERO; RUN][..RUN - RUN % (2 * period)];
                self.fold(run, Part::Cyclic(run.len()), whole);
                self.fold(out, part, run);
            }
            _ => self.fold(out, part, whole),
        }
    }

    fn fold(&self, out: &mut [W], part: Part, whole: &[W]) {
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
}

/// The largest word of a slice.
struct Largest<'a, W>(&'a [W]);

impl<W: IntLane> Kernel for Largest<'_, W> {
    type Output = W;
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> W {
        let mut chunks = self.0.chunks_exact(Vector::<W, S>::LANES);
        let mut largest = Vector::load_partial(simd, chunks.remainder());
        for chunk in &mut chunks {
            largest = largest.max(Vector::load(simd, chunk));
        }
        largest.lanes().iter().fold(W::ZERO, |max, &x| max.max(x))
    }
}
