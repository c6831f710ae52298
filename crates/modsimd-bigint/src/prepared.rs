//! An operand that is transformed once for many products.

use crate::error::Error;
use crate::integers::Integers;
use crate::plan::Plan;
use crate::transform::Transform;
use modsimd_fft::internal::zeroed_result;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::copied;
use std::fmt;
use std::sync::Arc;

/// An integer that is ready to multiply others, from [`Integers::prepare`]. Clones share its memory.
#[derive(Clone)]
pub struct Prepared {
    len: usize,
    form: Arc<Form>,
}

#[expect(clippy::large_enum_variant, reason = "it lives behind an `Arc`")]
enum Form {
    /// Too short for transforms to pay.
    Limbs(Vec<u64>),
    Spectrum(Transform, modsimd_fft::internal::Prepared),
}

impl Integers {
    /// Transforms `b` once, which saves up to a third of each product with an operand of about
    /// `len` limbs. Longer operands are multiplied in pieces, and shorter ones cost as much.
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
    /// As [`mul`](Self::mul).
    pub fn prepare(&self, b: &[u64], len: usize) -> Result<Prepared, Error> {
        let form = match self
            .algorithm
            .plan(self.isa, [len, b.len()], false, self.budget)?
        {
            Plan::Transform(segmentation) => {
                let transform = Transform {
                    chains: self.chains,
                    segmentation: segmentation.shared()?,
                };
                let spectrum = transform.prepare(b)?;
                Form::Spectrum(transform, spectrum)
            }
            _ => Form::Limbs(copied(b)?),
        };
        Ok(Prepared {
            len: b.len(),
            form: Arc::new(form),
        })
    }

    /// The product of `a` and a prepared operand, in `a.len() + b.len()` limbs. An operand that was
    /// transformed keeps the plan that it was prepared with.
    ///
    /// # Errors
    /// As [`mul`](Self::mul).
    pub fn mul_prepared(&self, a: &[u64], b: &Prepared) -> Result<Vec<u64>, Error> {
        let mut out = zeroed_result(a.len() + b.len)?;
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
        Error::check_len("the output", out.len(), a.len() + b.len)?;
        match &*b.form {
            Form::Limbs(b) => self.mul_into(out, a, b, scratch),
            Form::Spectrum(transform, b) => Ok(transform.mul_prepared(out, a, b, scratch)?),
        }
    }
}

impl Prepared {
    /// The limbs of the integer.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it has none.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_transformed = matches!(*self.form, Form::Spectrum(..));
        f.debug_struct("Prepared")
            .field("len", &self.len)
            .field("is_transformed", &is_transformed)
            .finish()
    }
}
