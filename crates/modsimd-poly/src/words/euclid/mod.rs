//! The steps of Euclid's algorithm that need no inverse.
//!
//! An inverse costs as much as a pass over hundreds of coefficients. Pseudo-division avoids it by scaling
//! the dividend by a power of the divisor's leading coefficient. Modulo 2 and 3, inverses are free.

mod bitsliced;
mod rows;

use std::mem;

use modsimd_simd::IntLane;

use crate::error::Error;
use crate::ops::Pair;
use crate::words::base::BaseRing;
use rows::Rows;

/// [`PolyOps::pseudo_divide`](crate::ops::PolyOps::pseudo_divide).
#[inline]
pub(super) fn pseudo_divide<W: IntLane>(
    base: &BaseRing<W>,
    pair: &mut Pair<W>,
    min_len: usize,
    mut record: impl FnMut([usize; 2], W, W) -> Result<(), Error>,
) -> Result<(), Error> {
    let max = base.modulus.max_residue().to_u64();
    if matches!(max, 1 | 2) && (pair[1].len()..=bitsliced::LONGEST).contains(&pair[0].len()) {
        let record = |lens, lead| record(lens, lead, W::ONE);
        return match max {
            1 => bitsliced::steps::<W, 1>(pair, min_len, record),
            _ => bitsliced::steps::<W, 2>(pair, min_len, record),
        };
    }
    let [a, b] = pair;
    let rows = Rows::new(base, b.len());
    let lens = min_len..=rows.longest();
    while lens.contains(&b.len()) && (a.len() <= b.len() + 1 || b.len() == 1) {
        let lens = [a.len(), b.len()];
        record(lens, b[b.len() - 1], rows.scaled_remainder(a, b))?;
        mem::swap(a, b);
    }
    Ok(())
}
