//! The exact convolution of integer sequences.

use modsimd_fft::internal::{Recipe, Request, Second, Signed, live};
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
    let (a_shift, a) = without_zeros(a);
    let (b_shift, b) = without_zeros(b);
    let sums = out.get_mut(a_shift + b_shift..).unwrap_or_default();
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if short.len() < EXACT_TRANSFORM {
        for (i, &x) in long.iter().enumerate() {
            for (sum, &y) in sums.iter_mut().skip(i).zip(short) {
                *sum += i128::from(x) * i128::from(y);
            }
        }
    } else {
        add_by_transforms(sums, long, short, a_max.max(b_max))?;
    }
    Ok(out)
}

/// The number of zeros at the start of `a`, and what lies between them and those at its end.
fn without_zeros(a: &[i64]) -> (usize, &[i64]) {
    let range = live::<u64>(bytemuck::cast_slice(a));
    (range.start, &a[range])
}

/// The sum and the largest of the absolute values.
fn norms(a: &[i64]) -> (u128, u64) {
    let sizes = a.iter().map(|x| x.unsigned_abs());
    sizes.fold((0, 0), |(sum, max), x| (sum + u128::from(x), max.max(x)))
}

fn add_by_transforms(
    out: &mut [i128],
    long: &[i64],
    short: &[i64],
    largest: u64,
) -> Result<(), Error> {
    const RUN: usize = 256;
    let recipe = Recipe::new(&Request::new(long.len(), short.len(), largest).signed())?;
    let mut limbs = [[0; RUN]; 3];
    Ok(recipe.run(
        &Signed(long),
        Second::Fresh(&Signed(short)),
        &mut Scratch::pooled(),
        &mut |first, piece| {
            for (run, start) in out[first..][..piece.len()]
                .chunks_mut(RUN)
                .zip((0..).step_by(RUN))
            {
                piece.limbs_into(limbs.each_mut().map(|limbs| &mut limbs[..run.len()]), start);
                for (sum, (&low, &high)) in run.iter_mut().zip(limbs[0].iter().zip(&limbs[1])) {
                    *sum += i128::from(high) << 64 | i128::from(low);
                }
            }
        },
    )?)
}
