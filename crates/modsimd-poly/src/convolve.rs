//! The exact convolution of integer sequences.

use modsimd_fft::internal::{Convolution, Plan, Request};
use modsimd_simd::Scratch;

use crate::error::Error;
use crate::part::product_len;
use crate::tuning::EXACT_TRANSFORM;
use modsimd_simd::internal::allocate::zeroed;

/// The exact product of two polynomials with integer coefficients, lowest degree first.
///
/// The result has `a.len() + b.len() - 1` values, or none if an operand is empty.
///
/// ```
/// let product = modsimd_poly::convolve(&[i64::MIN, 3], &[-4, 1])?;
/// assert_eq!(product, [1 << 65, -(1 << 63) - 12, 3]);
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
///
/// # Errors
/// [`Error::Overflow`] unless `Σ|a|·max|b|` or `max|a|·Σ|b|` is below `2^127`, and
/// [`Error::OutOfMemory`].
pub fn convolve(a: &[i64], b: &[i64]) -> Result<Vec<i128>, Error> {
    let ((a_sum, a_max), (b_sum, b_max)) = (norms(a), norms(b));
    let bound = a_sum
        .saturating_mul(b_max.into())
        .min(b_sum.saturating_mul(a_max.into()));
    i128::try_from(bound).map_err(|_| Error::Overflow)?;

    let mut out = zeroed::<i128>(product_len(a.len(), b.len()))?;
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.len() < EXACT_TRANSFORM {
        for (i, &x) in long.iter().enumerate() {
            for (sum, &y) in out.iter_mut().skip(i).zip(short) {
                *sum += i128::from(x) * i128::from(y);
            }
        }
    } else {
        add_by_transforms(&mut out, long, short, a_max.max(b_max))?;
    }
    Ok(out)
}

/// The sum and the largest of the absolute values.
fn norms(a: &[i64]) -> (u128, u64) {
    let sizes = a.iter().map(|x| x.unsigned_abs());
    sizes.fold((0, 0), |(sum, max), x| (sum + u128::from(x), max.max(x)))
}

/// Cuts a long operand into pieces of some times the short one, which is transformed once.
fn add_by_transforms(
    out: &mut [i128],
    long: &[i64],
    short: &[i64],
    largest: u64,
) -> Result<(), Error> {
    const RUN: usize = 256;
    let piece_len = long.len().min(7 * short.len());
    let convolution = Convolution::new(&Plan::new(
        &Request::new(piece_len, short.len(), largest).signed(),
    )?)?;
    let (mut scratch, mut limbs) = (Scratch::pooled(), [[0; RUN]; 3]);
    let prepared = (piece_len < long.len())
        .then(|| convolution.prepare(&short, &mut scratch))
        .transpose()?;
    for (i, piece) in long.chunks(piece_len).enumerate() {
        let product = match &prepared {
            Some(short) => short.mul(&piece, &mut scratch)?,
            None => convolution.mul(&piece, &short, &mut scratch)?,
        };
        let out = &mut out[i * piece_len..][..product_len(piece.len(), short.len())];
        for (j, run) in out.chunks_mut(RUN).enumerate() {
            product.limbs_into(
                limbs.each_mut().map(|plane| &mut plane[..run.len()]),
                j * RUN,
            );
            for (sum, (&low, &high)) in run.iter_mut().zip(limbs[0].iter().zip(&limbs[1])) {
                *sum += i128::from(high) << 64 | i128::from(low);
            }
        }
    }
    Ok(())
}
