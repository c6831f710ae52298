//! Powers by a sliding window over the bits of the exponent.

use super::products::Products;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{bit_len, bits_from, copy_padded};
use modsimd_simd::internal::allocate::zeroed;
use std::mem::swap;

/// The table of odd powers takes at most this many limbs, or holds two powers.
const TABLE_LIMBS: usize = 1 << 17;

/// About this many products of limbs lie between two questions whether to stop.
const WORK_BETWEEN_POLLS: usize = 1 << 12;

/// `base`, which is reduced, to the power `exponent`, which is not zero.
pub(super) fn power(
    job: &mut Job,
    products: impl Products,
    base: Vec<u64>,
    exponent: &[u64],
    should_stop: &dyn Fn() -> bool,
) -> Result<Vec<u64>, Error> {
    let n = products.len();
    let mut products = Polled {
        products,
        should_stop,
        work: 0,
    };
    let mut bits_left = bit_len(exponent);
    let width = window_width(bits_left, n);
    let mut power = zeroed(n)?;
    let mut next = zeroed(n)?;

    // Entry `i` of the table is the base to the power `2i + 1`.
    let mut table = zeroed(n << (width - 1))?;
    let base = products.products.enter(job, base)?;
    copy_padded(&mut table[..n], &base);
    drop(base);
    if width > 1 {
        products.mul(job, &mut next, &table[..n], &table[..n])?;
    }
    for start in (n..table.len()).step_by(n) {
        let (known, entry) = table.split_at_mut(start);
        products.mul(job, &mut entry[..n], &known[start - n..], &next)?;
    }
    let odd_power = |odd: usize| &table[odd / 2 * n..][..n];

    let (len, odd) = leading_window(exponent, bits_left, width);
    power.copy_from_slice(odd_power(odd));
    bits_left -= len;
    while bits_left > 0 {
        let (len, odd) = leading_window(exponent, bits_left, width);
        for _ in 0..len {
            products.mul(job, &mut next, &power, &power)?;
            swap(&mut power, &mut next);
        }
        if odd != 0 {
            products.mul(job, &mut next, &power, odd_power(odd))?;
            swap(&mut power, &mut next);
        }
        bits_left -= len;
    }
    drop((table, next));
    products.products.leave(job, power)
}

/// The width that takes the fewest products: `2^(width-1)` for the table, and one for every
/// `width + 1` bits.
fn window_width(bits: u64, modulus_len: usize) -> u64 {
    let widest = (TABLE_LIMBS / modulus_len).max(2).ilog2() + 1;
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

/// Modular products that ask now and then whether to stop.
struct Polled<'a, P> {
    products: P,
    should_stop: &'a dyn Fn() -> bool,
    /// The products of limbs since the last question.
    work: usize,
}

impl<P: Products> Polled<'_, P> {
    #[inline(always)]
    fn mul(&mut self, job: &mut Job, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<(), Error> {
        self.work = self
            .work
            .saturating_add(out.len().saturating_mul(out.len()));
        if self.work >= WORK_BETWEEN_POLLS {
            self.work = 0;
            if (self.should_stop)() {
                return Err(Error::Stopped);
            }
        }
        self.products.mul(job, out, a, b)
    }
}
