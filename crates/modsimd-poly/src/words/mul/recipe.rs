//! The planner: from a request to the algorithm that will serve it. It is a pure function of lengths.

use modsimd_fft::internal::{self as fft, Primes};
use modsimd_simd::{IntLane, Scratch};

use crate::error::Error;
use crate::words::base::BaseRing;
use crate::words::costs::Direct;
use crate::words::mul::request::PolyRequest;

/// The whole choice for one product.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "a box would allocate")]
pub(crate) enum PolyRecipe {
    /// The wanted coefficients lie outside the product.
    Nothing,
    /// The operands are multiplied as they are, without a transform.
    Direct(Direct),
    Transform(fft::Recipe),
}

impl PolyRecipe {
    /// The fastest of all, or a transform if `primes` names those that it may take.
    #[inline(always)]
    pub fn new<W: IntLane>(
        request: &PolyRequest<W>,
        primes: Option<Primes>,
        base: &BaseRing<W>,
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
    base: &BaseRing<W>,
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
    /// The cheapest of one NTT ([`Transform`](crate::Transform)), the multi-prime NTT
    /// ([`MultiPrime`](crate::MultiPrime)) and the exact floating-point FFT.
    Transform,
}

#[cfg(test)]
mod tests {
    use super::*;
    use modsimd_core::Modulus;
    use modsimd_simd::Isa;
    use modsimd_simd::internal::Stop;

    fn recipes(len: usize, start: usize, a: &[u32], b: &[u32]) -> Vec<PolyRecipe> {
        let recipe = |isa| {
            let base = BaseRing::new(Modulus::new(1_000_000_007).unwrap(), isa, Stop::NEVER);
            let out = &mut vec![0; len];
            PolyRecipe::new(
                &PolyRequest::new(out, start, a, b).0,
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
                matches!(recipe, PolyRecipe::Direct(Direct::Schoolbook)),
                "{recipe:?}"
            );
        }
        for recipe in recipes(40_000, 0, &padded, &padded) {
            assert!(matches!(recipe, PolyRecipe::Nothing), "{recipe:?}");
        }
    }

    #[test]
    fn a_short_result_or_operand_takes_one_pass() {
        let long = vec![3; 30_000];
        for recipe in recipes(1, 29_999, &long, &long) {
            assert!(
                matches!(recipe, PolyRecipe::Direct(Direct::Dots)),
                "{recipe:?}"
            );
        }
        for recipe in recipes(30_000, 0, &[5], &long) {
            assert!(
                matches!(recipe, PolyRecipe::Direct(Direct::Scaled)),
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
                    matches!(&recipe, PolyRecipe::Transform(transform) if transform.points() <= most_points),
                    "{recipe:?}"
                );
            }
        }
    }
}
