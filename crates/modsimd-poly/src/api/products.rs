//! Products of two polynomials.

use std::ops::Range;

use modsimd_fft::internal::zeroed_result;
use modsimd_simd::Scratch;

use crate::api::compiled::Coefficient;
use crate::api::ring::Ring;
use crate::error::Error;
use crate::part::{Part, check_output, product_len};
use crate::words::context::{Context, Output};
use crate::words::mul::prepared::Prepared;

/// The product of two polynomials modulo any word, prime or not.
///
/// Coefficients come lowest degree first and may be unreduced. The result has
/// `a.len() + b.len() - 1` values below the modulus, or none if an operand is empty.
///
/// ```
/// let product = modsimd_poly::mul(&[1, 2, 3], &[4, 5], 7_u32)?;
/// assert_eq!(product, [4, 6, 1, 1]);
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
///
/// # Errors
/// [`Error::ZeroModulus`], [`Error::OutOfMemory`], or [`Error::Transform`] past the longest transform.
#[doc(alias("convolution", "convolution_ntt"))]
pub fn mul<W: Coefficient>(a: &[W], b: &[W], modulus: W) -> Result<Vec<W>, Error> {
    Ring::new(modulus)?.mul(a, b)
}

/// Products. Each fails with [`Error::OutOfMemory`] if memory runs out, and with
/// [`Error::Transform`] past the longest transform.
impl<W: Coefficient> Ring<W> {
    /// `a · b`, in `a.len() + b.len() - 1` coefficients, or none if an operand is empty.
    ///
    /// # Errors
    /// If the product is too large.
    #[doc(alias("nmod_poly_mul", "gf_mul"))]
    pub fn mul(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.mul_part(product_len(a.len(), b.len()), Part::From(0), a, b)
    }

    /// `a²`, which takes two transforms where a product takes three.
    ///
    /// # Errors
    /// If the product is too large.
    #[doc(alias("sqr", "gf_sqr"))]
    pub fn square(&self, a: &[W]) -> Result<Vec<W>, Error> {
        self.mul(a, a)
    }

    /// The lowest `len` coefficients of `a · b`.
    ///
    /// # Errors
    /// If the product is too large.
    #[doc(alias("nmod_poly_mullow", "MulTrunc", "mullow"))]
    pub fn mul_low(&self, a: &[W], b: &[W], len: usize) -> Result<Vec<W>, Error> {
        self.mul_part(len, Part::From(0), a, b)
    }

    /// The middle product: the coefficients of `a · b` in `range`, at less cost than the whole product.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.mul_middle(&[1, 2, 3, 4], &[1, 1], 1..4)?, [3, 5, 7]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the product is too large.
    #[doc(alias("mulmid", "middle_product"))]
    pub fn mul_middle(&self, a: &[W], b: &[W], range: Range<usize>) -> Result<Vec<W>, Error> {
        self.mul_part(range.len(), Part::From(range.start), a, b)
    }

    /// The cyclic convolution: the `n` coefficients of `a · b` modulo `x^n - 1`.
    /// It is fastest when `n` is a power of two.
    ///
    /// # Errors
    /// [`Error::ZeroPeriod`], or if the product is too large.
    #[doc(alias("cyclic_convolution"))]
    pub fn mul_cyclic(&self, a: &[W], b: &[W], n: usize) -> Result<Vec<W>, Error> {
        self.mul_part(n, Part::Cyclic(n), a, b)
    }

    /// The negacyclic convolution: the `n` coefficients of `a · b` modulo `x^n + 1`.
    /// It is fastest when `n` is a power of two.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(3329_u16)?;
    /// assert_eq!(ring.mul_negacyclic(&[0, 1], &[5, 1], 2)?, [3328, 5]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ZeroPeriod`], or if the product is too large.
    #[doc(alias("negacyclic_convolution"))]
    pub fn mul_negacyclic(&self, a: &[W], b: &[W], n: usize) -> Result<Vec<W>, Error> {
        self.mul_part(n, Part::Negacyclic(n), a, b)
    }

    fn mul_part(&self, len: usize, part: Part, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let mut out = zeroed_result(len)?;
        let scratch = &mut Scratch::pooled();
        let context = &mut self.context_for_user(scratch, Output::Fresh);
        self.multiplier()
            .mul_part_into(&mut out, part, a, b, context)?;
        Ok(out)
    }

    /// [`mul`](Self::mul) into `out`. A repeated call with the same `scratch` allocates nothing.
    ///
    /// ```
    /// use modsimd_poly::{Ring, Scratch};
    ///
    /// let (ring, mut scratch) = (Ring::new(17_u32)?, Scratch::new());
    /// let mut out = [0; 3];
    /// ring.mul_into(&mut out, &[1, 5], &[2, 7], &mut scratch)?;
    /// assert_eq!(out, [2, 0, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongLength`] if `out` is not as long as the product, or if that is too large.
    #[inline]
    pub fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        check_output(out, a, b)?;
        self.mul_part_into(out, Part::From(0), a, b, scratch)
    }

    /// [`square`](Self::square) into `out`.
    ///
    /// # Errors
    /// As for [`mul_into`](Self::mul_into).
    pub fn square_into(&self, out: &mut [W], a: &[W], scratch: &mut Scratch) -> Result<(), Error> {
        self.mul_into(out, a, a, scratch)
    }

    /// A low, middle, cyclic or negacyclic product into `out`, which may have any length.
    ///
    /// # Errors
    /// [`Error::ZeroPeriod`], or if the product is too large.
    #[inline]
    pub fn mul_part_into(
        &self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &[W],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let context = &mut self.context_for_user(scratch, Output::Guarded);
        self.multiplier().mul_part_into(out, part, a, b, context)
    }

    /// Transforms `b` once, for many products with operands of about `len` coefficients. That is only
    /// a hint: other lengths may gain nothing, but never cost more than a plain product.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(998_244_353_u32)?;
    /// let filter = ring.prepare(&[1; 500], 1000)?;
    /// assert_eq!(ring.mul_prepared(&[2; 1000], &filter)?[700], 1000);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If such products are too large.
    pub fn prepare(&self, b: &[W], len: usize) -> Result<Prepared<W>, Error> {
        let b = self.reduced(b)?;
        let whole = product_len(len, b.len());
        self.run(|context| {
            self.multiplier()
                .prepare(whole, Part::From(0), len, &b, context)
        })
    }

    /// [`mul`](Self::mul) by a prepared operand.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], or if the product is too large.
    pub fn mul_prepared(&self, a: &[W], b: &Prepared<W>) -> Result<Vec<W>, Error> {
        let mut out = zeroed_result(product_len(a.len(), b.coefficients().len()))?;
        let scratch = &mut Scratch::pooled();
        let context = &mut self.context_for_user(scratch, Output::Fresh);
        self.write_prepared(&mut out, a, b, context)?;
        Ok(out)
    }

    /// [`mul_prepared`](Self::mul_prepared) into `out`.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`mul_into`](Self::mul_into).
    pub fn mul_prepared_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &Prepared<W>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        check_output(out, a, b.coefficients())?;
        self.write_prepared(
            out,
            a,
            b,
            &mut self.context_for_user(scratch, Output::Guarded),
        )
    }

    fn write_prepared(
        &self,
        out: &mut [W],
        a: &[W],
        b: &Prepared<W>,
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        if (W::compiled().try_mul_prepared)(context, out, a, b)? {
            return Ok(());
        }
        self.multiplier()
            .mul_part_into(out, Part::From(0), a, b.coefficients(), context)
    }
}
