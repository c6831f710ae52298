//! Greatest common divisors, by Lehmer's algorithm and the half-GCD. Throughout, `B` is `2^64`.
//!
//! Every step subtracts multiples of one number of a pair from the other, and keeps both positive.
//! So all the algorithms follow the subtractive Euclidean algorithm, which ends when both are the GCD.

mod cofactors;
mod euclid;
mod extended;
mod half_gcd;
mod lehmer;
mod matrix;
mod pair;

pub use extended::{ExtendedGcd, extended_gcd, inv_mod};

use crate::error::Error;
use crate::integers::Integers;
use crate::job::Job;
use crate::limbs::{fitted, shifted_left, shifted_right, trailing_zeros, trimmed};
use modsimd_simd::internal::allocate::copied;
use pair::LimbPair;

/// The greatest common divisor of `a` and `b`, with no zero limbs on top. That of `a` and zero is `a`.
///
/// ```
/// assert_eq!(modsimd_bigint::gcd(&[0, 6], &[40])?, [8]);
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
///
/// # Errors
/// If memory cannot be had.
#[doc(alias("mpn_gcd", "mpz_gcd", "fmpz_gcd", "igcd"))]
pub fn gcd(a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
    Integers::new().gcd(a, b)
}

impl Integers {
    /// The greatest common divisor of `a` and `b`.
    ///
    /// # Errors
    /// As [`gcd`].
    pub fn gcd(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        Job::new(self).gcd(a, b)
    }
}

impl Job {
    /// As [`gcd`].
    pub(crate) fn gcd(&mut self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        let mut pair = match (trimmed(a), trimmed(b)) {
            (other, []) | ([], other) => return Ok(copied(other)?),
            (&[a], &[b]) => return Ok(copied(&[euclid::gcd_of_words(a, b)])?),
            // Euclid's steps would take as long on the factors of two as on any other limbs.
            (a @ [0, ..], b) | (b, a @ [0, ..]) => {
                let twos = [a, b].map(trailing_zeros);
                let odd = self.gcd(&shifted_right(a, twos[0])?, &shifted_right(b, twos[1])?)?;
                return Ok(shifted_left(&odd, twos[0].min(twos[1]))?);
            }
            (a, b) => LimbPair::new([a, b], 0)?,
        };
        while pair.len() > 1 {
            let window = window(&pair);
            if !step(self, &mut pair, 0, window, &mut [])? {
                break;
            }
        }
        let LimbPair([mut gcd, other]) = pair;
        if let [a] = &mut gcd[..] {
            *a = euclid::gcd_of_words(*a, other[0]);
        }
        Ok(fitted(gcd)?)
    }
}

/// The leading limbs that one step of a gcd looks at. A larger share takes as long, and more memory.
fn window(pair: &LimbPair) -> usize {
    pair.len() / 4
}

/// Reduces `pair`, at best by half of `window` limbs, and multiplies `rows` by the matrix of that.
/// Returns false if no step keeps both numbers at least `B^floor`.
///
/// `window` is at most twice the limbs above `floor`, and those are at least 2 unless `floor` is 0.
fn step(
    job: &mut Job,
    pair: &mut LimbPair,
    floor: usize,
    window: usize,
    rows: &mut [LimbPair],
) -> Result<bool, Error> {
    let has_stepped = if window < job.thresholds.half_gcd {
        job.poll(pair.len())?;
        lehmer::step(pair, rows)?
    } else {
        half_gcd::step(job, pair, window, rows)?
    };
    Ok(has_stepped || euclid::step(job, pair, floor, rows)?)
}
