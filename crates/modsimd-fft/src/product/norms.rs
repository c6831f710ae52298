//! A bound from the operands themselves, which may spare a very long product one of its primes.
//!
//! By Cauchy and Schwarz, no coefficient of `a b` exceeds `‖a‖ ‖b‖`. For evenly spread values that is
//! a third of the worst case.

use super::plan::Plan;
use super::request::Request;
use crate::load::{Load, Words};
use crate::parallel::{PIECE, Tasks};
use modsimd_simd::{Kernel, Simd};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Shorter products never look at their operands, so their plan follows from their lengths alone.
const SHORTEST: usize = 1 << 22;
/// The leading bits of a coefficient that are squared.
const TOP_BITS: u32 = 12;

impl Plan {
    /// The plan that evenly spread operands will get from [`Convolution::for_operands`](super::Convolution::for_operands).
    pub fn likely(&self) -> Self {
        self.with_terms(self.request.terms / 3 + self.request.terms / 512)
    }

    /// A cheaper plan that is exact for these operands, and perhaps for no others.
    #[inline]
    pub(super) fn for_operands(&self, a: &dyn Load, b: &dyn Load) -> Option<Self> {
        if self.points() < SHORTEST || self.likely().primes() == self.primes() {
            return None;
        }
        let [a, b] = [a, b].map(|operand| u128::from(weight(operand, &self.request)));
        Some(self.with_terms((a * b).isqrt() as usize + 1))
    }

    fn with_terms(&self, terms: usize) -> Self {
        if self.points() < SHORTEST || self.request.shape.is_some() || terms >= self.request.terms {
            return *self;
        }
        Self::new(&Request {
            terms,
            ..self.request
        })
        .unwrap_or(*self)
    }
}

/// At least `‖operand‖² / largest²`.
fn weight(operand: &dyn Load, request: &Request) -> u64 {
    let largest = request.largest.max(1);
    let (shift, sum) = (
        largest.ilog2().saturating_sub(TOP_BITS - 1),
        AtomicU64::new(0),
    );
    let tasks = Tasks::for_bytes(operand.len().saturating_mul(size_of::<u32>()));
    tasks.sweep(&mut vec![(); operand.len()], &|start, run| {
        let (mut buffer, mut part) = ([0; PIECE], 0);
        for (piece, start) in run.chunks(PIECE).zip((start..).step_by(PIECE)) {
            let words = operand.words(start, &mut buffer[..piece.len()]);
            part += request.isa.run(Squares {
                words,
                largest,
                shift,
            });
        }
        // At most 2^36 terms of at most 2^24.
        sum.fetch_add(part, Relaxed);
    });
    sum.into_inner().div_ceil((largest >> shift).pow(2))
}

/// The sum of the squares of the leading bits, rounded up. The load refuses words past `largest`.
struct Squares<'a> {
    words: Words<'a>,
    largest: u64,
    shift: u32,
}

impl Kernel for Squares<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> u64 {
        let square = |x: u64| u64::from((x.min(self.largest) >> self.shift) as u32 + 1).pow(2);
        match self.words {
            Words::U32(words) => words.iter().fold(0, |sum, &x| sum + square(x.into())),
            Words::U64(words) => words.iter().fold(0, |sum, &x| sum + square(x)),
            Words::I64(words) => words
                .iter()
                .fold(0, |sum, &x| sum + square(x.unsigned_abs())),
        }
    }
}

#[test]
fn the_weight_is_never_below_the_norm_and_hardly_above() {
    const LEN: usize = 100_000;
    for largest in [1_u64, 250, (1 << 40) - 1, 1 << 40, 1_108_307_720_798_208] {
        // The bits that are dropped are all ones.
        for value in [largest, largest - 1, (largest / 2).next_power_of_two() - 1] {
            let weight = weight(&&vec![value; LEN][..], &Request::new(LEN, LEN, largest));
            let exact =
                (u128::from(value).pow(2) * LEN as u128).div_ceil(u128::from(largest).pow(2));
            assert!(exact <= weight.into(), "{value} of {largest}");
            assert!(largest >> TOP_BITS == 0 || weight < exact as u64 + 300);
        }
    }
}
