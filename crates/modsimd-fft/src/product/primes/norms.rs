//! A coefficient bound from the operands' norms, which may save a very long product one CRT prime.
//!
//! By the Cauchy-Schwarz inequality, no coefficient of `a b` exceeds `‖a‖ ‖b‖`. For uniformly random
//! values that is a third of the worst case.

use super::scheme::PrimeScheme;
use crate::kernels::words::Words;
use crate::parallel::{PIECE, Tasks};
use crate::product::load::Load;
use crate::product::request::{Request, Sharing, Usage};
use modsimd_simd::{Kernel, Simd};
use std::sync::{Mutex, PoisonError};

/// Shorter products never look at their operands, so their scheme follows from their lengths alone.
const SHORTEST: usize = 1 << 22;
/// The leading bits of a coefficient that are squared.
const TOP_BITS: u32 = 12;

impl PrimeScheme {
    /// The cost for uniformly random operands, after [`for_operands`](Self::for_operands).
    #[inline]
    pub fn likely_cost(&self) -> f64 {
        self.likely().map_or(self.cost, |scheme| scheme.cost)
    }

    /// A cheaper scheme that is exact for these operands, and perhaps for no others.
    #[inline]
    pub fn for_operands(&self, a: &dyn Load, b: &dyn Load) -> Option<Self> {
        self.likely()?;
        let [a, b] = [a, b].map(|operand| u128::from(weight(operand, &self.request)));
        self.with_terms((a * b).isqrt() as usize + 1)
    }

    #[inline]
    fn likely(&self) -> Option<Self> {
        if self.points() < SHORTEST || self.request.usage != Usage::Single {
            return None;
        }
        self.with_terms(self.request.terms / 3 + self.request.terms / 512)
    }

    /// The scheme for a bound of so many terms, if that is cheaper.
    fn with_terms(&self, terms: usize) -> Option<Self> {
        let mut request = self.request;
        request.terms = terms;
        Self::new(&request, Sharing::EachTime)
            .ok()
            .filter(|scheme| scheme.cost < self.cost)
    }
}

/// An upper bound on `‖operand‖² / largest²`.
fn weight(operand: &dyn Load, request: &Request) -> u64 {
    let largest = request.largest.max(1);
    let shift = largest.ilog2().saturating_sub(TOP_BITS - 1);
    let sum = Mutex::new(0);
    let tasks = Tasks::for_bytes(operand.len().saturating_mul(size_of::<u32>()));
    tasks.sweep(&mut vec![(); operand.len()], &|start, run| {
        let (mut buffer, mut part) = ([0; PIECE], 0);
        for (piece, start) in run.chunks(PIECE).zip((start..).step_by(PIECE)) {
            let words = operand.words(start, &mut buffer[..piece.len()]);
            part += request.isa.run(LeadingSquares {
                words,
                largest,
                shift,
                has_modulus: request.modulus.is_some(),
            });
        }
        // At most 2^36 terms of at most 2^24.
        *sum.lock().unwrap_or_else(PoisonError::into_inner) += part;
    });
    let sum: u64 = sum.into_inner().unwrap_or_else(PoisonError::into_inner);
    sum.div_ceil((largest >> shift).pow(2))
}

/// The sum of the squares of the leading bits, rounded up. Words past `largest` will be reduced or refused.
struct LeadingSquares<'a> {
    words: Words<'a>,
    largest: u64,
    shift: u32,
    /// A negative word may then be read as its residue, which is large.
    has_modulus: bool,
}

impl Kernel for LeadingSquares<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> u64 {
        let square = |x: u64| u64::from((x.min(self.largest) >> self.shift) as u32 + 1).pow(2);
        match self.words {
            Words::U32(words) => words.iter().fold(0, |sum, &x| sum + square(x.into())),
            Words::U64(words) => words.iter().fold(0, |sum, &x| sum + square(x)),
            Words::I64(words) => words.iter().fold(0, |sum, &x| {
                let is_wrapped = self.has_modulus && x < 0;
                sum + square(if is_wrapped {
                    u64::MAX
                } else {
                    x.unsigned_abs()
                })
            }),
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

#[test]
fn a_negative_word_weighs_as_much_as_its_residue() {
    let operand = crate::product::load::Signed(&[-1; 1000]);
    let request = Request::new(1000, 1000, (1 << 39) - 1);
    assert_eq!(weight(&operand, &request.signed()), 1);
    assert!(weight(&operand, &request.modulo(1 << 39)) >= 1000);
}

#[test]
fn unequal_operands_count_with_the_product_of_their_norms() {
    // One 50-bit prime holds the sum of 0.42 times as many of the largest products.
    let (len, largest) = (SHORTEST / 2 + 1, 35_749_u32);
    let request =
        Request::new(len, len, largest.into()).with_primes(crate::product::Primes::Bits50);
    let scheme = PrimeScheme::new(&request, Sharing::EachTime).unwrap();
    let full = vec![largest; len];
    for (share, spares_a_prime) in [(9, true), (4, false)] {
        let part = &full[..len / share];
        let cheaper = scheme.for_operands(&&full[..], &part);
        assert_eq!(cheaper.is_some(), spares_a_prime, "1/{share}");
    }
}
