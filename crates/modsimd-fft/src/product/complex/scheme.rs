//! The choice of the digits and of the FFT length: a function of the request and the number of
//! threads.

use super::bound::ErrorTerms;
use super::cut::{DigitSplit, Norms};
use super::excess::TAIL;
use crate::kernels::complex::tables::Shape;
use crate::parallel::Tasks;
use crate::product::load::Load;
use crate::product::request::{Primes, Request, Sharing, Usage, Wrap, whole_len};
use crate::tuning::{ComplexTuning, Tuning};
use modsimd_simd::Level;
use num_complex::Complex64;
use std::fmt;

/// The most coefficients of a product. Longer products are memory-bound, and the multi-prime NTT uses
/// less memory.
const LONGEST: usize = 1 << 24;

/// Norms are not measured for shorter transforms, where planning again would show in the time.
const SHORTEST_MEASURED: usize = 2048;

/// The digits and the FFT length of one product.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::product) struct ComplexScheme {
    pub request: Request,
    pub(super) cut: DigitSplit,
    pub(super) shape: Shape,
    /// The complex points, each of which holds two digits.
    pub(super) len: usize,
    /// The top digits of the product that wrap around, and are computed one by one.
    pub(super) excess: usize,
    /// The relative error of one transform.
    weight: f64,
    /// Whether the error bound is known to hold. Otherwise it must be checked on the operands' norms.
    pub is_proved: bool,
    /// Whether it is valid only for the wanted part of one product of fresh operands, of exactly the
    /// request's lengths. Otherwise it is valid for all that the request allows, and for cached
    /// spectra.
    pub is_single_use: bool,
    pub cost: f64,
}

impl ComplexScheme {
    /// The cheapest scheme, if the FFT can compute `request` at less than the cost `to_beat`.
    #[inline]
    pub fn new(request: &Request, is_single_use: bool, to_beat: f64) -> Option<Self> {
        let tuning = Tuning::of(request.isa.level()).complex.as_ref()?;
        let is_offered = request.primes == Primes::Auto
            && !matches!(request.usage, Usage::Matrices(_))
            && (1..=LONGEST).contains(&request.product_len())
            && request.lens[0].min(request.lens[1]) > 0
            && to_beat > tuning.overhead;
        if !is_offered {
            return None;
        }
        let of_cut = |cut| Self::of_cut(request, cut, is_single_use, tuning, to_beat);
        if request.is_integer {
            let is_whole = !matches!(request.wrap, Wrap::Cyclic(_))
                && request.wanted().len() == request.product_len();
            return (is_whole && request.largest == u64::MAX).then(|| of_cut(DigitSplit::Limbs))?;
        }
        let largest = u32::try_from(request.largest).ok()?;
        if request.modulus != Some(request.largest + 1) {
            return None;
        }
        // Whole digits of more than 20 bits break the bound at every length worth a transform.
        let whole = || (largest >> 20 == 0).then(|| of_cut(DigitSplit::Residues { largest }))?;
        pairs(request, largest)
            .and_then(of_cut)
            .or_else(whole)
            .or_else(|| of_cut(DigitSplit::Halves { largest }))
    }

    /// The least `n >= least` for which integers have a transform modulo `2^(64n) + 1` on `level`.
    pub fn integer_period(level: Level, least: usize) -> Option<usize> {
        let shape = Tuning::of(level).complex.as_ref()?.shape;
        let points =
            (least <= LONGEST).then(|| shape.len_for(DigitSplit::Limbs.digits(least) / 2))?;
        Some(DigitSplit::Limbs.coefficients(2 * points))
    }

    #[inline]
    fn of_cut(
        request: &Request,
        cut: DigitSplit,
        is_single_use: bool,
        tuning: &ComplexTuning,
        to_beat: f64,
    ) -> Option<Self> {
        let shape = tuning.shape;
        let (len, excess) = length(request, cut, shape, is_single_use)?;
        let mut scheme = Self {
            request: *request,
            cut,
            shape,
            len,
            excess,
            weight: 0.0,
            is_proved: false,
            is_single_use,
            cost: tuning.cost(len, cut.sequences(), excess),
        };
        if scheme.cost >= to_beat {
            return None;
        }
        // The multi-prime NTT would run on several threads, with some loss; the FFT runs on one.
        let threads = Tasks::for_bytes(request.product_len() * size_of::<u64>()).threads();
        scheme.cost *= 0.4 + 0.6 * threads as f64;

        scheme.weight = shape.weight(len);
        let products = request.products() as f64;
        let one = scheme.worst_error_terms(if is_single_use {
            request.lens
        } else {
            longest_lens(request)
        });
        // A sum counts two additions for each product. The third is a margin for its own rounding.
        let worst = ErrorTerms {
            norms: one.norms * products,
            additions: one.additions + if is_single_use { 0.0 } else { 3.0 * products },
        };
        scheme.is_proved = scheme.admits(worst);
        let likely = ErrorTerms {
            norms: worst.norms * cut.spread(),
            ..worst
        };
        let is_likely_exact = (is_single_use || request.may_decline)
            && len >= SHORTEST_MEASURED
            && scheme.admits(likely);
        (scheme.cost < to_beat && (scheme.is_proved || is_likely_exact)).then_some(scheme)
    }

    /// Whether the error bound stays below 1/2.
    #[inline]
    pub fn admits(&self, error_terms: ErrorTerms) -> bool {
        error_terms.is_exact(self.weight)
    }

    /// The scheme, proved for the product of these operands, unless their norms are too large.
    #[inline]
    pub fn for_operands(&self, a: &dyn Load, b: &dyn Load) -> Option<Self> {
        let is_proved = self.is_proved || self.admits(self.measured_error_terms(a, b));
        is_proved.then(|| self.guarded())
    }

    /// The scheme for a caller who checks the error bound before each product.
    pub fn guarded(self) -> Self {
        Self {
            is_proved: true,
            ..self
        }
    }

    /// The error terms of one product of any operands of these lengths.
    #[inline]
    pub fn worst_error_terms(&self, lens: [usize; 2]) -> ErrorTerms {
        self.error_terms(self.worst_norms(lens[0]), self.worst_norms(lens[1]))
    }

    pub(super) fn measured_error_terms(&self, a: &dyn Load, b: &dyn Load) -> ErrorTerms {
        let norms = self.norms(a);
        let is_square = std::ptr::eq(a, b);
        self.error_terms(norms, if is_square { norms } else { self.norms(b) })
    }

    #[inline]
    pub fn worst_norms(&self, len: usize) -> Norms {
        self.cut.worst_norms(len)
    }

    pub fn norms(&self, operand: &dyn Load) -> Norms {
        self.cut.norms(operand, self.request.isa)
    }

    /// The error terms of one product of operands with these norms.
    #[inline]
    pub fn error_terms(&self, [a0, a1]: Norms, [b0, b1]: Norms) -> ErrorTerms {
        ErrorTerms {
            norms: (a0 * b0).max(a0 * b1 + a1 * b0).max(a1 * b1),
            additions: (self.cut.sequences() - 1) as f64,
        }
    }

    /// The coefficients of a product that fill the transform.
    pub fn points(&self) -> usize {
        self.cut.coefficients(2 * self.len)
    }

    /// The points from one plane to the next. Those past the transform hold its excess, and then zeros.
    pub(super) fn stride(&self) -> usize {
        self.len + TAIL
    }

    /// The planes of a product.
    pub(super) fn product_planes(&self) -> usize {
        2 * self.cut.sequences() - 1
    }

    /// The digits that the first pass reads for each sequence of an operand of `len` coefficients.
    pub(super) fn padded_digits(&self, len: usize) -> usize {
        if self.cut.digits(len) <= self.len {
            self.len
        } else {
            2 * self.len
        }
    }

    /// The memory of the buffers and tables.
    #[inline]
    pub fn bytes(&self, sharing: Sharing) -> usize {
        let sequences = self.cut.sequences();
        let planes = match sharing {
            Sharing::EachTime => 2 * sequences,
            Sharing::Once => sequences + self.product_planes(),
            Sharing::Kept => self.product_planes(),
        };
        let digits = sequences * self.padded_digits(self.request.lens[0].max(self.request.lens[1]));
        planes * self.stride() * size_of::<Complex64>()
            + digits * size_of::<i32>()
            + self.shape.table_bytes(self.len)
    }
}

impl fmt::Display for ComplexScheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let condition = if self.is_proved {
            ""
        } else {
            " if the norms allow"
        };
        write!(
            f,
            "floating-point FFT{condition}, {:?}, excess {}",
            self.cut, self.excess
        )
    }
}

/// Two residues packed into each digit, if a sum of their products fits in a signed field of 16 bits.
#[inline]
fn pairs(request: &Request, largest: u32) -> Option<DigitSplit> {
    if !(1..32).contains(&largest) || request.is_negacyclic() {
        return None;
    }
    let terms = request.terms.saturating_mul(request.products());
    let bound = terms.saturating_mul(largest.div_ceil(2).pow(2) as usize);
    let shift = bound.checked_ilog2()? + 2;
    (shift <= 16).then_some(DigitSplit::Pairs { largest, shift })
}

/// The points of the transform, and its excess.
///
/// The transform multiplies digits modulo `x^(2·points) + 1`.
#[inline]
fn length(
    request: &Request,
    cut: DigitSplit,
    shape: Shape,
    is_single_use: bool,
) -> Option<(usize, usize)> {
    let lens = request.lens.map(|len| cut.digits(len));
    let whole = whole_len(lens);
    let wanted = request.wanted();
    match request.wrap {
        Wrap::Negacyclic(period) => {
            let points = cut.digits(period) / 2;
            return (shape.len_for(points) == points).then_some((points, 0));
        }
        Wrap::None if !is_single_use => {
            // Two operands of odd length have a pair more than two of even length.
            let most = whole.max(cut.digits(request.product_len()));
            return Some((shape.len_for(most.div_ceil(2)), 0));
        }
        // The sign of what wraps around does not matter if none of it is wanted.
        Wrap::Cyclic(period)
            if !is_single_use || whole_len(request.lens) > period + wanted.start =>
        {
            return None;
        }
        Wrap::None | Wrap::Cyclic(_) => {}
    }
    let longer = lens[0].max(lens[1]);
    let (start, end) = match cut {
        DigitSplit::Limbs => (0, whole),
        // A coefficient takes a field from the digit below its own.
        DigitSplit::Pairs { .. } => (
            (wanted.start / 2).saturating_sub(1),
            wanted.end.div_ceil(2).min(whole),
        ),
        DigitSplit::Residues { .. } | DigitSplit::Halves { .. } => (wanted.start, wanted.end),
    };
    let len = shape.len_for(end.max(whole.saturating_sub(start)).max(longer).div_ceil(2));
    // Correcting e wrapped digits costs O(e²), so e must be small against the step to the next
    // length.
    let most = (TAIL - 1).min(1 << (len.ilog2() / 2));
    let shorter = shape.len_for(whole.saturating_sub(most).max(longer).div_ceil(2));
    Some(if shorter < len {
        (shorter, whole.saturating_sub(2 * shorter))
    } else {
        (len, 0)
    })
}

/// The lengths of the operands with the largest norms that a convolution of `request` takes.
#[inline]
fn longest_lens(request: &Request) -> [usize; 2] {
    match request.wrap {
        Wrap::None => request.lens,
        Wrap::Cyclic(period) | Wrap::Negacyclic(period) => {
            [period, request.lens[0].min(request.lens[1])]
        }
    }
}
