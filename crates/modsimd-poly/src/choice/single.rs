//! The choice for one product.

use modsimd_simd::Level;

use crate::layout::Job;
use crate::part::{Part, product_len};
use crate::tuning::{CALL_TERMS, Crossovers, LINEAR_LAYERS, Tuning};

/// What [`Auto`](crate::Auto) does for one product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Plan {
    /// [`Schoolbook`](crate::Schoolbook).
    Schoolbook,
    /// [`Karatsuba`](crate::Karatsuba) over the schoolbook product.
    Karatsuba,
    /// The cheaper of [`Transform`](crate::Transform) and [`MultiPrime`](crate::MultiPrime).
    Transform,
}

/// A model of time for one modulus and level, in terms of a schoolbook sum.
///
/// At the crossover `n`, a product of about `n²` terms takes as long as three transforms of `2n` points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Costs(Crossovers);

impl Costs {
    pub fn new(max_residue: u64, level: Level) -> Self {
        Self(Tuning::of(level).crossovers(max_residue))
    }

    #[inline]
    pub fn choose(&self, job: Job) -> Plan {
        let short = job.a_len.min(job.b_len);
        if short < self.0.karatsuba.min(self.0.transform / 4) {
            return Plan::Schoolbook;
        }
        let (terms, points) = terms_and_points(job);
        if terms.saturating_mul(2) >= points.saturating_mul(self.0.transform as u64) {
            Plan::Transform
        } else if short >= self.0.karatsuba && job.len == product_len(job.a_len, job.b_len) {
            Plan::Karatsuba
        } else {
            Plan::Schoolbook
        }
    }

    pub fn karatsuba_from(&self) -> usize {
        self.0.karatsuba
    }

    /// The length of balanced operands from which transforms are the fastest.
    pub fn transform_from(&self) -> usize {
        self.0.transform
    }

    /// One product, by the best algorithm.
    pub fn product(&self, job: Job) -> f64 {
        let (terms, points) = terms_and_points(job);
        // A lopsided product is cut into blocks of some times the short operand.
        let period = points.min((job.a_len.min(job.b_len) as u64).saturating_mul(8));
        let transforms = 3.0 * points as f64 * self.point(period as usize);
        transforms.min(terms as f64) + CALL_TERMS + job.len as f64
    }

    /// The time of a balanced product at the crossover, where Karatsuba may save some terms.
    fn crossover_terms(&self) -> f64 {
        let Crossovers {
            karatsuba,
            transform,
        } = self.0;
        let splits = (2 * transform / karatsuba).max(1).ilog2();
        (transform * transform) as f64 * 0.8_f64.powi(splits as i32)
    }

    /// One point of one transform of `points`.
    pub fn point(&self, points: usize) -> f64 {
        let layers = |points: usize| f64::from((points | 1).ilog2() + LINEAR_LAYERS);
        let crossover = 2 * self.0.transform;
        self.crossover_terms() / (3 * crossover) as f64 * layers(points.max(crossover))
            / layers(crossover)
    }
}

/// About how many terms the schoolbook product sums, and how many points a transform takes.
#[inline]
fn terms_and_points(job: Job) -> (u64, u64) {
    let [a, b, len] = [job.a_len, job.b_len, job.len].map(|len| len as u64);
    match job.part {
        Part::From(_) => (
            a.min(b).saturating_mul(a.max(b).min(len)),
            a.saturating_add(b).saturating_add(len) / 2,
        ),
        Part::Cyclic(n) | Part::Negacyclic(n) => {
            (a.saturating_mul(b), a.saturating_add(b).min(n as u64))
        }
    }
}
