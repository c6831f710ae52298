//! Multiplication: the entry points, and the executor of a [`recipe`].

pub(crate) mod carries;
pub(crate) mod chunks;
mod karatsuba;
pub(crate) mod prepared;
pub(crate) mod recipe;

use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::MAX_LEN;
use carries::Carries;
use chunks::Chunks;
use karatsuba::LimbKaratsuba;
use modsimd_fft::internal::{self as fft, Second, zeroed_result};
use modsimd_simd::Scratch;
use recipe::{LimbRecipe, LimbRequest, Plan};

/// The product of two natural numbers, in `a.len() + b.len()` limbs.
///
/// Limbs go from the least significant. Zero limbs may stand at either end, and no limbs mean zero.
///
/// ```
/// assert_eq!(modsimd_bigint::mul(&[u64::MAX, 1], &[2]), [u64::MAX - 1, 3, 0]);
/// ```
///
/// # Panics
/// If memory cannot be had, or the product has more than [`MAX_LEN`] limbs.
/// [`Integers::mul`] returns an error instead.
#[track_caller]
#[doc(alias("mpn_mul", "mpz_mul", "fmpz_mul", "flint_mpn_mul"))]
pub fn mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    match Integers::new().mul(a, b) {
        Ok(product) => product,
        Err(error) => panic!("cannot multiply {} by {} limbs: {error}", a.len(), b.len()),
    }
}

/// The square of a natural number, in `2 * a.len()` limbs.
///
/// ```
/// assert_eq!(modsimd_bigint::square(&[1 << 32]), [0, 1]);
/// ```
///
/// # Panics
/// As [`mul`].
#[track_caller]
#[doc(alias("mpn_sqr", "sqr"))]
pub fn square(a: &[u64]) -> Vec<u64> {
    mul(a, a)
}

impl Integers {
    /// How operands of these many limbs would be multiplied. This builds and allocates nothing.
    ///
    /// ```
    /// use modsimd_bigint::{Integers, Plan};
    ///
    /// assert_eq!(Integers::new().plan(4, 4)?, Plan::Schoolbook);
    /// assert!(Integers::new().plan(usize::MAX, 1).is_err());
    /// # Ok::<(), modsimd_bigint::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the product is longer than [`MAX_LEN`], or than the chosen algorithm serves.
    #[inline]
    pub fn plan(&self, a_len: usize, b_len: usize) -> Result<Plan, Error> {
        Ok(LimbRecipe::new(
            self,
            [a_len.max(b_len), a_len.min(b_len)],
            false,
            &Scratch::new(),
        )?
        .plan())
    }

    /// The product `a · b`, in `a.len() + b.len()` limbs. The same slice twice is squared.
    ///
    /// # Errors
    /// As [`plan`](Self::plan), or if memory cannot be had.
    pub fn mul(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        Error::check_at_most(a.len() + b.len(), MAX_LEN)?;
        let request = LimbRequest::new(a, b);
        // The zeros around the product are not touched, and so may never take a page.
        let mut out = zeroed_result(a.len() + b.len())?;
        self.run(&mut out[request.place()], request, &mut Scratch::pooled())?;
        Ok(out)
    }

    /// The square `a²`, in `2 * a.len()` limbs.
    ///
    /// # Errors
    /// As [`mul`](Self::mul).
    pub fn square(&self, a: &[u64]) -> Result<Vec<u64>, Error> {
        self.mul(a, a)
    }

    /// Sets `out` to `a · b`. A repeated call with the same `scratch` allocates nothing.
    ///
    /// # Errors
    /// As [`mul`](Self::mul), or unless `out.len()` is `a.len() + b.len()`. `out` is then unchanged.
    #[inline]
    pub fn mul_into(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        Error::check_len("the output", out.len(), a.len() + b.len())?;
        // A product of a few limbs takes less time than stating its request.
        if self.algorithm == Algorithm::Auto && self.chains.try_mul_short(out, a, b) {
            return Ok(());
        }
        self.mul_by_request(out, a, b, scratch)
    }

    #[inline(never)]
    fn mul_by_request(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let request = LimbRequest::new(a, b);
        self.run(&mut out[request.place()], request, scratch)?;
        request.clear_around(out);
        Ok(())
    }

    /// Sets `out` to `a²`.
    ///
    /// # Errors
    /// As [`mul_into`](Self::mul_into).
    #[inline]
    pub fn square_into(
        &self,
        out: &mut [u64],
        a: &[u64],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        self.mul_into(out, a, a, scratch)
    }

    /// The primes and the rest of a [`Plan::Transform`], for tests and benchmarks.
    #[doc(hidden)]
    pub fn transform_recipe(&self, a_len: usize, b_len: usize) -> Option<fft::Recipe> {
        match LimbRecipe::new(
            self,
            [a_len.max(b_len), a_len.min(b_len)],
            false,
            &Scratch::new(),
        ) {
            Ok(LimbRecipe::Transform { transform, .. }) => Some(transform),
            _ => None,
        }
    }

    /// Plans the request and runs the recipe. Each algorithm takes its memory first, so a failure
    /// writes nothing.
    #[inline(always)]
    fn run(
        &self,
        out: &mut [u64],
        request: LimbRequest,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let LimbRequest {
            long,
            short,
            is_square,
            ..
        } = request;
        // The recipe is matched in place, since moving it would cost as much as a short product.
        match LimbRecipe::new(self, request.lens(), is_square, scratch) {
            Ok(LimbRecipe::Schoolbook) if is_square => self.chains.square_into(out, long),
            Ok(LimbRecipe::Schoolbook) => self.chains.mul_into(out, long, short),
            Ok(LimbRecipe::Karatsuba { from }) => {
                let karatsuba = LimbKaratsuba {
                    chains: self.chains,
                    from,
                };
                let space = scratch.take(LimbKaratsuba::scratch_len(long.len(), short.len()))?;
                if is_square {
                    karatsuba.square(out, long, space);
                } else {
                    karatsuba.mul(out, long, short, space);
                }
            }
            Ok(LimbRecipe::Transform {
                chunk_bits,
                ref transform,
                ..
            }) => {
                let short = Chunks::new(short, chunk_bits);
                let second = if is_square {
                    Second::Same
                } else {
                    Second::Fresh(&short)
                };
                self.run_transform(
                    transform,
                    out,
                    Chunks::new(long, chunk_bits),
                    second,
                    scratch,
                )?;
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Sums the products of the recipe's pieces into `out`.
    #[inline(never)]
    fn run_transform(
        &self,
        recipe: &fft::Recipe,
        out: &mut [u64],
        a: Chunks,
        b: Second<'_, fft::Kept>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let bits = a.bits;
        let mut written = 0;
        Ok(recipe.run(&a, b, scratch, &mut |first, coefficients| {
            // If both operands are cut, a later piece may carry past all that the earlier ones wrote.
            if written == 0 && recipe.pieces()[1] > 1 {
                out.fill(0);
                written = out.len();
            }
            // A piece starts on a limb, and its value takes one chunk more than its coefficients.
            let start = Chunks::limbs(first, bits);
            let end = Chunks::limbs(first + coefficients.len() + 1, bits).min(out.len());
            let carries = Carries {
                chains: self.chains,
                coefficients,
                bits,
                is_signed: false,
            };
            carries.add(&mut out[start..], end - start, written - start);
            written = written.max(end);
        })?)
    }
}
