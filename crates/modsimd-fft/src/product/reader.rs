//! Reads an operand as residues modulo one prime, and checks its range.

use super::request::Request;
use crate::error::Error;
use crate::kernels::field::Field;
use crate::kernels::passes::{Map, Reduction, TransformWord};
use crate::kernels::twiddles::Twiddle;
use crate::load::{Load, Words};
use crate::parallel::PIECE;
use modsimd_simd::{Kernel, Simd};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const SHORT: usize = 128;

/// Reads runs of one operand as wide residues.
pub(super) struct Reader<'a, W: TransformWord> {
    field: &'a Field<W>,
    request: &'a Request,
    /// One prime's reading does that for all.
    checks_range: bool,
    operand: &'a dyn Load,
    pub len: usize,
    reduction: Reduction<W>,
    minus_one: Option<Twiddle<W>>,
    out_of_range: AtomicBool,
}

impl<'a, W: TransformWord> Reader<'a, W> {
    pub fn new(
        field: &'a Field<W>,
        request: &'a Request,
        operand: &'a dyn Load,
        checks_range: bool,
    ) -> Self {
        let prime = &field.prime;
        let minus_one = operand
            .is_negated()
            .then(|| prime.twiddle(prime.modulus.neg(W::ONE)));
        let reduction = Reduction {
            reduced: request.largest < prime.modulus.get().to_u64(),
            ..field.reduction
        };
        let out_of_range = AtomicBool::new(minus_one.is_some() && !request.signed);
        Self {
            field,
            request,
            checks_range,
            operand,
            // An empty product has no room for its other operand.
            len: if request.product_len() == 0 {
                0
            } else {
                operand.len()
            },
            reduction,
            minus_one,
            out_of_range,
        }
    }

    /// Fails if a coefficient that was read is outside the request's range.
    pub fn finish(self) -> Result<(), Error> {
        let Request {
            largest, signed, ..
        } = *self.request;
        let least = if signed { -i128::from(largest) } else { 0 };
        match self.out_of_range.into_inner() {
            true => Err(Error::CoefficientOutOfRange { least, largest }),
            false => Ok(()),
        }
    }

    /// Fills `out`, and `copy` unless it is empty, from coefficient `start`. Only their last vector
    /// may pass the operand's end.
    pub fn read(&self, start: usize, out: &mut [W], copy: &mut [W]) {
        // Clearing the larger buffer would take a tenth of a short product's time.
        if out.len() <= SHORT {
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
            // Not moved: a wide load of what was just stored in parts waits for every earlier store.
            let words = &self.operand.words(start, &mut buffer[..count]);
            assert_eq!(
                words.len(),
                count,
                "`Load::words` must return as many words as its buffer has"
            );
            let in_range = InRange { words, request };
            if self.checks_range && !request.isa.run(in_range) {
                self.out_of_range.store(true, Relaxed);
            }
            let copy = copies.next().unwrap_or_default();
            field.passes.load(out, copy, words, &self.reduction);
            if let Some(minus_one) = self.minus_one {
                field.passes.map(Map::Scale(minus_one), out);
                field.passes.map(Map::Scale(minus_one), copy);
            }
        }
    }
}

/// The choice of primes rests on the stated range, so it is checked and not trusted.
struct InRange<'a> {
    words: &'a Words<'a>,
    request: &'a Request,
}

impl Kernel for InRange<'_> {
    type Output = bool;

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
