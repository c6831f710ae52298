//! How an operand is split into one or two sequences of small balanced digits, and the norms of
//! those.

use crate::kernels::complex::digits::{CutLimbs, CutResidues, JoinPairs, Narrow, SumOfSquares};
use crate::kernels::complex::passes::RowKernel;
use crate::kernels::words::Words;
use crate::product::load::Load;
use bytemuck::cast_slice_mut;
use modsimd_core::Modulus;
use modsimd_simd::{Isa, Slices};

/// The digits of a run whose squares are summed at a time.
const NORM_RUN: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum DigitSplit {
    /// Four digits of 16 bits for each limb of an integer.
    Limbs,
    /// One digit for two tiny residues, `shift` bits apart, as in Kronecker substitution. The fields
    /// of the product must not overlap either.
    Pairs { largest: u32, shift: u32 },
    /// One digit for each residue modulo `largest + 1`.
    Residues { largest: u32 },
    /// The low and the high half of that digit, in two sequences.
    Halves { largest: u32 },
}

/// The Euclidean norms of the low and the high sequence of an operand.
pub(in crate::product) type Norms = [f64; 2];

impl DigitSplit {
    /// The number of sequences.
    #[inline]
    pub fn sequences(self) -> usize {
        if matches!(self, Self::Halves { .. }) {
            2
        } else {
            1
        }
    }

    /// The digits in each sequence of an operand of `len` coefficients.
    #[inline]
    pub fn digits(self, len: usize) -> usize {
        match self {
            Self::Limbs => 4 * len,
            Self::Pairs { .. } => len.div_ceil(2),
            Self::Residues { .. } | Self::Halves { .. } => len,
        }
    }

    /// The coefficients that fill `digits`.
    #[inline]
    pub fn coefficients(self, digits: usize) -> usize {
        match self {
            Self::Limbs => digits / 4,
            Self::Pairs { .. } => 2 * digits,
            Self::Residues { .. } | Self::Halves { .. } => digits,
        }
    }

    /// A little more than the mean square of uniformly random digits, as a fraction of the largest
    /// square.
    #[inline]
    pub fn spread(self) -> f64 {
        match self {
            Self::Pairs { largest: 1, .. } => 0.52,
            Self::Pairs { largest, .. } => 0.35 + 0.35 / f64::from(largest.div_ceil(2)),
            _ => 0.35,
        }
    }

    /// The bit at which a residue is cut, or the second of a pair starts.
    #[inline]
    pub fn shift(self) -> u32 {
        match self {
            Self::Halves { largest } => (largest | 1).ilog2() / 2 + 1,
            Self::Pairs { shift, .. } => shift,
            Self::Limbs | Self::Residues { .. } => 0,
        }
    }

    /// The largest norms that `len` coefficients can have.
    #[inline]
    pub fn worst_norms(self, len: usize) -> Norms {
        let (largest, count) = match self {
            // The last digit may be twice as large, and so counts as four.
            Self::Limbs => ([1 << 15, 0], 4 * len + 3),
            Self::Pairs { largest, shift } => (
                [largest.div_ceil(2) * (1 + (1 << shift)), 0],
                len.div_ceil(2),
            ),
            Self::Residues { largest } => ([largest.div_ceil(2), 0], len),
            Self::Halves { largest } => {
                let shift = self.shift();
                ([1 << (shift - 1), (largest.div_ceil(2) >> shift) + 1], len)
            }
        };
        largest.map(|digit| f64::from(digit) * (count as f64).sqrt())
    }

    /// The norms of `operand`.
    pub fn norms(self, operand: &dyn Load, isa: Isa) -> Norms {
        let mut digits = [[0; NORM_RUN]; 2];
        let mut buffer = [0; 2 * NORM_RUN];
        let mut cutter = Cutter::new(self, operand, isa);
        let mut squares = [0.0; 2];
        while !cutter.is_done() {
            let [low, high] = &mut digits;
            let count = cutter.next([low, high], &mut buffer);
            for (squares, digits) in squares.iter_mut().zip(&mut digits).take(self.sequences()) {
                digits[count..].fill(0);
                *squares += SumOfSquares(digits).run_on(isa);
            }
        }
        squares.map(f64::sqrt)
    }

    /// Fills `low`, and `high` if there are two sequences, with the digits of `operand` and then
    /// zeros. `buffer` is any memory of a multiple of four words.
    pub fn write(
        self,
        [low, high]: [&mut [i32]; 2],
        operand: &dyn Load,
        buffer: &mut [u64],
        isa: Isa,
    ) {
        let mut cutter = Cutter::new(self, operand, isa);
        let mut done = 0;
        while !cutter.is_done() {
            done += cutter.next(
                [&mut low[done..], high.get_mut(done..).unwrap_or_default()],
                buffer,
            );
        }
        for digits in [low, high].into_iter().take(self.sequences()) {
            digits[done..].fill(0);
        }
    }
}

/// Cuts an operand, run by run.
struct Cutter<'a> {
    cut: DigitSplit,
    operand: &'a dyn Load,
    isa: Isa,
    /// The coefficients that are cut, and all of them.
    start: usize,
    len: usize,
    /// The last limb that was cut.
    below: u64,
}

impl<'a> Cutter<'a> {
    fn new(cut: DigitSplit, operand: &'a dyn Load, isa: Isa) -> Self {
        assert!(
            operand.signs().is_none(),
            "limbs and residues have no signs"
        );
        Self {
            cut,
            operand,
            isa,
            start: 0,
            len: operand.len(),
            below: 0,
        }
    }

    fn is_done(&self) -> bool {
        self.start == self.len
    }

    /// Cuts as much as fits `low` and half of `buffer`. Returns the number of digits.
    fn next(&mut self, [low, high]: [&mut [i32]; 2], buffer: &mut [u64]) -> usize {
        let room = self.cut.coefficients(low.len());
        let count = room.min(buffer.len() / 2).min(self.len - self.start);
        assert!(count > 0, "the operand is longer than the transform");
        let (buffer, spare) = buffer.split_at_mut(count);
        let words = self.operand.words(self.start, buffer);
        assert_eq!(
            words.len(),
            count,
            "`Load::words` must return as many words as its buffer has"
        );
        self.start += count;

        let low = &mut low[..self.cut.digits(count)];
        let high = &mut high[..low.len() * (self.cut.sequences() - 1)];
        match self.cut {
            DigitSplit::Limbs => self.limbs(low, words),
            DigitSplit::Pairs { largest, .. }
            | DigitSplit::Residues { largest }
            | DigitSplit::Halves { largest } => {
                self.residues(
                    [low, high],
                    words,
                    largest,
                    &mut cast_slice_mut(spare)[..count],
                );
            }
        }
        if self.operand.is_negated() {
            low.iter_mut()
                .chain(high)
                .for_each(|digit| *digit = -*digit);
        }
        low.len()
    }

    fn limbs(&mut self, digits: &mut [i32], words: Words<'_>) {
        let Words::U64(limbs) = words else {
            panic!("the limbs of an integer are unsigned words of 64 bits");
        };
        CutLimbs {
            digits,
            limbs,
            below: self.below,
        }
        .run_on(self.isa);
        self.below = limbs[limbs.len() - 1];
        // No digit follows the last, which therefore is not balanced.
        if self.is_done() {
            digits[digits.len() - 1] += ((self.below >> 63) << 16) as i32;
        }
    }

    fn residues(
        &self,
        [low, high]: [&mut [i32]; 2],
        words: Words<'_>,
        largest: u32,
        spare: &mut [u32],
    ) {
        let isa = self.isa;
        let shift = self.cut.shift();
        let mut cut = |residues: &[u32]| {
            let met = match self.cut {
                DigitSplit::Pairs { .. } => JoinPairs {
                    digits: low,
                    residues,
                    largest,
                    shift,
                }
                .run_on(isa),
                _ => CutResidues {
                    low,
                    high,
                    residues,
                    largest,
                    shift,
                }
                .run_on(isa),
            };
            met <= largest
        };
        let is_cut = match words {
            Words::U32(words) => cut(words),
            Words::U64(words) => Narrow { out: spare, words }.run_on(isa) && cut(spare),
            Words::I64(_) => false,
        };
        if !is_cut {
            reduce(spare, words, largest, isa);
            cut(spare);
        }
    }
}

/// Sets `out` to `words` modulo `largest + 1`.
#[cold]
fn reduce(out: &mut [u32], words: Words<'_>, largest: u32, isa: Isa) {
    match words {
        Words::U32(words) => Slices::from(Modulus::from_max_residue(largest))
            .with_isa(isa)
            .reduce_into(out, words),
        Words::U64(words) => {
            let slices = Slices::from(Modulus::from_max_residue(u64::from(largest))).with_isa(isa);
            let mut buffer = [0; 256];
            for (out, words) in out.chunks_mut(buffer.len()).zip(words.chunks(buffer.len())) {
                let reduced = &mut buffer[..words.len()];
                slices.reduce_into(reduced, words);
                Narrow {
                    out,
                    words: reduced,
                }
                .run_on(isa);
            }
        }
        Words::I64(words) => {
            for (out, word) in out.iter_mut().zip(words) {
                *out = word.rem_euclid(i64::from(largest) + 1) as u32;
            }
        }
    }
}
