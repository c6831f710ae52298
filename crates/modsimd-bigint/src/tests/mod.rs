//! The operations beyond the product against `num-bigint` and against results that were built first.
//!
//! These tests stand inside the crate for two reasons. They lower the crossovers, so that numbers of
//! a few limbs reach every algorithm. And they check that each correction step was taken.

mod differences;
mod division;
mod gcd;
mod power;
mod radix;
mod root;

use crate::correction::Correction;
use crate::job::Job;
use crate::tuning::JobCrossovers;
use crate::{Algorithm, Integers, Isa};
use num_bigint::{BigInt, BigUint};

/// Every algorithm from the least length that it serves.
pub(crate) const LOWEST: JobCrossovers = JobCrossovers {
    spectra: 2,
    burnikel_ziegler: 2,
    barrett: 1,
    barrett_quotients: 1,
    reciprocal: 3,
    root: 4,
    to_digits: 2,
    from_digits: 2,
    half_gcd: 6,
    montgomery_limit: 0,
    remainder_tree: 1,
};

/// The algorithms of middling lengths, above a few limbs of the quadratic ones.
const MIDDLE: JobCrossovers = JobCrossovers {
    spectra: usize::MAX,
    burnikel_ziegler: 3,
    barrett: usize::MAX,
    root: usize::MAX,
    to_digits: 7,
    from_digits: 5,
    half_gcd: 8,
    montgomery_limit: 5,
    ..LOWEST
};

/// Reciprocals with no cached transforms.
const PLAIN: JobCrossovers = JobCrossovers {
    spectra: usize::MAX,
    reciprocal: 6,
    ..LOWEST
};

/// The lowest crossovers with every product by transforms, so that short operands meet cyclic ones.
pub(crate) fn transforming() -> Job {
    Job {
        thresholds: &LOWEST,
        ..Job::new(&Integers::new().with_algorithm(Algorithm::Transform))
    }
}

/// A job for each level with its own crossovers, and for the best level with each of those above.
pub(crate) fn jobs() -> Vec<Job> {
    let lowered = [&LOWEST, &MIDDLE, &PLAIN].map(|thresholds| Job {
        thresholds,
        ..Job::new(&Integers::new())
    });
    let levels = Isa::available().map(|isa| Job::new(&Integers::new().with_isa(isa)));
    levels.chain(lowered).chain([transforming()]).collect()
}

#[track_caller]
pub(crate) fn assert_reached(corrections: &[Correction]) {
    for correction in corrections {
        assert!(correction.was_noted(), "no case reached {correction:?}");
    }
}

pub(crate) fn big(limbs: &[u64]) -> BigUint {
    BigUint::from_slice(bytemuck::cast_slice(limbs))
}

pub(crate) fn value(limbs: &[u64]) -> BigInt {
    big(limbs).into()
}

pub(crate) fn limbs(number: &BigUint) -> Vec<u64> {
    number.to_u64_digits()
}

/// Seeded operands that favour the edges.
pub(crate) struct Draw(pub u64);

impl Draw {
    fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let x = (self.0 ^ self.0 >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ x >> 29).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ x >> 32
    }

    pub fn below(&mut self, end: usize) -> usize {
        (self.word() % end as u64) as usize
    }

    /// A number that is not zero, of at most `len` limbs: random, in runs of ones and zeros, or
    /// beside a power of two.
    fn number(&mut self, len: usize) -> BigUint {
        const EDGES: [u64; 8] = [
            0,
            0,
            1,
            1 << 63,
            u64::MAX - 1,
            u64::MAX,
            u64::MAX,
            u64::MAX >> 1,
        ];
        let kind = self.below(6);
        let mut limb = 0;
        let mut limbs = vec![0; len];
        for place in &mut limbs {
            limb = match kind {
                0 | 1 => self.word(),
                2 => EDGES[self.below(8)],
                3 if self.below(4) == 0 => EDGES[self.below(8)],
                4 => u64::MAX,
                _ => limb,
            };
            *place = limb;
        }
        if kind == 5 {
            limbs[0] = self.word() % 3;
        }
        if kind == 5 || limbs[len - 1] == 0 {
            limbs[len - 1] |= 1 << 63;
        }
        let shift = [0, 0, 1, self.below(64)][self.below(4)];
        (big(&limbs) >> shift).max(1_u8.into())
    }

    /// The same with any length up to `longest`.
    pub fn up_to(&mut self, longest: usize) -> BigUint {
        let len = 1 + self.below(longest);
        self.number(len)
    }

    /// The least, the greatest or any number below `end`.
    pub fn remainder(&mut self, end: &BigUint) -> BigUint {
        match self.below(4) {
            0 => BigUint::ZERO,
            1 => end - 1_u8,
            _ => self.number(limbs(end).len()) % end,
        }
    }
}
