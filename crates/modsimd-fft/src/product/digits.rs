//! A product's coefficients in the mixed radix of its primes: `d0 + p0 (d1 + p1 (d2 + ..))`.

use super::plan::Plan;
use crate::passes::TransformWord;
use bytemuck::cast_slice;
use modsimd_simd::{Mask, Simd, Vector};

/// The words in which products are computed.
pub(super) trait DigitWord: TransformWord {
    fn wrap(digits: Digits<'_, Self>) -> AnyDigits<'_>;
}

impl DigitWord for u32 {
    fn wrap(digits: Digits<'_, Self>) -> AnyDigits<'_> {
        AnyDigits::Narrow(digits)
    }
}

impl DigitWord for u64 {
    fn wrap(digits: Digits<'_, Self>) -> AnyDigits<'_> {
        AnyDigits::Wide(digits)
    }
}

#[derive(Clone, Copy)]
pub(super) enum AnyDigits<'a> {
    Narrow(Digits<'a, u32>),
    Wide(Digits<'a, u64>),
}

#[derive(Clone, Copy)]
pub(super) struct Digits<'a, D> {
    pub plan: Plan,
    planes: &'a [D],
    plane_len: usize,
}

impl<'a, D: DigitWord> Digits<'a, D> {
    pub fn new(plan: &Plan, planes: &'a [D]) -> Self {
        Self {
            plan: *plan,
            planes,
            plane_len: plan.plane_len(),
        }
    }

    /// The digits of prime `index` from coefficient `start`, with at least a spare vector after them.
    #[inline(always)]
    pub fn plane(&self, index: usize, start: usize) -> &'a [D] {
        &self.planes[index * self.plane_len + start..]
    }

    /// The largest last digit of a value that is not negative.
    #[inline(always)]
    pub fn sign_limit(&self) -> u64 {
        let last = self.plan.primes()[self.plan.primes().len() - 1];
        if self.plan.request.has_signed_product() {
            last / 2
        } else {
            last
        }
    }

    /// A vector of 64-bit lanes from [`plane`](Self::plane).
    #[inline(always)]
    pub fn load_wide<S: Simd>(&self, simd: S, index: usize, start: usize) -> Vector<u64, S> {
        let words = &self.plane(index, start)[..Vector::<u64, S>::LANES];
        match D::BITS {
            32 => Vector::<u32, S>::load_repeated(simd, cast_slice(words))
                .zip(Vector::zero(simd))
                .0
                .cast(),
            _ => Vector::load(simd, cast_slice(words)),
        }
    }

    /// Where the values with these last digits are negative.
    #[inline(always)]
    pub fn negative<S: Simd>(&self, last: Vector<u64, S>) -> Mask<u64, S> {
        Vector::splat(last.simd(), self.sign_limit()).less(last)
    }
}
