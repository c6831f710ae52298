//! The result of a product, before its CRT or rounding.

use super::request::Request;
use crate::parallel::Tasks;
use bytemuck::{Pod, cast_slice, cast_slice_mut};
use modsimd_core::Modulus;
use modsimd_simd::IntLane;
use modsimd_simd::internal::CarryChains;
use std::fmt;
use std::ops::Range;

/// Consecutive coefficients of a product, in the engine's own form: CRT digits or unrounded doubles.
/// They are converted as they are read, a range at a time.
///
/// After [`Request::modulo`] they are right only modulo that modulus.
#[derive(Clone, Copy)]
pub struct Coefficients<'a> {
    readout: &'a dyn Readout,
    planes: &'a [u8],
    request: &'a Request,
    start: usize,
    len: usize,
}

/// How an engine converts the planes that it left into coefficients. Each method starts at
/// coefficient `start` of the whole product.
pub(super) trait Readout: Sync {
    /// Fills `out` with residues. A `modulus` of 0 stands for `2^64`.
    fn reduce(&self, planes: &[u8], out: Output<'_>, start: usize, modulus: u64);

    /// See [`Coefficients::limbs_into`]. The slices are not empty, and end within the product.
    fn limbs(&self, planes: &[u8], limbs: [&mut [u64]; 3], start: usize);

    /// See [`Coefficients::integer_into`].
    fn integer(
        &self,
        _planes: &[u8],
        _out: &mut [u64],
        _start: usize,
        _chains: CarryChains,
    ) -> Option<i64> {
        None
    }
}

impl<'a> Coefficients<'a> {
    /// All of the product that `request` describes. Shorter operands leave zeros at its end.
    pub(super) fn new<T: Pod>(
        readout: &'a dyn Readout,
        planes: &'a [T],
        request: &'a Request,
    ) -> Self {
        Self {
            readout,
            planes: cast_slice(planes),
            request,
            start: 0,
            len: request.product_len(),
        }
    }

    /// The number of coefficients.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no coefficient.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Those that lie in `range`, which may pass the end.
    #[must_use]
    pub fn window(self, range: Range<usize>) -> Self {
        let start = range.start.min(self.len);
        Self {
            start: self.start + start,
            len: range.end.clamp(start, self.len) - start,
            ..self
        }
    }

    /// Fills `out` with the coefficients from `start` modulo `modulus`, and with zeros past their end.
    ///
    /// # Panics
    /// If the request named a modulus that `modulus` does not divide.
    pub fn reduce_into<W: IntLane>(&self, out: &mut [W], start: usize, modulus: &Modulus<W>) {
        let (out, beyond) = out.split_at_mut(self.live(start, out.len()));
        beyond.fill(W::ZERO);
        let modulus = modulus.max_residue().to_u64().wrapping_add(1);
        Tasks::for_bytes(size_of_val(out) / 2).sweep(out, &|offset, out| {
            let out = match W::BITS {
                8 => Output::U8(cast_slice_mut(out)),
                16 => Output::U16(cast_slice_mut(out)),
                32 => Output::U32(cast_slice_mut(out)),
                _ => Output::U64(cast_slice_mut(out)),
            };
            self.reduce(out, self.start + start + offset, modulus);
        });
    }

    /// A modulus of 0 stands for `2^64`.
    fn reduce(&self, out: Output<'_>, start: usize, modulus: u64) {
        if let Some(named) = self.request.modulus {
            assert!(
                named == modulus || named.is_multiple_of(modulus),
                "the product is only right modulo {named}, not {modulus}"
            );
        }
        self.readout.reduce(self.planes, out, start, modulus);
    }

    /// After [`Request::integer`] the engine may have split the limbs into smaller digits, and then
    /// has no coefficients to give. If so, this fills `out` with the product's limbs from `start`,
    /// without the carry into the first, and returns the carry out of the last. Otherwise it does
    /// nothing.
    #[inline]
    pub fn integer_into(&self, out: &mut [u64], start: usize, chains: CarryChains) -> Option<i64> {
        if !self.request.is_integer {
            return None;
        }
        self.readout
            .integer(self.planes, out, self.start + start, chains)
    }

    /// Fills `limbs` with the exact coefficients from `start`, and with zeros past their end: their
    /// low, middle and high 64 bits, in two's complement.
    ///
    /// # Panics
    /// If the three slices differ in length, or if the request asked for less than exact coefficients
    /// and the engine does not have them.
    pub fn limbs_into(&self, limbs: [&mut [u64]; 3], start: usize) {
        let len = limbs[0].len();
        assert!(
            limbs.iter().all(|limbs| limbs.len() == len),
            "the three slices differ in length"
        );
        let live = self.live(start, len);
        let limbs = limbs.map(|limbs| {
            let (limbs, beyond) = limbs.split_at_mut(live);
            beyond.fill(0);
            limbs
        });
        if live > 0 {
            self.readout.limbs(self.planes, limbs, self.start + start);
        }
    }

    /// How many of `count` places from `start` hold a coefficient.
    fn live(&self, start: usize, count: usize) -> usize {
        self.len.saturating_sub(start).min(count)
    }
}

impl fmt::Debug for Coefficients<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Coefficients")
            .field("len", &self.len)
            .finish_non_exhaustive()
    }
}

/// A slice of residues, in any of the word types.
pub(super) enum Output<'a> {
    U8(&'a mut [u8]),
    U16(&'a mut [u16]),
    U32(&'a mut [u32]),
    U64(&'a mut [u64]),
}

impl Output<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::U8(out) => out.len(),
            Self::U16(out) => out.len(),
            Self::U32(out) => out.len(),
            Self::U64(out) => out.len(),
        }
    }

    /// Writes as many of `values` from `start` as there is room for.
    #[inline(always)]
    pub fn put<T: IntLane>(&mut self, start: usize, values: &[T]) {
        #[inline(always)]
        fn convert<W: IntLane, T: IntLane>(out: &mut [W], values: &[T]) {
            let len = out.len().min(values.len());
            if W::BITS == T::BITS {
                return out[..len].copy_from_slice(cast_slice(&values[..len]));
            }
            for (out, value) in out.iter_mut().zip(values) {
                *out = W::from_u64(value.to_u64());
            }
        }
        match self {
            Self::U8(out) => convert(&mut out[start..], values),
            Self::U16(out) => convert(&mut out[start..], values),
            Self::U32(out) => convert(&mut out[start..], values),
            Self::U64(out) => convert(&mut out[start..], values),
        }
    }
}
