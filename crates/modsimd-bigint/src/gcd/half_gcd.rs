//! The half-GCD, in the form of Möller's "On Schönhage's algorithm and subquadratic integer gcd
//! computation" (2008).
//!
//! If a matrix reduces the leading `w` limbs of a pair to numbers of at least `B^(⌊w/2⌋ + 1)`, its
//! entries are smaller than those numbers by a limb. So the other limbs cannot make the reduced pair
//! negative: the matrix reduces the whole pair too, and no step is ever taken back.

use super::matrix::CachedMatrix;
use super::pair::{GcdMatrix, LimbPair};
use crate::error::Error;
use crate::job::Job;
use crate::limbs::copy_padded;

/// Reduces `pair` by nearly half of `window` limbs, and multiplies `rows` by the matrix of that. Both
/// numbers stay at least `B^(pair.len() - ⌈window/2⌉)`. Returns false if those limbs give no quotient.
pub(super) fn step(
    job: &mut Job,
    pair: &mut LimbPair,
    window: usize,
    rows: &mut [LimbPair],
) -> Result<bool, Error> {
    let start = pair.len() - window;
    let Some((leading, matrix)) = half_gcd(job, pair.above(start))? else {
        return Ok(false);
    };
    let longest = rows.iter().map(LimbPair::len).fold(start, usize::max);
    let mut matrix = CachedMatrix::new(job, &matrix, longest)?;

    // The leading limbs are reduced already, so only those below them are multiplied.
    let low = LimbPair::new(pair.range(0..start), 0)?;
    for (limbs, leading) in pair.0.iter_mut().zip(leading.0) {
        limbs[..start].fill(0);
        copy_padded(&mut limbs[start..], &leading);
    }
    matrix.add_reduced(job, pair, &low)?;
    drop(low);
    for row in rows {
        matrix.multiply(job, row)?;
    }
    Ok(true)
}

/// Reduces two numbers to little more than half their length. Returns them with the matrix of that,
/// or `None` if no step can be taken.
fn half_gcd(job: &mut Job, numbers: [&[u64]; 2]) -> Result<Option<(LimbPair, GcdMatrix)>, Error> {
    let len = numbers[0].len().max(numbers[1].len());
    let floor = len / 2 + 1;
    if numbers.iter().any(|limbs| limbs.len() <= floor) {
        return Ok(None);
    }
    let goal = len - floor;
    let mut pair = LimbPair::new(numbers, 0)?;
    let mut matrix = [LimbPair::unit(0, goal + 2)?, LimbPair::unit(1, goal + 2)?];
    // Each of the last few limbs would take a full pass, so they are left to the caller's next step.
    while pair.len() > floor + 1 + goal / 16 {
        let left = pair.len() - floor;
        let window = if 4 * left > 3 * goal { goal } else { 2 * left };
        if !super::step(job, &mut pair, floor, window, &mut matrix)? {
            break;
        }
    }
    let is_identity = matrix[0].is_unit(0) && matrix[1].is_unit(1);
    Ok((!is_identity).then_some((pair, matrix)))
}
