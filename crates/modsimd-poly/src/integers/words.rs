//! Products whose coefficients have one limb. Each takes one point of a transform, where
//! Kronecker's substitution would spread it over two or three.

use modsimd_fft::internal::{Convolution, Recipe, Request, Signed, Spectrum};
use modsimd_simd::internal::allocate::{collected, zeroed};
use modsimd_simd::{Isa, Scratch};

use crate::error::Error;
use crate::integers::operand::Operand;
use crate::task::push;
use crate::tuning::WORD_TRANSFORM;

/// Whether this is the faster way. Short slots share a point, and a lopsided product is better cut
/// into pieces, as one of integers is.
pub(super) fn suits(a: &Operand, b: &Operand) -> bool {
    let short = a.degrees.len().min(b.degrees.len());
    let long = a.degrees.len().max(b.degrees.len());
    a.bits.max(b.bits) <= 64 && a.slot_bits(b) >= 64 && short >= WORD_TRANSFORM.max(long / 4)
}

/// The product of the packed parts, with each coefficient in `width` limbs of two's complement.
/// Without `b`, it is the square.
pub(super) fn mul(
    isa: Isa,
    a: &Operand,
    b: Option<&Operand>,
    width: usize,
) -> Result<Vec<u64>, Error> {
    const RUN: usize = 256;
    let operands = [a, b.unwrap_or(a)];
    let [a_len, b_len] = operands.map(|operand| operand.degrees.len());
    let largest = u64::MAX >> (64 - a.bits.max(operands[1].bits));
    let terms = operands.map(|operand| 1 + usize::from(operand.bits == 64));
    let request = Request::new(a_len, b_len, largest)
        .signed()
        .sums(terms[0] * terms[1]);
    let convolution = Convolution::new(&Recipe::new(&request.with_isa(isa))?)?;

    let a = spectra(&convolution, a)?;
    let b = b.map(|b| spectra(&convolution, b)).transpose()?;
    let mut scratch = Scratch::pooled();
    let mut sum = convolution.sum(&mut scratch)?;
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.as_ref().unwrap_or(&a).iter().enumerate() {
            sum.mul_add(i != j, x, y)?;
        }
    }
    drop((a, b));

    let product = sum.inverse();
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

/// The spectrum of `a`. If a sign and a magnitude do not fit one word, it is the first of two
/// spectra minus the second: those of the positive and of the negative coefficients.
fn spectra(convolution: &Convolution, a: &Operand) -> Result<Vec<Spectrum>, Error> {
    let parts = || {
        a.packed()
            .map(|c| (c.is_negative(), c.magnitude().first().map_or(0, |&m| m)))
    };
    let scratch = &mut Scratch::new();
    let mut spectra = Vec::new();
    if a.bits < 64 {
        let signed = |(is_negative, m): (bool, u64)| m as i64 * (1 - 2 * i64::from(is_negative));
        let words = collected(parts().map(signed))?;
        push(&mut spectra, convolution.forward(&Signed(&words), scratch)?)?;
    } else {
        for wanted in [false, true] {
            let words = collected(parts().map(|(sign, m)| m * u64::from(sign == wanted)))?;
            push(&mut spectra, convolution.forward(&&words[..], scratch)?)?;
        }
    }
    Ok(spectra)
}
