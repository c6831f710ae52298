//! The result of a product, before it is recombined.

use super::digits::{AnyDigits, DigitWord, Digits};
use super::limbs::Limbs;
use super::plan::Plan;
use super::reduce::{self, Output};
use crate::parallel::Tasks;
use bytemuck::cast_slice_mut;
use modsimd_core::Modulus;
use modsimd_simd::IntLane;
use std::fmt;

/// The coefficients of a product, to be read in ranges by the Chinese remainder theorem.
///
/// After [`Request::modulo`](super::Request::modulo) they are right only modulo that modulus.
#[derive(Clone, Copy)]
pub struct Residues<'a>(AnyDigits<'a>);

impl<'a> Residues<'a> {
    pub(super) fn new<D: DigitWord>(digits: Digits<'a, D>) -> Self {
        Self(D::wrap(digits))
    }

    fn plan(&self) -> &Plan {
        match &self.0 {
            AnyDigits::Narrow(digits) => &digits.plan,
            AnyDigits::Wide(digits) => &digits.plan,
        }
    }

    /// The length of the requested product. Shorter operands leave zeros at the end.
    pub fn len(&self) -> usize {
        self.plan().request.product_len()
    }

    /// Whether there is no coefficient.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Fills `out` with the coefficients from `start`, modulo `modulus`.
    ///
    /// # Panics
    /// If the range passes [`len`](Self::len), or if the request named a modulus that `modulus`
    /// does not divide.
    pub fn reduce_into<W: IntLane>(&self, out: &mut [W], start: usize, modulus: &Modulus<W>) {
        self.check_range(start, out.len());
        let modulus = modulus.max_residue().to_u64().wrapping_add(1);
        Tasks::for_bytes(size_of_val(out) / 2).sweep(out, &|offset, out| {
            let out = match W::BITS {
                8 => Output::U8(cast_slice_mut(out)),
                16 => Output::U16(cast_slice_mut(out)),
                32 => Output::U32(cast_slice_mut(out)),
                _ => Output::U64(cast_slice_mut(out)),
            };
            self.reduce(out, start + offset, modulus);
        });
    }

    /// A modulus of 0 stands for `2^64`.
    fn reduce(&self, out: Output<'_>, start: usize, modulus: u64) {
        if let Some(named) = self.plan().request.modulus {
            assert!(
                named == modulus || named.is_multiple_of(modulus),
                "the product is only right modulo {named}, not {modulus}"
            );
        }
        match &self.0 {
            AnyDigits::Narrow(digits) => reduce::reduce(digits, out, start, modulus),
            AnyDigits::Wide(digits) => reduce::reduce(digits, out, start, modulus),
        }
    }

    /// Fills `limbs` with the exact coefficients from `start`: their low, middle and high 64 bits,
    /// in two's complement.
    ///
    /// # Panics
    /// If the three slices differ in length, or if the range passes [`len`](Self::len).
    pub fn limbs_into(&self, limbs: [&mut [u64]; 3], start: usize) {
        assert!(
            limbs.iter().all(|plane| plane.len() == limbs[0].len()),
            "the three slices differ in length"
        );
        self.check_range(start, limbs[0].len());
        let isa = self.plan().request.isa;
        match &self.0 {
            AnyDigits::Narrow(digits) => isa.run(Limbs {
                digits,
                limbs,
                start,
            }),
            AnyDigits::Wide(digits) => isa.run(Limbs {
                digits,
                limbs,
                start,
            }),
        }
    }

    fn check_range(&self, start: usize, count: usize) {
        let len = self.len();
        assert!(
            start <= len && count <= len - start,
            "{count} coefficients from {start} pass the product's {len}"
        );
    }
}

impl fmt::Debug for Residues<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Residues")
            .field("len", &self.len())
            .field("primes", &self.plan().primes())
            .finish()
    }
}
