//! Reciprocals by Newton's iteration, and the quotients that they estimate.
//!
//! A divisor `d` of `n` limbs is read as the fraction `D = d / B^n`, in `[1/2, 1)`.

use super::burnikel_ziegler;
use crate::cached::Multiplicand;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, add_assign, decrease, trimmed};
use modsimd_simd::internal::allocate::zeroed;

/// The reciprocal of a divisor, for estimating the blocks of a quotient.
#[derive(Clone)]
pub(crate) struct Reciprocal {
    multiplicand: Multiplicand,
    /// One limb more than a block.
    precision: usize,
}

impl Reciprocal {
    /// For blocks of up to `block_len` limbs. It serves every divisor that starts with the same
    /// `block_len + 2` limbs as `d`, whose top bit is set.
    pub fn new(job: &mut Job, d: &[u64], block_len: usize) -> Result<Self, Error> {
        let precision = block_len + 1;
        let limbs = reciprocal(job, d, precision)?;
        Ok(Self {
            multiplicand: Multiplicand::whole(job, &limbs, block_len + 1)?,
            precision,
        })
    }

    /// Sets `block` to `⌊x / d⌋`, which must fit, or to one less. `leading` is `⌊x / B^(n-1)⌋`, in one
    /// limb more than `block`.
    ///
    /// Before rounding, the estimate is less than `5 / B` too small. So it is exact unless the
    /// remainder is a tiny part of the divisor.
    pub fn estimate(
        &self,
        job: &mut Job,
        block: &mut [u64],
        leading: &[u64],
        buffer: &mut Buffer,
    ) -> Result<(), Error> {
        let product = self.multiplicand.mul(job, leading, buffer)?;
        block.copy_from_slice(&product[self.precision + 1..][..block.len()]);
        Ok(())
    }
}

/// A number `V` of `p + 1` limbs with `0 <= B^p / D - V < 3`, for every `D` that starts with the
/// leading `p + 1` limbs of `d`.
fn reciprocal(job: &mut Job, d: &[u64], p: usize) -> Result<Vec<u64>, Error> {
    let d = &d[d.len().saturating_sub(p + 1)..];
    let mut v = if p < job.thresholds.reciprocal {
        by_division(job, d, p)?
    } else {
        by_newton_step(job, d, p)?
    };
    // The limbs of `d` that were dropped lower the true value by at most `4 / B`.
    decrease(&mut v, 1);
    Ok(v)
}

/// `⌊(B^(n+p) - 1) / d⌋`.
fn by_division(job: &mut Job, d: &[u64], p: usize) -> Result<Vec<u64>, Error> {
    let mut x = zeroed(d.len() + p + 1)?;
    x[..d.len() + p].fill(u64::MAX);
    let mut v = zeroed(p + 1)?;
    burnikel_ziegler::divide(job, &mut v, &mut x, d, &mut Buffer::new())?;
    Ok(v)
}

/// From `u ≈ 1/D` at half the precision, `u + u · (1 - D·u)`. That is never above `1/D`. It is too
/// small by less than one unit from the rounding, plus `20 / B` units from all other errors.
fn by_newton_step(job: &mut Job, d: &[u64], p: usize) -> Result<Vec<u64>, Error> {
    let n = d.len();
    let half = p / 2 + 1;
    let u = reciprocal(job, d, half)?;
    // Both products by `u` have results below `8 · B^(p+1)`, so they share its spectrum.
    let multiplicand = Multiplicand::bounded(job, &u, n.max(p + 2 - half), p + 2)?;
    let mut buffer = Buffer::new();

    // The error `B^(n+half) - d·u` is below `4 · B^n`, and only its leading limbs count.
    let mut error = zeroed((n + half + 1).max(p + 2))?;
    error[n + half] = 1;
    multiplicand.subtract_from(job, &mut error, d, &mut buffer)?;
    let dropped = (n + half).saturating_sub(p + 1);
    let step = multiplicand.mul(job, &error[dropped..=n], &mut buffer)?;

    let mut v = zeroed(p + 1)?;
    v[p - half..].copy_from_slice(&u);
    add_assign(
        job.chains,
        &mut v,
        trimmed(&step[n + 2 * half - p - dropped..]),
    );
    Ok(v)
}

#[cfg(test)]
mod tests {
    use super::reciprocal;
    use crate::tests::{Draw, big, jobs, limbs};
    use num_bigint::BigUint;

    /// The bound holds for both ends of the divisors that start with the limbs it was made from.
    #[test]
    fn reciprocals_keep_their_bound() {
        let mut draw = Draw(4);
        for job in &mut jobs() {
            for precision in (2..40).chain([63, 64, 65, 130]) {
                let mut d = limbs(&draw.up_to(precision + 1));
                *d.last_mut().unwrap() |= 1 << 63;
                let v = big(&reciprocal(job, &d, precision).unwrap());
                let least = big(&d) << (64 * (precision + 1 - d.len()));
                let one = BigUint::from(1_u8) << (64 * (2 * precision + 1));
                assert!(&v * (&least + 1_u8) <= one && (v + 3_u8) * least > one);
            }
        }
    }
}
