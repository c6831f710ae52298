//! An operand with a cached transform, for the user's own repeated products.

use std::ptr;

use modsimd_core::Modulus;
use modsimd_fft::internal::{Kept, Primes, Second, live};
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{Shared, copied, shared};

use crate::error::Error;
use crate::part::product_len;
use crate::words::context::Context;
use crate::words::mul::execute::run_transform;
use crate::words::mul::recipe::{PolyRecipe, transform_request};
use crate::words::mul::request::PolyRequest;

/// An operand made ready for many products by [`Ring::prepare`](crate::Ring::prepare). It serves
/// every ring with the same modulus.
#[derive(Clone, Debug)]
#[doc(alias("fftRep"))]
pub struct Prepared<W: IntLane> {
    modulus: Modulus<W>,
    coefficients: Vec<W>,
    /// The spectrum of the coefficients without their zeros at either end, if transforms pay.
    kept: Option<Shared<Kept>>,
}

impl<W: IntLane> Prepared<W> {
    /// The operand, reduced.
    pub fn coefficients(&self) -> &[W] {
        &self.coefficients
    }

    /// Only a copy of `b`.
    pub(super) fn plain(b: &[W], context: &Context<W>) -> Result<Self, Error> {
        Ok(Self {
            modulus: context.modulus(),
            coefficients: copied(b)?,
            kept: None,
        })
    }

    /// `b` with its spectrum for operands of about `a_len` coefficients, if `primes` are named or
    /// transforms are the fastest.
    pub(super) fn transformed(
        a_len: usize,
        b: &[W],
        primes: Option<Primes>,
        context: &Context<W>,
    ) -> Result<Self, Error> {
        let mut prepared = Self::plain(b, context)?;
        let b = &b[live(b)];
        let whole = product_len(a_len, b.len());
        let is_direct = context
            .base
            .costs
            .direct([a_len.max(b.len()), a_len.min(b.len())], whole)
            .is_some();
        if whole > 0 && (primes.is_some() || !is_direct) {
            let request =
                transform_request(context.base, [a_len, b.len()], primes.unwrap_or_default());
            prepared.kept = Kept::new(&request, &b)?.map(shared).transpose()?;
        }
        Ok(prepared)
    }
}

/// Overwrites `out` with `a · b` by the cached transform. Returns `false`, and writes nothing, if there
/// is none or an uncached product is cheaper for this `a`.
pub(crate) fn try_mul<W: IntLane>(
    context: &mut Context<W>,
    out: &mut [W],
    a: &[W],
    b: &Prepared<W>,
) -> Result<bool, Error> {
    if b.modulus != context.modulus() {
        return Err(Error::ModulusMismatch);
    }
    if let Some(kept) = &b.kept {
        let (request, zeros) = PolyRequest::new(out, 0, a, &b.coefficients);
        let b = &b.coefficients[live(&b.coefficients)];
        let a = if ptr::eq(request.long, b) {
            request.short
        } else {
            request.long
        };
        if let PolyRecipe::Transform(fresh) =
            PolyRecipe::new(&request, None, context.base, context.scratch)?
            && let Some(recipe) = kept.recipe(
                &transform_request(context.base, [a.len(), b.len()], Primes::Auto),
                &fresh,
            )
        {
            run_transform(&recipe, request.out, a, Second::Kept(kept), context)?;
            zeros.clear();
            return Ok(true);
        }
    }
    Ok(false)
}
