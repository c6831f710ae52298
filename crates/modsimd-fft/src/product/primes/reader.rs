//! Reads an operand as residues modulo one prime, and checks the range of its coefficients.

use crate::error::Error;
use crate::kernels::field::Field;
use crate::kernels::passes::{Map, Step, TransformWord};
use crate::kernels::words::Words;
use crate::parallel::PIECE;
use crate::product::load::Load;
use crate::product::request::Request;
use bytemuck::cast_slice_mut;
use modsimd_core::Modulus;
use modsimd_simd::internal::FloatUse;
use modsimd_simd::{IntLane, Isa, Kernel, Simd, Slices};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const SHORT: usize = 128;

/// Reads runs of one operand as wide residues.
pub(super) struct Reader<'a, W: TransformWord> {
    field: &'a Field<W>,
    request: &'a Request,
    /// Later primes check the range only if the first one met a word outside it.
    checks_range: bool,
    operand: &'a dyn Load,
    borrowed: Option<Words<'a>>,
    pub len: usize,
    is_negated: bool,
    signs: Option<&'a [bool]>,
    /// Whether a word was outside the range.
    met_large: AtomicBool,
}

impl<'a, W: TransformWord> Reader<'a, W> {
    #[inline]
    pub fn new(
        field: &'a Field<W>,
        request: &'a Request,
        operand: &'a dyn Load,
        checks_range: bool,
    ) -> Self {
        Self {
            field,
            request,
            checks_range,
            operand,
            borrowed: operand.borrowed(),
            // An empty product has no room for its other operand.
            len: if request.product_len() == 0 {
                0
            } else {
                operand.len()
            },
            is_negated: operand.is_negated(),
            signs: operand.signs(),
            met_large: AtomicBool::new(false),
        }
    }

    /// Tells whether a word had to be reduced. Fails if one was outside the range and could not be.
    #[inline]
    pub fn finish(&self) -> Result<bool, Error> {
        let Request {
            largest, signed, ..
        } = *self.request;
        let met_large = self.met_large.load(Relaxed);
        if (met_large && self.modulus().is_none()) || (self.has_signs() && !signed) {
            let least = if signed { -i128::from(largest) } else { 0 };
            return Err(Error::CoefficientOutOfRange { least, largest });
        }
        Ok(met_large)
    }

    fn has_signs(&self) -> bool {
        self.is_negated || self.signs.is_some()
    }

    /// The modulus by which a large word is brought into the range, if the request has one.
    fn modulus(&self) -> Option<u64> {
        self.request
            .modulus
            .filter(|modulus| modulus.wrapping_sub(1) == self.request.largest)
    }

    /// Fills `out`, and `copy` unless it is empty, from coefficient `start`. Only their last vector
    /// may pass the operand's end.
    pub fn read(&self, start: usize, out: &mut [W], copy: &mut [W]) {
        // Clearing the largest buffer would take a tenth of a short product's time.
        if self.borrowed.is_some() {
            self.read_through(&mut [], start, out, copy);
        } else if out.len() <= SHORT {
            self.read_through(&mut [0; SHORT], start, out, copy);
        } else {
            self.read_through(&mut [0; PIECE], start, out, copy);
        }
    }

    fn read_through(&self, buffer: &mut [u64], start: usize, out: &mut [W], copy: &mut [W]) {
        let (field, request) = (self.field, self.request);
        let mut copies = copy.chunks_mut(PIECE);
        for (out, start) in out.chunks_mut(PIECE).zip((start..).step_by(PIECE)) {
            let count = out.len().min(self.len - start);
            // Borrowed, not moved: the copy would reload what was just stored in parts, and stall
            // store forwarding.
            let words = &match &self.borrowed {
                Some(all) => all.run(start, count),
                None => self.operand.words(start, &mut buffer[..count]),
            };
            assert_eq!(
                words.len(),
                count,
                "`Load::words` must return as many words as its buffer has"
            );
            let copy = copies.next().unwrap_or_default();
            if self.modulus() == Some(field.prime.modulus.get().to_u64())
                && let Some(words) = words.of_type()
            {
                field.passes.admit(out, copy, words);
            } else if self.checks_range && !request.isa.run(InRange { words, request }) {
                self.load_large(out, copy, words);
            } else {
                self.load(out, copy, words);
            }
            if self.has_signs() {
                self.negate([out, copy], start, count);
            }
        }
    }

    /// Loads a run whose words are in the range.
    fn load(&self, out: &mut [W], copy: &mut [W], words: &Words<'_>) {
        let is_reduced = self.request.largest < self.field.prime.modulus.get().to_u64();
        let reduction = &self.field.reduction;
        (self.field.passes).load([out, copy], words, reduction, is_reduced);
    }

    /// Gives `count` coefficients from `start` their signs, in each of `runs` that is not empty.
    #[inline(never)]
    fn negate(&self, runs: [&mut [W]; 2], start: usize, count: usize) {
        let (prime, passes) = (&self.field.prime, &self.field.passes);
        let minus_one = prime.twiddle(prime.modulus.neg(W::ONE));
        let Some(signs) = self.signs else {
            return (runs.into_iter()).for_each(|run| passes.map(Map::Scale(minus_one), run));
        };
        let mut marks = [W::ZERO; PIECE];
        for (mark, &sign) in marks.iter_mut().zip(&signs[start..][..count]) {
            *mark = W::from_u64((sign != self.is_negated).into());
        }
        for run in runs {
            passes.step(Step::ScaleWhere(minus_one), run, &mut marks[..run.len()]);
        }
    }

    /// Loads a run that has words outside the range. Without a modulus, `finish` refuses the operand.
    #[inline(never)]
    fn load_large(&self, out: &mut [W], copy: &mut [W], words: &Words<'_>) {
        self.met_large.store(true, Relaxed);
        let largest = if self.modulus().is_some() {
            self.request.largest
        } else {
            0
        };
        let mut buffer = [0; PIECE];
        let reduced = match *words {
            Words::U32(words) => Words::U32(reduced(&mut buffer, words, largest, self.request.isa)),
            Words::U64(words) => Words::U64(reduced(&mut buffer, words, largest, self.request.isa)),
            Words::I64(words) => {
                for (to, &from) in buffer.iter_mut().zip(words) {
                    *to = i128::from(from).rem_euclid(i128::from(largest) + 1) as u64;
                }
                Words::U64(&buffer[..words.len()])
            }
        };
        self.load(out, copy, &reduced);
    }
}

/// `words` modulo `largest + 1`, in `buffer`. One of them is larger, so that fits their type.
fn reduced<'a, T: IntLane>(buffer: &'a mut [u64], words: &[T], largest: u64, isa: Isa) -> &'a [T] {
    let reduced = &mut cast_slice_mut(buffer)[..words.len()];
    let slices = Slices::from(Modulus::from_max_residue(T::from_u64(largest)));
    slices.with_isa(isa).reduce_into(reduced, words);
    reduced
}

/// The choice of primes rests on the stated range, so it is checked and not trusted.
struct InRange<'a> {
    words: &'a Words<'a>,
    request: &'a Request,
}

impl Kernel for InRange<'_> {
    type Output = bool;
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> bool {
        let Request {
            largest, signed, ..
        } = *self.request;
        match *self.words {
            Words::U32(words) => {
                largest >= u32::MAX.into()
                    || words.iter().fold(0, |most, &x| x.max(most)) <= largest as u32
            }
            Words::U64(words) => {
                largest == u64::MAX || words.iter().fold(true, |all, &x| all & (x <= largest))
            }
            Words::I64(words) => words.iter().fold(true, |all, &x| {
                all & (x.unsigned_abs() <= largest) & (signed | (x >= 0))
            }),
        }
    }
}
