//! Left-to-right sliding-window exponentiation.

use super::residues::ResidueRing;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{bit_len, bits_from, copy_padded, low};
use modsimd_simd::internal::allocate::{grow, zeroed};

/// The table of odd powers takes at most this many limbs, or holds 16 powers. A wider window than
/// that saves less than 7% of the products.
const TABLE_LIMBS: usize = 1 << 20;

/// A base is short if the modulus is this many times as long.
const SHORT_BASE: usize = 32;

/// `base`, which is reduced, to the power `exponent`, which is not zero.
pub(super) fn power(
    job: &mut Job,
    mut ring: impl ResidueRing,
    base: Vec<u64>,
    exponent: &[u64],
) -> Result<Vec<u64>, Error> {
    let n = ring.len();
    let mut bits_left = bit_len(exponent);
    let base = ring.enter(job, base)?;
    let width = window_width(&base, bits_left, n);
    let mut power = zeroed(n)?;

    // Entry `i` of the table is the base to the power `2i + 1`.
    let mut table = base;
    if width > 1 {
        copy_padded(&mut power, &table);
        table = Vec::new();
        grow(&mut table, n << (width - 1))?;
        table[..n].copy_from_slice(&power);
        ring.mul(job, &mut power, None)?;
        for start in (n..table.len()).step_by(n) {
            table.copy_within(start - n..start, start);
            ring.mul(job, &mut table[start..][..n], Some(&power))?;
        }
    }
    let odd_power = |odd: usize| low(&table[odd / 2 * n..], n);

    let (len, odd) = leading_window(exponent, bits_left, width);
    copy_padded(&mut power, odd_power(odd));
    bits_left -= len;
    while bits_left > 0 {
        let (len, odd) = leading_window(exponent, bits_left, width);
        for _ in 0..len {
            ring.mul(job, &mut power, None)?;
        }
        if odd != 0 {
            ring.mul(job, &mut power, Some(odd_power(odd)))?;
        }
        // Products modulo a word do not poll, so each limb of the exponent does.
        if bits_left % 64 < len {
            job.poll(64)?;
        }
        bits_left -= len;
    }
    drop(table);
    ring.leave(job, power)
}

/// The width that takes the fewest products: `2^(width-1)` for the table, and one for every
/// `width + 1` bits. Products by a short base cost next to nothing, and need no table.
fn window_width(base: &[u64], bits: u64, modulus_len: usize) -> u64 {
    if base.len() <= modulus_len / SHORT_BASE {
        return 1;
    }
    let widest = (TABLE_LIMBS / modulus_len).max(16).ilog2() + 1;
    let products = |width: &u64| (1 << (width - 1)) + bits / (width + 1);
    (1..=widest.min(10).into())
        .min_by_key(products)
        .unwrap_or(1)
}

/// The length and the value of the next window below bit `end`. That is a single zero bit, or up to
/// `width` bits that start and end with a one.
#[inline]
fn leading_window(exponent: &[u64], end: u64, width: u64) -> (u64, usize) {
    let len = width.min(end);
    let bits = bits_from(exponent, end - len) & ((1 << len) - 1);
    if bits >> (len - 1) == 0 {
        return (1, 0);
    }
    let zeros = bits.trailing_zeros();
    (len - u64::from(zeros), (bits >> zeros) as usize)
}
