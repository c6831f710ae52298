//! Square roots with remainder: normalisation, and the choice of algorithm. Throughout, `B` is `2^64`.

mod karatsuba;
mod newton;

use crate::error::Error;
use crate::integers::Integers;
use crate::job::Job;
use crate::limbs::{
    Buffer, add_mul, fitted, shift_left_into, shift_right, shifted_left, split_zeros, trimmed,
};
use modsimd_simd::internal::allocate::zeroed;

/// The square root `s` of `a`, rounded down, and the remainder `a - s²`, with no zero limbs on top.
///
/// ```
/// assert_eq!(modsimd_bigint::sqrt_rem(&[7, 1])?, (vec![1 << 32], vec![7]));
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// If memory cannot be had.
#[doc(alias(
    "mpn_sqrtrem",
    "mpz_sqrtrem",
    "mpz_sqrt",
    "fmpz_sqrtrem",
    "SqrRoot",
    "isqrt"
))]
pub fn sqrt_rem(a: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
    Integers::new().sqrt_rem(a)
}

impl Integers {
    /// The square root `s` of `a`, rounded down, and the remainder `a - s²`.
    ///
    /// # Errors
    /// As [`sqrt_rem`].
    pub fn sqrt_rem(&self, a: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        Job::new(self).sqrt_rem(a)
    }
}

impl Job {
    /// As [`sqrt_rem`].
    pub(crate) fn sqrt_rem(&mut self, a: &[u64]) -> Result<(Vec<u64>, Vec<u64>), Error> {
        let a = trimmed(a);
        let Some(top) = a.last() else {
            return Ok((Vec::new(), Vec::new()));
        };
        // The root of a short square times `B^2k` needs no long arithmetic. The attempt costs at most
        // a few percent if that number is no square.
        let k = split_zeros(a).0 / 2;
        if k >= 16 * (a.len() - 2 * k) {
            let (root, remainder) = self.sqrt_rem(&a[2 * k..])?;
            if remainder.is_empty() {
                return Ok((shifted_left(&root, 64 * k as u64)?, remainder));
            }
        }
        // `x = a · 4^c` fills an even number of limbs, but for at most one bit.
        let n = a.len().div_ceil(2);
        let padding = a.len() % 2;
        let shift = top.leading_zeros() & !1;
        let c = 32 * padding as u32 + shift / 2;
        let mut x = zeroed(2 * n)?;
        shift_left_into(&mut x[padding..], a, shift);
        let mut root = zeroed(n)?;
        extract(self, &mut root, &mut x, &mut Buffer::new())?;

        // With `root = s · 2^c + t`, the remainder of `a` is that of `x`, plus `2t · root - t²`, over
        // `4^c`. That division is exact and `t² < 4^c`, so rounding down takes care of `t²`.
        x.truncate(n + 1);
        let t = root[0] & ((1 << c) - 1);
        if t != 0 {
            add_mul(self.chains, &mut x, &root, 2 * t);
        }
        x.drain(..padding);
        shift_right(&mut x, shift);
        shift_right(&mut root, c);
        Ok((root, fitted(x)?))
    }
}

/// Sets `root`, of `n` limbs, to the square root of `x`, which has `2n` limbs and one of its top two
/// bits set. The remainder is left in `x[..=n]`, and the limbs above it mean nothing.
fn extract(
    job: &mut Job,
    root: &mut [u64],
    x: &mut [u64],
    buffer: &mut Buffer,
) -> Result<(), Error> {
    if root.len() < job.thresholds.root {
        karatsuba::extract(job, root, x, buffer)
    } else {
        newton::extract(job, root, x, buffer)
    }
}
