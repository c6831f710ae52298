//! The result of an FFT product, rounded and read as residues or as the limbs of an integer.

use super::cut::DigitSplit;
use super::excess::TAIL;
use super::scheme::ComplexScheme;
use crate::kernels::complex::passes::RowKernel;
use crate::kernels::complex::rounding::{
    BIAS_CARRY, FromPairs, PAIRS_RUN, Resize, RoundedParts, ToLimbs, ToResidues,
};
use crate::product::coefficients::{Output, Readout};
use bytemuck::cast_slice;
use modsimd_simd::IntLane;
use modsimd_simd::internal::CarryChains;
use num_complex::Complex64;

/// The digits that are rounded at a time.
const RUN: usize = 2 * PAIRS_RUN;

impl Readout for ComplexScheme {
    fn reduce(&self, planes: &[u8], out: Output<'_>, start: usize, modulus: u64) {
        let digits = Approximations::new(self, planes);
        match out {
            Output::U8(out) => digits.reduce(out, start, modulus),
            Output::U16(out) => digits.reduce(out, start, modulus),
            Output::U32(out) => digits.reduce(out, start, modulus),
            Output::U64(out) => digits.reduce(out, start, modulus),
        }
    }

    fn limbs(&self, _: &[u8], _: [&mut [u64]; 3], _: usize) {
        panic!("the request did not ask for exact coefficients");
    }

    fn integer(
        &self,
        planes: &[u8],
        out: &mut [u64],
        start: usize,
        chains: CarryChains,
    ) -> Option<i64> {
        Some(Approximations::new(self, planes).limbs(out, start, chains))
    }
}

/// The digits of a product, times the transform's length, each within a half of its integer.
///
/// A plane has the first `len` in its real parts, the next `len` in its imaginary parts, and the
/// excess in the real parts that follow.
#[derive(Clone, Copy)]
pub(super) struct Approximations<'a> {
    pub scheme: &'a ComplexScheme,
    pub planes: &'a [Complex64],
}

impl<'a> Approximations<'a> {
    fn new(scheme: &'a ComplexScheme, planes: &'a [u8]) -> Self {
        Self {
            scheme,
            planes: cast_slice(planes),
        }
    }

    /// Fills `out` with the coefficients from `start`, modulo a divisor of the request's modulus.
    fn reduce<W: IntLane>(&self, mut out: &mut [W], mut start: usize, modulus: u64) {
        let cut = self.scheme.cut;
        let isa = self.scheme.request.isa;
        let group = 2 * self.scheme.shape.lanes;
        let mut buffer = [0; RUN];
        while !out.is_empty() {
            let skipped = start & (group - 1);
            let first = cut.digits(start - skipped);
            let wanted = (skipped + out.len() + group - 1) & !(group - 1);
            let count = cut.coefficients(self.run_len(first)).min(wanted).min(RUN);
            if count == 0 {
                return out.fill(W::ZERO);
            }
            let rounded = &mut buffer[..count];
            self.residues(rounded, first, modulus);
            let run;
            (run, out) = out.split_at_mut(out.len().min(count - skipped));
            Resize {
                out: run,
                residues: &rounded[skipped..],
            }
            .run_on(isa);
            start += run.len();
        }
    }

    /// Fills `out`, whole vectors, from digit `first`.
    fn residues(&self, out: &mut [u32], first: usize, modulus: u64) {
        let isa = self.scheme.request.isa;
        let shift = self.scheme.cut.shift();
        let parts = self.parts(0, first);
        match self.scheme.cut {
            DigitSplit::Limbs => panic!("the product was planned as an integer"),
            DigitSplit::Pairs { .. } => {
                let below = first
                    .checked_sub(1)
                    .map_or(0.0, |below| self.digit(0, below));
                let buffer = &mut [0; PAIRS_RUN + 8];
                FromPairs {
                    out,
                    parts,
                    below,
                    buffer,
                    modulus: modulus as u32,
                    shift,
                }
                .run_on(isa);
            }
            DigitSplit::Residues { .. } => ToResidues {
                out,
                planes: [parts],
                modulus: modulus as f64,
                shift,
            }
            .run_on(isa),
            DigitSplit::Halves { .. } => {
                let planes = [parts, self.parts(1, first), self.parts(2, first)];
                ToResidues {
                    out,
                    planes,
                    modulus: modulus as f64,
                    shift,
                }
                .run_on(isa);
            }
        }
    }

    /// Fills `out` with the integer's limbs from index `start`, without the carry from the lower
    /// digits. Returns the carry out of the last.
    fn limbs(&self, mut out: &mut [u64], mut start: usize, chains: CarryChains) -> i64 {
        let lanes = self.scheme.shape.lanes;
        let mut low = [0; RUN / 4];
        let mut high = [0; RUN / 4 + 1];
        // The carry stays positive, since this is added to it throughout.
        let mut carry = BIAS_CARRY;
        while !out.is_empty() {
            let skipped = start & (lanes - 1);
            let first = start - skipped;
            let count =
                (self.run_len(4 * first) / 4).min((skipped + out.len() + lanes - 1) & !(lanes - 1));
            if count == 0 {
                let sign = -i64::from(carry < BIAS_CARRY);
                out.fill(sign as u64);
                out[0] = carry.wrapping_sub(BIAS_CARRY);
                return sign;
            }
            let parts = self.parts(0, 4 * first);
            ToLimbs {
                low: &mut low[..count],
                high: &mut high[1..],
                parts,
            }
            .run_on(self.scheme.request.isa);
            let run;
            (run, out) = out.split_at_mut(out.len().min(count - skipped));
            let end = skipped + run.len();
            high[skipped] = carry;
            carry = high[end]
                + u64::from(chains.add_into(run, &low[skipped..end], &high[skipped..end]));
            start += run.len();
        }
        carry.wrapping_sub(BIAS_CARRY) as i64
    }

    /// How many digits from `first` lie in consecutive rows, up to a run. It is 0 past the tail.
    fn run_len(&self, first: usize) -> usize {
        let len = self.scheme.len;
        let end = [len, 2 * len]
            .into_iter()
            .find(|&end| first < end)
            .unwrap_or(2 * len + TAIL);
        end.saturating_sub(first).min(RUN)
    }

    /// One digit of a plane, before it is scaled and rounded.
    pub(super) fn digit(&self, plane: usize, index: usize) -> f64 {
        let lanes = self.scheme.shape.lanes;
        let lane = index & (lanes - 1);
        let parts = self.parts(plane, index - lane);
        parts.rows[usize::from(parts.is_imaginary) * lanes + lane]
    }

    /// The digits of a plane from `first`, which starts a row.
    fn parts(&self, plane: usize, first: usize) -> RoundedParts<'a> {
        let len = self.scheme.len;
        let point = if first < len { first } else { first - len };
        RoundedParts {
            rows: cast_slice(&self.planes[plane * self.scheme.stride() + point..]),
            is_imaginary: (len..2 * len).contains(&first),
            len,
        }
    }
}
