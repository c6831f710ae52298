//! Products and quotients by powers of two.

use super::{split_zeros, trim};
use modsimd_simd::internal::allocate::{OutOfMemory, copied, zeroed};

/// The number of factors of two in `a`, which is not zero.
#[inline]
pub(crate) fn trailing_zeros(a: &[u64]) -> u64 {
    let (zeros, above) = split_zeros(a);
    64 * zeros as u64 + u64::from(above[0].trailing_zeros())
}

/// `a · 2^bits`, with no zero limbs on top.
pub(crate) fn shifted_left(a: &[u64], bits: u64) -> Result<Vec<u64>, OutOfMemory> {
    let start = (bits / 64) as usize;
    let mut result = zeroed(start + a.len() + 1)?;
    let (out, above) = result[start..].split_at_mut(a.len());
    above[0] = shift_left_into(out, a, (bits % 64) as u32);
    trim(&mut result);
    Ok(result)
}

/// `⌊a / 2^bits⌋`, with no zero limbs on top. `a` has at least so many bits.
pub(crate) fn shifted_right(a: &[u64], bits: u64) -> Result<Vec<u64>, OutOfMemory> {
    let mut result = copied(&a[(bits / 64) as usize..])?;
    shift_right(&mut result, (bits % 64) as u32);
    trim(&mut result);
    Ok(result)
}

/// Reduces `a` modulo `2^bits`, and leaves no zero limbs on top.
pub(crate) fn truncate_bits(a: &mut Vec<u64>, bits: u64) {
    let top = (bits / 64) as usize;
    a.truncate(top + 1);
    if let Some(limb) = a.get_mut(top) {
        *limb &= (1 << (bits % 64)) - 1;
    }
    trim(a);
}

/// Sets `out`, as long as `a`, to `a · 2^shift` for a shift below 64. Returns the bits shifted out.
#[inline]
pub(crate) fn shift_left_into(out: &mut [u64], a: &[u64], shift: u32) -> u64 {
    if shift == 0 || a.is_empty() {
        out.copy_from_slice(a);
        return 0;
    }
    out[0] = a[0] << shift;
    for (limb, (&below, &own)) in out[1..].iter_mut().zip(a.iter().zip(&a[1..])) {
        *limb = own << shift | below >> (64 - shift);
    }
    a[a.len() - 1] >> (64 - shift)
}

/// Divides `limbs` by `2^shift` for a shift below 64, rounding down.
#[inline]
pub(crate) fn shift_right(limbs: &mut [u64], shift: u32) {
    if shift == 0 || limbs.is_empty() {
        return;
    }
    let top = limbs.len() - 1;
    for i in 0..top {
        limbs[i] = limbs[i] >> shift | limbs[i + 1] << (64 - shift);
    }
    limbs[top] >>= shift;
}
