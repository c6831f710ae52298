//! A user's operand with its transform cached, for products by numbers of any length.
//!
//! Those lengths are not known in advance, so each product is planned afresh, and uses the cached
//! transform only if that is cheaper. Algorithms that know their lengths use `cached/` instead.

use super::chunks::Chunks;
use super::recipe::{LimbRecipe, LimbRequest, transform_request};
use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::MAX_LEN;
use modsimd_fft::internal::{Kept, Second, live, zeroed_result};
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{Shared, copied, shared};
use std::{fmt, ptr};

/// An integer that is ready to multiply others, from [`Integers::prepare`]. Clones share its memory.
#[derive(Clone)]
pub struct Prepared {
    forms: Shared<Forms>,
}

struct Forms {
    limbs: Vec<u64>,
    /// The chunk size, and the transform of the limbs without their zeros at either end. `None` if
    /// uncached products are faster.
    cached: Option<(u32, Kept)>,
}

impl Integers {
    /// Transforms `b` once, which saves up to a third of each product with an operand of about
    /// `len` limbs. That is only a hint, and any value is accepted: other lengths may gain nothing,
    /// but never cost more than a plain product.
    ///
    /// ```
    /// use modsimd_bigint::{Integers, mul};
    ///
    /// let (integers, b) = (Integers::new(), vec![3; 2000]);
    /// let prepared = integers.prepare(&b, 2000)?;
    /// for a in [vec![5; 2000], vec![7; 1900]] {
    ///     assert_eq!(integers.mul_prepared(&a, &prepared)?, mul(&a, &b));
    /// }
    /// # Ok::<(), modsimd_bigint::Error>(())
    /// ```
    ///
    /// # Errors
    /// If memory cannot be had.
    pub fn prepare(&self, b: &[u64], len: usize) -> Result<Prepared, Error> {
        let limbs = copied(b)?;
        let b = &b[live(b)];
        // A hint is never refused: one past every limit counts as the longest operand there can be.
        let len = len.min(MAX_LEN.saturating_sub(b.len()));
        let lens = [len.max(b.len()), len.min(b.len())];
        let cached = match LimbRecipe::new(self, lens, false, &Scratch::new()) {
            Ok(LimbRecipe::Transform {
                chunk_bits: bits, ..
            }) => {
                let request = transform_request(self, [len, b.len()], bits);
                Kept::new(&request, &Chunks::new(b, bits))?.map(|cached| (bits, cached))
            }
            _ => None,
        };
        Ok(Prepared {
            forms: shared(Forms { limbs, cached })?,
        })
    }

    /// The product of `a` and a prepared operand, in `a.len() + b.len()` limbs.
    ///
    /// # Errors
    /// As [`mul`](Self::mul).
    pub fn mul_prepared(&self, a: &[u64], b: &Prepared) -> Result<Vec<u64>, Error> {
        let mut out = zeroed_result(a.len() + b.len())?;
        self.mul_prepared_into(&mut out, a, b, &mut Scratch::pooled())?;
        Ok(out)
    }

    /// [`mul_prepared`](Self::mul_prepared) into `out`.
    ///
    /// # Errors
    /// As [`mul_into`](Self::mul_into).
    pub fn mul_prepared_into(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &Prepared,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        Error::check_len("the output", out.len(), a.len() + b.len())?;
        let Forms { limbs, cached } = &*b.forms;
        if let Some((bits, cached)) = cached {
            let request = LimbRequest::new(a, limbs);
            let b = &limbs[live(limbs)];
            let a = if ptr::eq(request.long, b) {
                request.short
            } else {
                request.long
            };
            if let LimbRecipe::Transform {
                transform: fresh, ..
            } = LimbRecipe::new(self, request.lens(), false, scratch)?
                && let Some(recipe) =
                    cached.recipe(&transform_request(self, [a.len(), b.len()], *bits), &fresh)
            {
                self.run_transform(
                    &recipe,
                    &mut out[request.place()],
                    Chunks::new(a, *bits),
                    Second::Kept(cached),
                    scratch,
                )?;
                request.clear_around(out);
                return Ok(());
            }
        }
        self.mul_into(out, a, limbs, scratch)
    }
}

impl Prepared {
    /// The limbs of the integer.
    pub fn len(&self) -> usize {
        self.forms.limbs.len()
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_transformed = self.forms.cached.is_some();
        f.debug_struct("Prepared")
            .field("len", &self.len())
            .field("is_transformed", &is_transformed)
            .finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use modsimd_simd::Isa;

    /// Whether a product by `a_len` limbs uses the spectrum of 3000 limbs that was made for `hint`.
    fn uses_spectrum(integers: &Integers, hint: usize, a_len: usize) -> bool {
        let prepared = integers.prepare(&[3; 3000], hint).unwrap();
        let fresh = integers.transform_recipe(a_len, 3000).unwrap();
        let serves = |(bits, cached): &(u32, Kept)| {
            cached
                .recipe(&transform_request(integers, [a_len, 3000], *bits), &fresh)
                .is_some()
        };
        prepared.forms.cached.as_ref().is_some_and(serves)
    }

    #[test]
    fn a_wrong_hint_falls_back_to_a_plain_product() {
        for integers in Isa::available().map(|isa| Integers::new().with_isa(isa)) {
            assert!(uses_spectrum(&integers, 3000, 3000));
            assert!(uses_spectrum(&integers, 1 << 22, 1 << 22));
            assert!(uses_spectrum(&integers, usize::MAX, 1 << 22));
            assert!(!uses_spectrum(&integers, 700, 100_000));
            assert!(!uses_spectrum(&integers, 1 << 22, 1000));
        }
    }
}
