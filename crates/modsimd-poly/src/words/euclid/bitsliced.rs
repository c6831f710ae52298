//! Euclid's algorithm modulo 2 and 3, bit-sliced: a word holds one bit of 64 coefficients.
//!
//! One plane of bits marks the coefficients 1, and modulo 3 a second marks those that are -1.

use std::mem;

use modsimd_simd::IntLane;

use crate::error::Error;
use crate::words::scalar::{STACK_WORDS, on_stack};

/// The most coefficients of a dividend: two polynomials of two planes fit the stack.
pub(super) const LONGEST: usize = 64 * (STACK_WORDS / 4);

/// Divides as long as the divisor has at least `min_len` coefficients, modulo `PLANES + 1`. Before each division
/// it gives `record` the lengths of both polynomials, and the divisor's leading coefficient.
pub(super) fn steps<W: IntLane, const PLANES: usize>(
    pair: &mut [Vec<W>; 2],
    min_len: usize,
    mut record: impl FnMut([usize; 2], W) -> Result<(), Error>,
) -> Result<(), Error> {
    let words = pair[0].len().div_ceil(64);
    on_stack(2 * PLANES * words, |space| {
        let (a, b) = space.as_chunks_mut::<PLANES>().0.split_at_mut(words);
        let mut a = Planes::new(a, &pair[0]);
        let mut b = Planes::new(b, &pair[1]);
        while b.len >= min_len {
            let lead = b.get(b.len - 1);
            record([a.len, b.len], W::from_u64(lead))?;
            while a.len >= b.len {
                a.cancel_top(&b, lead);
            }
            mem::swap(&mut a, &mut b);
        }
        a.write(&mut pair[0]);
        b.write(&mut pair[1]);
        Ok(())
    })
}

/// A polynomial of `len` coefficients, the last not zero.
struct Planes<'a, const PLANES: usize> {
    words: &'a mut [[u64; PLANES]],
    len: usize,
}

impl<'a, const PLANES: usize> Planes<'a, PLANES> {
    #[inline]
    fn new<W: IntLane>(words: &'a mut [[u64; PLANES]], coefficients: &[W]) -> Self {
        for (word, run) in words.iter_mut().zip(coefficients.chunks(64)) {
            *word = run.iter().rev().fold([0; PLANES], |word, x| {
                std::array::from_fn(|plane| word[plane] << 1 | x.to_u64() >> plane & 1)
            });
        }
        Self {
            words,
            len: coefficients.len(),
        }
    }

    /// Replaces `coefficients`, which are no fewer.
    #[inline]
    fn write<W: IntLane>(&self, coefficients: &mut Vec<W>) {
        coefficients.truncate(self.len);
        for (i, x) in coefficients.iter_mut().enumerate() {
            *x = W::from_u64(self.get(i));
        }
    }

    #[inline(always)]
    fn get(&self, index: usize) -> u64 {
        let word = self.words[index / 64];
        (0..PLANES).fold(0, |x, plane| x | (word[plane] >> (index % 64) & 1) << plane)
    }

    /// Adds the multiple of `b`, which is no longer, that cancels the leading coefficient.
    #[inline(always)]
    fn cancel_top(&mut self, b: &Self, lead: u64) {
        let shift = self.len - b.len;
        // A negation swaps the planes.
        let swap = u64::from(self.get(self.len - 1) == lead).wrapping_neg();
        let mut top = (self.len - 1) / 64;
        let mut below = [0; PLANES];
        for (x, &y) in self.words[shift / 64..=top].iter_mut().zip(&*b.words) {
            let shifted: [u64; PLANES] = std::array::from_fn(|plane| {
                y[plane] << (shift % 64) | below[plane] >> 1 >> (63 - shift % 64)
            });
            below = y;
            if let ([x_plus, x_minus], &[plus, minus]) = (&mut x[..], &shifted[..]) {
                let change = (plus ^ minus) & swap;
                let (plus, minus) = (plus ^ change, minus ^ change);
                let differ = (*x_plus | minus) ^ (*x_minus | plus);
                (*x_plus, *x_minus) = ((*x_minus | minus) ^ differ, (*x_plus | plus) ^ differ);
            } else {
                x[0] ^= shifted[0];
            }
        }
        self.len = loop {
            let any = self.words[top].iter().fold(0, |any, plane| any | plane);
            if any != 0 || top == 0 {
                break 64 * (top + 1) - any.leading_zeros() as usize;
            }
            top -= 1;
        };
    }
}
