//! A Euclidean step by a full division, for a quotient that the leading limbs do not determine, and
//! Stein's binary GCD of two words.

use super::pair::LimbPair;
use crate::correction::Correction;
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{add_assign, compare, copy_padded, decrease, trimmed};

/// Subtracts the smaller number from the larger as often as that stays at least `B^floor`, and
/// multiplies `rows` by the matrix of that. Returns false if not even once.
pub(super) fn step(
    job: &mut Job,
    pair: &mut LimbPair,
    floor: usize,
    rows: &mut [LimbPair],
) -> Result<bool, Error> {
    let [a, b] = &mut pair.0;
    let (index, larger, smaller) = match compare(a, b) {
        std::cmp::Ordering::Equal => return Ok(false),
        std::cmp::Ordering::Greater => (0, a, b),
        std::cmp::Ordering::Less => (1, b, a),
    };
    let (mut quotient, remainder) = job.div_rem(larger, smaller)?;
    copy_padded(larger, &remainder);
    if remainder.len() <= floor {
        Correction::EuclidKeptAboveFloor.note();
        add_assign(job.chains, larger, smaller);
        decrease(&mut quotient, 1);
    }
    if trimmed(&quotient).is_empty() {
        return Ok(false);
    }
    pair.trim();
    for row in rows {
        if let [quotient] = quotient[..] {
            row.pad(row.len() + 1)?;
            let [u, v] = &mut row.0;
            let (sum, term) = if index == 0 { (v, u) } else { (u, v) };
            job.chains.add_mul(sum, term, quotient);
        } else {
            let product = job.mul(&row.0[index], &quotient)?;
            row.pad(row.len().max(product.len()) + 1)?;
            add_assign(job.chains, &mut row.0[1 - index], &product);
        }
        row.trim();
    }
    Ok(true)
}

/// The gcd of two words that are not zero, by Stein's binary algorithm.
pub(super) fn gcd_of_words(mut a: u64, mut b: u64) -> u64 {
    let twos = (a | b).trailing_zeros();
    a >>= a.trailing_zeros();
    b >>= b.trailing_zeros();
    while a != b {
        let shift = a.wrapping_sub(b).trailing_zeros();
        (a, b) = (a.min(b), a.abs_diff(b) >> shift);
    }
    a << twos
}
