//! Barrett division, block by block. Each block of the quotient is a product by the reciprocal, and
//! the remainder after it comes from a wrapped product by the divisor. Both transforms are cached.

use super::reciprocal::Reciprocal;
use crate::cached::Multiplicand;
use crate::correction::Correction;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, compare, increase, sub_assign};

/// Without transforms, a longer block costs more in its estimate than it saves in calls.
const PLAIN_BLOCK_LEN: usize = 48;

/// The reciprocal of a divisor, and the divisor itself, as operands of many products.
#[derive(Clone)]
pub(super) struct BarrettDivisor {
    reciprocal: Reciprocal,
    divisor: Multiplicand,
    block_len: usize,
}

impl BarrettDivisor {
    /// Whether a reciprocal repays its cost over `uses` quotients of `quotient_len` limbs.
    #[inline]
    pub fn pays(job: &Job, divisor_len: usize, quotient_len: usize, uses: usize) -> bool {
        divisor_len >= job.thresholds.barrett
            && quotient_len.saturating_mul(uses) >= job.thresholds.barrett_quotients
    }

    /// For that work with the divisor `d`, whose top bit is set. It serves quotients of any length.
    pub fn new(job: &mut Job, d: &[u64], quotient_len: usize, uses: usize) -> Result<Self, Error> {
        let block_len = block_len(job, d.len(), quotient_len, uses);
        Ok(Self {
            reciprocal: Reciprocal::new(job, d, block_len)?,
            divisor: Multiplicand::bounded(job, d, block_len, d.len() + 1)?,
            block_len,
        })
    }

    /// As [`divide`](super::divide), for the `d` that this was made from.
    pub fn divide(
        &self,
        job: &mut Job,
        quotient: &mut [u64],
        x: &mut [u64],
        d: &[u64],
        buffer: &mut Buffer,
    ) -> Result<(), Error> {
        let n = d.len();
        for (i, block) in quotient.chunks_mut(self.block_len).enumerate().rev() {
            let x = &mut x[i * self.block_len..][..block.len() + n];
            // A cached transform costs as much for a few limbs as for a whole block.
            if block.len() < self.block_len / 8 {
                super::divide(job, block, x, d, buffer)?;
                continue;
            }
            self.reciprocal.estimate(job, block, &x[n - 1..], buffer)?;
            self.divisor.subtract_from(job, x, block, buffer)?;
            if compare(&x[..=n], d).is_ge() {
                Correction::BarrettLow.note();
                sub_assign(job.chains, &mut x[..=n], d);
                increase(block, 1);
            }
        }
        Ok(())
    }
}

/// With blocks of `k` limbs, the reciprocal takes transforms of `12k` limbs in all, and each block
/// `4k + 2n`. For `q` limbs of quotients the sum is least where `k² = q·n / 6`.
fn block_len(job: &Job, n: usize, quotient_len: usize, uses: usize) -> usize {
    let best = (quotient_len as f64 * uses as f64 * n as f64 / 6.0).sqrt();
    let longest = if n < job.thresholds.spectra {
        PLAIN_BLOCK_LEN
    } else {
        2 * n
    };
    let blocks = (quotient_len as f64 / best).round() as usize;
    quotient_len.div_ceil(blocks.max(quotient_len.div_ceil(longest)))
}
