//! Multiply-accumulate by one limb, in place: the rows of schoolbook division and of Montgomery
//! reduction. Each factor depends on the row before, so several rows cannot be done in one pass.

use super::tiles::{CarryRow, TILE};

/// Sets `acc` to `acc ± a · factor`, and returns the limb that is carried or borrowed.
#[inline(always)]
pub(super) fn add_mul<const SUB: bool>(
    row: impl CarryRow,
    mut acc: &mut [u64],
    mut a: &[u64],
    factor: u64,
) -> u64 {
    let mut carry = 0;
    macro_rules! tiles {
        ($($repeat:ident $k:literal),*) => {$(
            $repeat let Some((tile, rest)) = a.split_first_chunk::<$k>() {
                let sums;
                (sums, acc) = acc.split_at_mut($k);
                carry = add_tile::<$k, SUB>(row, sums, tile, factor, carry);
                a = rest;
            }
        )*};
    }
    tiles!(while 8, if 4, if 2);
    if let [last] = *a {
        carry = add_tile::<1, SUB>(row, acc, &[last], factor, carry);
    }
    carry
}

/// A difference is the complement of a sum: `x - y = !(!x + y)`.
#[inline(always)]
fn add_tile<const K: usize, const SUB: bool>(
    row: impl CarryRow,
    acc: &mut [u64],
    tile: &[u64; K],
    factor: u64,
    carry: u64,
) -> u64 {
    let flip = |limb: u64| if SUB { !limb } else { limb };
    let mut window = [0; TILE];
    for k in 0..K {
        window[k] = flip(acc[k]);
    }
    acc[0] = flip(row.row(&mut window, tile, factor, carry));
    for k in 1..K {
        acc[k] = flip(window[k - 1]);
    }
    window[K - 1]
}

/// Adds the multiple of `modulus` that clears the low half of `wide`. The high half of that sum is
/// left as the sum of both halves of `wide`. `inverse` is `-1 / modulus` modulo `2^64`.
#[inline(always)]
pub(super) fn clear_low_half(row: impl CarryRow, wide: &mut [u64], modulus: &[u64], inverse: u64) {
    match modulus.len() {
        2 => clear_tile::<2>(row, wide, modulus, inverse),
        3 => clear_tile::<3>(row, wide, modulus, inverse),
        4 => clear_tile::<4>(row, wide, modulus, inverse),
        5 => clear_tile::<5>(row, wide, modulus, inverse),
        6 => clear_tile::<6>(row, wide, modulus, inverse),
        7 => clear_tile::<7>(row, wide, modulus, inverse),
        8 => clear_tile::<8>(row, wide, modulus, inverse),
        len => {
            for i in 0..len {
                let factor = wide[i].wrapping_mul(inverse);
                // The limb that was cleared keeps the row's carry, which belongs `len` limbs higher.
                wide[i] = add_mul::<false>(row, &mut wide[i..i + len], modulus, factor);
            }
        }
    }
}

/// The same for a modulus of `K` limbs, with the low half in registers throughout.
#[inline(always)]
fn clear_tile<const K: usize>(row: impl CarryRow, wide: &mut [u64], modulus: &[u64], inverse: u64) {
    let tile = modulus.first_chunk::<K>().expect("a whole tile");
    let mut window = [0; TILE];
    window[..K].copy_from_slice(&wide[..K]);
    for _ in 0..K {
        let factor = window[0].wrapping_mul(inverse);
        row.row(&mut window, tile, factor, 0);
    }
    wide[..K].copy_from_slice(&window[..K]);
}
