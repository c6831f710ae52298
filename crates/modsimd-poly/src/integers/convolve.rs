//! The exact convolution of integer sequences.

use modsimd_fft::internal::{Recipe, Request, Second, Signed, live};
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::zeroed;

use crate::error::Error;
use crate::part::product_len;
use crate::tuning::{EXACT_COEFFICIENT_TERMS, EXACT_LEAST_TERMS, EXACT_TRANSFORM_TERMS};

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
#[doc(alias = "convolution")]
pub fn convolve(a: &[i64], b: &[i64]) -> Result<Vec<i128>, Error> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let (long_max, short_max) = (largest(long), largest(short));
    let fits = |a: &[i64], max: u64| {
        let sum: u128 = a.iter().map(|x| u128::from(x.unsigned_abs())).sum();
        i128::try_from(sum.saturating_mul(max.into())).is_ok()
    };
    if !(fits(short, long_max) || fits(long, short_max)) {
        return Err(Error::Overflow);
    }

    let mut out = zeroed::<i128>(product_len(a.len(), b.len()))?;
    let (a_shift, a) = without_zeros(a);
    let (b_shift, b) = without_zeros(b);
    if a.is_empty() || b.is_empty() {
        return Ok(out);
    }
    let sums = &mut out[a_shift + b_shift..];
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    match plan([long.len(), short.len()], long_max.max(short_max))? {
        Some(recipe) => add_by_transforms(sums, long, short, &recipe)?,
        None => schoolbook(sums, long, short),
    }
    Ok(out)
}

/// The recipe for operands of these lengths with coefficients up to `largest`, or `None` if the
/// schoolbook product is faster. A long operand shares the transform of a short one among its
/// pieces, so the crossover falls as it grows.
fn plan([long, short]: [usize; 2], largest: u64) -> Result<Option<Recipe>, Error> {
    let terms = long as f64 * short as f64;
    let overhead = EXACT_COEFFICIENT_TERMS * (long + short) as f64;
    if terms <= overhead + EXACT_LEAST_TERMS {
        return Ok(None);
    }
    let recipe = Recipe::new(&Request::new(long, short, largest).signed())?;
    Ok((overhead + recipe.cost() * EXACT_TRANSFORM_TERMS < terms).then_some(recipe))
}

fn schoolbook(out: &mut [i128], long: &[i64], short: &[i64]) {
    // Each sum stays in registers. Adding rows to `out` would wait for the previous row's stores.
    let (rising, rest) = out.split_at_mut(short.len() - 1);
    let (full, falling) = rest.split_at_mut(long.len() + 1 - short.len());
    for (len, sum) in (1..).zip(rising) {
        *sum = middle(&long[..len], &short[..len]);
    }
    // At a constant length, the inner loop is unrolled.
    match short.len() {
        2 => slide(full, long, &short[..2]),
        3 => slide(full, long, &short[..3]),
        4 => slide(full, long, &short[..4]),
        _ => slide(full, long, short),
    }
    for (skip, sum) in (1..short.len()).zip(falling) {
        *sum = middle(&long[long.len() + skip - short.len()..], &short[skip..]);
    }
}

#[inline(always)]
fn slide(out: &mut [i128], long: &[i64], short: &[i64]) {
    for (sum, window) in out.iter_mut().zip(long.windows(short.len())) {
        *sum = middle(window, short);
    }
}

/// The middle coefficient of the product of two polynomials of one length.
#[inline(always)]
fn middle(a: &[i64], b: &[i64]) -> i128 {
    let terms = a.iter().zip(b.iter().rev());
    terms.map(|(&x, &y)| i128::from(x) * i128::from(y)).sum()
}

/// The number of zeros at the start of `a`, and what lies between them and those at its end.
fn without_zeros(a: &[i64]) -> (usize, &[i64]) {
    let range = live::<u64>(bytemuck::cast_slice(a));
    (range.start, &a[range])
}

/// The largest absolute value.
fn largest(a: &[i64]) -> u64 {
    // Separate maxima do not wait for one another.
    let (runs, rest) = a.as_chunks::<4>();
    let maxima = runs.iter().fold([0; 4], |maxima: [u64; 4], run| {
        std::array::from_fn(|i| maxima[i].max(run[i].unsigned_abs()))
    });
    (rest.iter().map(|x| x.unsigned_abs()).chain(maxima)).fold(0, u64::max)
}

fn add_by_transforms(
    out: &mut [i128],
    long: &[i64],
    short: &[i64],
    recipe: &Recipe,
) -> Result<(), Error> {
    const RUN: usize = 256;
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

#[cfg(test)]
mod tests {
    use super::plan;

    #[test]
    fn the_crossover_falls_as_the_longer_operand_grows() {
        let takes_transforms = |lens| plan(lens, 1000).unwrap().is_some();
        assert!(!takes_transforms([40, 40]) && !takes_transforms([1_000_000, 3]));
        assert!(takes_transforms([400, 400]) && takes_transforms([1_000_000, 40]));
    }
}
