//! Linear-time radix conversion for a power of two, where a chunk is a run of bits.

use super::digits::{CHARACTERS, Radix};
use crate::error::Error;
use crate::limbs::{bit_len, bits_from};
use modsimd_simd::internal::allocate::zeroed;

/// The digits of `a`, which is not zero.
pub(super) fn write(radix: &Radix, a: &[u64]) -> Result<Vec<u8>, Error> {
    let digit_bits = radix.radix.ilog2();
    let len = bit_len(a).div_ceil(digit_bits.into());
    let mut text = zeroed(usize::try_from(len).unwrap_or(usize::MAX))?;
    for (i, characters) in text.rchunks_mut(radix.chunk_digits).enumerate() {
        let mut chunk = bits_from(a, i as u64 * u64::from(radix.base.ilog2()));
        for character in characters.iter_mut().rev() {
            *character = CHARACTERS[(chunk & (radix.radix - 1)) as usize];
            chunk >>= digit_bits;
        }
    }
    Ok(text)
}

/// Replaces chunks, the lowest first, by their number.
pub(super) fn merge(radix: &Radix, limbs: &mut [u64]) {
    let chunk_bits = u64::from(radix.base.ilog2());
    for i in 0..limbs.len() {
        // A chunk has fewer bits than a limb, so it moves down, to limbs that were read already.
        let start = i as u64 * chunk_bits;
        let index = (start / 64) as usize;
        let moved = u128::from(std::mem::take(&mut limbs[i])) << (start % 64);
        limbs[index] |= moved as u64;
        if index < i {
            limbs[index + 1] |= (moved >> 64) as u64;
        }
    }
}
