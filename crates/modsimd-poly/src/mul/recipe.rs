//! The planner: from a request to the algorithm that will serve it. It is a pure function of lengths.

use modsimd_fft::internal::{self as fft, Primes};
use modsimd_simd::{IntLane, Scratch};

use crate::base::Base;
use crate::error::Error;
use crate::mul::request::Request;
use crate::part::product_len;
use crate::tuning::{
    CALL_TERMS, Crossovers, DOTS_LEN, DOTS_MOST, LINEAR_LAYERS, SCALED_LEN, Tuning,
};

/// The whole choice for one product.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "a box would allocate")]
pub(crate) enum Recipe {
    /// The window lies outside the product.
    Nothing,
    /// The operands are multiplied as they are, without a transform.
    Direct(Direct),
    Transform(fft::Recipe),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direct {
    Schoolbook,
    /// The long operand is scaled by each of a very few coefficients.
    Scaled,
    /// Each of a very few coefficients is a long dot product.
    Dots,
    /// Operands of at least this length are halved.
    Karatsuba(usize),
}

impl Recipe {
    /// The fastest of all, or a transform if `primes` names those that it may take.
    #[inline(always)]
    pub fn new<W: IntLane>(
        request: &Request<W>,
        primes: Option<Primes>,
        base: &Base<W>,
        scratch: &Scratch,
    ) -> Result<Self, Error> {
        if request.out.is_empty() {
            return Ok(Self::Nothing);
        }
        if primes.is_none()
            && let Some(direct) = base.costs.direct(request.lens(), request.out.len())
        {
            return Ok(Self::Direct(direct));
        }
        let transform = transform_request(base, request.lens(), primes.unwrap_or_default());
        let transform = transform
            .window(request.start, request.out.len())
            .within(scratch);
        Ok(Self::Transform(fft::Recipe::new(&transform)?))
    }
}

/// What to ask of `modsimd-fft` for operands of these lengths.
#[inline]
pub(crate) fn transform_request<W: IntLane>(
    base: &Base<W>,
    [a_len, b_len]: [usize; 2],
    primes: Primes,
) -> fft::Request {
    let largest = base.modulus.max_residue().to_u64();
    let request = fft::Request::new(a_len, b_len, largest)
        .with_isa(base.isa)
        .with_primes(primes);
    largest
        .checked_add(1)
        .map_or(request, |modulus| request.modulo(modulus))
}

/// What [`Auto`](crate::Auto) does for one product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Plan {
    /// [`Schoolbook`](crate::Schoolbook).
    Schoolbook,
    /// [`Karatsuba`](crate::Karatsuba) over the schoolbook product.
    Karatsuba,
    /// The cheapest of [`Transform`](crate::Transform), [`MultiPrime`](crate::MultiPrime) and an exact
    /// transform in complex doubles.
    Transform,
}

/// A model of time for one modulus and level, in terms of a schoolbook sum.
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

    /// One point of one transform of `points`.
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

#[cfg(test)]
mod tests {
    use super::*;
    use modsimd_core::Modulus;
    use modsimd_simd::Isa;

    fn recipes(len: usize, start: usize, a: &[u32], b: &[u32]) -> Vec<Recipe> {
        let recipe = |isa| {
            let base = Base::new(Modulus::new(1_000_000_007).unwrap(), isa);
            let out = &mut vec![0; len];
            Recipe::new(
                &Request::new(out, start, a, b).0,
                None,
                &base,
                &Scratch::new(),
            )
            .unwrap()
        };
        Isa::available().map(recipe).collect()
    }

    #[test]
    fn zeros_at_either_end_are_left_out() {
        let padded = [vec![0; 20_000], vec![3; 5], vec![0; 20_000]].concat();
        for recipe in recipes(80_009, 0, &padded, &padded) {
            assert!(
                matches!(recipe, Recipe::Direct(Direct::Schoolbook)),
                "{recipe:?}"
            );
        }
        for recipe in recipes(40_000, 0, &padded, &padded) {
            assert!(matches!(recipe, Recipe::Nothing), "{recipe:?}");
        }
    }

    #[test]
    fn a_short_result_or_operand_takes_one_pass() {
        let long = vec![3; 30_000];
        for recipe in recipes(1, 29_999, &long, &long) {
            assert!(matches!(recipe, Recipe::Direct(Direct::Dots)), "{recipe:?}");
        }
        for recipe in recipes(30_000, 0, &[5], &long) {
            assert!(
                matches!(recipe, Recipe::Direct(Direct::Scaled)),
                "{recipe:?}"
            );
        }
    }

    #[test]
    fn transforms_are_as_short_as_the_window_and_the_short_operand_allow() {
        let long = vec![3; 100_000];
        let shapes = [
            (100_999, 0, 100_000, 1000, 16_384),
            (4000, 4000, 8000, 4000, 8192),
            (2000, 0, 100_000, 100_000, 4096),
        ];
        for (len, start, a_len, b_len, most_points) in shapes {
            for recipe in recipes(len, start, &long[..a_len], &long[..b_len]) {
                assert!(
                    matches!(&recipe, Recipe::Transform(transform) if transform.points() <= most_points),
                    "{recipe:?}"
                );
            }
        }
    }
}
