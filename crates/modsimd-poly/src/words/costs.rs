//! The cost model of products modulo a word, and its choice among the algorithms without a transform.

use crate::part::product_len;
use crate::tuning::{
    CALL_TERMS, Crossovers, DOTS_LEN, DOTS_MOST, LINEAR_LAYERS, SCALED_LEN, Tuning,
};

/// A product without a transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direct {
    Schoolbook,
    /// The long operand is scaled by each of a very few coefficients.
    Scaled,
    /// Each of a very few coefficients is a long dot product.
    Dots,
    /// Karatsuba's method, on operands of at least this length.
    Karatsuba(usize),
}

/// A model of time for one modulus and instruction set. The unit is one term of a schoolbook product.
///
/// At the crossover `n`, a product of about `n²` terms takes as long as three transforms of `2n` points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Costs(Crossovers);

impl Costs {
    pub fn new(max_residue: u64, tuning: &Tuning) -> Self {
        Self(tuning.crossovers(max_residue))
    }

    /// The fastest way to `len` coefficients of a product, unless that is a transform.
    #[inline]
    pub fn direct(&self, lens @ [long, short]: [usize; 2], len: usize) -> Option<Direct> {
        let Crossovers {
            karatsuba,
            transform,
            scaled,
            ..
        } = self.0;
        if short < karatsuba.min(transform / 4) {
            let is_thin = short <= scaled && len >= SCALED_LEN * short;
            return Some(if is_thin {
                Direct::Scaled
            } else {
                Direct::Schoolbook
            });
        }
        let (terms, points) = terms_and_points(lens, len);
        if self.favours_transforms(terms, points, false) {
            None
        } else if short >= karatsuba && len == product_len(long, short) {
            Some(Direct::Karatsuba(karatsuba))
        } else if len <= DOTS_MOST && short >= DOTS_LEN * len {
            Some(Direct::Dots)
        } else {
            Some(Direct::Schoolbook)
        }
    }

    /// Whether a sum of so many `terms` takes longer than three transforms of `points`.
    #[inline]
    pub fn favours_transforms(&self, terms: u64, points: u64, wraps: bool) -> bool {
        let crossover = if wraps {
            self.0.primes
        } else {
            self.0.transform
        };
        terms.saturating_mul(2) >= points.saturating_mul(crossover as u64)
    }

    /// The time of `len` coefficients of one product, by the best algorithm.
    pub fn product(&self, lens: [usize; 2], len: usize) -> f64 {
        let (terms, points) = terms_and_points(lens, len);
        // A lopsided product is cut into pieces of some times the short operand.
        let period = points.min((lens[0].min(lens[1]) as u64).saturating_mul(8));
        let transforms = 3.0 * points as f64 * self.point(period as usize);
        transforms.min(terms as f64) + CALL_TERMS + len as f64
    }

    /// The time of a balanced product at the crossover, where Karatsuba may save some terms.
    fn crossover_terms(&self) -> f64 {
        let Crossovers {
            karatsuba, primes, ..
        } = self.0;
        let splits = (2 * primes / karatsuba).max(1).ilog2();
        (primes * primes) as f64 * 0.8_f64.powi(splits as i32)
    }

    /// The time for each point of a transform of `points`.
    pub fn point(&self, points: usize) -> f64 {
        let layers = |points: usize| f64::from((points | 1).ilog2() + LINEAR_LAYERS);
        let crossover = 2 * self.0.primes;
        self.crossover_terms() / (3 * crossover) as f64 * layers(points.max(crossover))
            / layers(crossover)
    }
}

/// About how many terms the schoolbook product sums, and how many points a transform takes.
#[inline]
fn terms_and_points(lens: [usize; 2], len: usize) -> (u64, u64) {
    let [a, b, len] = [lens[0], lens[1], len].map(|len| len as u64);
    let terms = a.min(b).saturating_mul(a.max(b).min(len));
    (terms, a.saturating_add(b).saturating_add(len) / 2)
}
