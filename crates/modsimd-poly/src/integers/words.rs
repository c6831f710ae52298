//! Products whose coefficients have one limb. Each takes one point of the multi-prime NTT, where
//! Kronecker substitution would spread it over two or three.

use modsimd_bigint::Entry;
use modsimd_fft::internal::{Convolution, Load, Recipe, Request, Second, Words};
use modsimd_simd::internal::allocate::{collected, zeroed};
use modsimd_simd::{Isa, Scratch};

use crate::error::Error;
use crate::integers::operand::SplitOperand;
use crate::tuning::WORD_TRANSFORM;

/// Whether this is the faster way. Short slots share a point, and a lopsided product is better cut
/// into pieces, as one of integers is.
pub(super) fn suits(a: &SplitOperand, b: &SplitOperand) -> bool {
    let short = a.degrees.len().min(b.degrees.len());
    let long = a.degrees.len().max(b.degrees.len());
    a.bits.max(b.bits) <= 64 && a.slot_bits(b) >= 64 && short >= WORD_TRANSFORM.max(long / 4)
}

/// The product of the packed parts, with each coefficient in `width` limbs of two's complement.
/// Without `b`, it is the square.
pub(super) fn mul(
    isa: Isa,
    a: &SplitOperand,
    b: Option<&SplitOperand>,
    width: usize,
) -> Result<Vec<u64>, Error> {
    const RUN: usize = 256;
    let operands = [a, b.unwrap_or(a)];
    let [a_len, b_len] = operands.map(|operand| operand.degrees.len());
    let largest = u64::MAX >> (64 - a.bits.max(operands[1].bits));
    let request = Request::new(a_len, b_len, largest).signed().sums(1);
    let convolution = Convolution::new(&Recipe::new(&request.with_isa(isa))?)?;

    let a = Magnitudes::new(a)?;
    let b = b.map(Magnitudes::new).transpose()?;
    let mut scratch = Scratch::pooled();
    let other = b.as_ref().map_or(Second::Same, |b| Second::Fresh(b));
    let product = convolution.mul(&a, other, &mut scratch)?;
    drop((a, b));

    let mut slots = zeroed((a_len + b_len - 1) * width)?;
    let mut planes = [[0; RUN]; 3];
    for (index, run) in slots.chunks_mut(RUN * width).enumerate() {
        product.limbs_into(planes.each_mut().map(|plane| &mut plane[..]), index * RUN);
        for (i, slot) in run.chunks_mut(width).enumerate() {
            (slot.iter_mut().zip(&planes)).for_each(|(limb, plane)| *limb = plane[i]);
        }
    }
    Ok(slots)
}

/// The packed part of an operand. A magnitude may fill its word, so the signs stand apart.
struct Magnitudes {
    words: Vec<u64>,
    signs: Vec<bool>,
}

impl Magnitudes {
    fn new(a: &SplitOperand) -> Result<Self, Error> {
        Ok(Self {
            words: collected(a.packed().map(|c| c.magnitude().first().map_or(0, |&m| m)))?,
            signs: collected(a.packed().map(Entry::is_negative))?,
        })
    }
}

impl Load for Magnitudes {
    fn len(&self) -> usize {
        self.words.len()
    }

    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a> {
        Words::U64(&self.words[start..][..buffer.len()])
    }

    fn borrowed(&self) -> Option<Words<'_>> {
        Some(Words::U64(&self.words))
    }

    fn signs(&self) -> Option<&[bool]> {
        Some(&self.signs)
    }
}
