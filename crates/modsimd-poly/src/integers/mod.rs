//! Products of polynomials over the integers.
//!
//! Kronecker substitution turns a polynomial product into one integer product, but pads all the
//! coefficients to the longest. So the few that are far longer than the rest, or all those of a
//! short or sparse operand, are multiplied term by term.

mod convolve;
mod kronecker;
#[cfg(any(feature = "num-bigint", feature = "num-bigint-04"))]
pub mod num_bigint;
mod operand;
mod poly;
mod words;

use modsimd_bigint::internal::{Job, PackedIntegers};
use modsimd_bigint::{Entry, Integers};
use modsimd_simd::Isa;
use modsimd_simd::internal::allocate::{grow, zeroed};
use modsimd_simd::internal::{CarryChains, Stop};

use crate::error::Error;
use crate::part::product_len;
pub use convolve::convolve;
use kronecker::PackedProduct;
pub use poly::IntegerPoly;

/// Polynomials over the integers, as slices of signed [`Entry`] values of any size, lowest degree
/// first. [`convolve`](crate::convolve) is faster where the result fits `i128`.
///
/// ```
/// use modsimd_poly::{Entry, IntegerRing};
///
/// // (2^64 - x) · (2^64 + x) = 2^128 - x^2
/// let a = [Entry::new(false, &[0, 1]), Entry::new(true, &[1])];
/// let b = [Entry::new(false, &[0, 1]), Entry::new(false, &[1])];
/// let product = IntegerRing::new().mul(&a, &b)?;
/// let expected = [Entry::new(false, &[0, 0, 1]), Entry::ZERO, Entry::new(true, &[1])];
/// assert!(product.coefficients().eq(expected));
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[doc(alias("fmpz_poly_t", "ZZX"))]
pub struct IntegerRing {
    integers: Integers,
}

impl IntegerRing {
    /// The ring on the best instruction set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same ring on another instruction set. Results do not depend on it.
    #[must_use]
    pub fn with_isa(self, isa: Isa) -> Self {
        Self {
            integers: self.integers.with_isa(isa),
        }
    }

    /// Makes [`mul`](Self::mul) poll `stop` between its products, and return [`Error::Stopped`] when
    /// it says so.
    #[doc(hidden)]
    #[must_use]
    pub fn with_stop(self, stop: Stop) -> Self {
        Self {
            integers: self.integers.with_stop(stop),
        }
    }

    /// The instruction set.
    pub fn isa(&self) -> Isa {
        self.integers.isa()
    }

    /// `a · b`, in `a.len() + b.len() - 1` coefficients, or none if an operand is empty. The same
    /// slice twice is squared, which is faster.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], or [`Error::Transform`] past the longest transform.
    #[doc(alias = "fmpz_poly_mul")]
    pub fn mul(&self, a: &[Entry], b: &[Entry]) -> Result<IntegerPoly, Error> {
        let len = product_len(a.len(), b.len());
        let [a, b] = operand::cheapest_cuts(a, b);
        let mut job = Job::new(&self.integers);
        let packed = PackedProduct::mul(&job, &a, &b)?;
        let terms = operand::loose_terms(&a, &b)?;

        // A product of `n` limbs needs one more for its sign and for the carries of the sum.
        let mut widths = zeroed(len + 1)?;
        widths[packed.degrees()].fill(packed.slot_limbs());
        terms.try_for_each(&mut |degree, x, y| {
            let limbs = x.magnitude().len() + y.magnitude().len();
            widths[degree] = widths[degree].max(limbs.max(packed.slot_limbs_at(degree)) + 1);
            Ok(())
        })?;

        // If the packed product is negated, the terms must be too.
        let mut sums = PackedIntegers::zeros(widths)?;
        packed.unpack(&mut sums);
        let chains = CarryChains::new(self.isa());
        let mut product = Vec::new();
        terms.try_for_each(&mut |degree, x, y| {
            let is_negative = x.is_negative() ^ y.is_negative() ^ packed.is_negated;
            let [x, y] = [x.magnitude(), y.magnitude()];
            grow(&mut product, x.len() + y.len())?;
            let product = &mut product[..x.len() + y.len()];
            job.mul_into(product, x, y).map_err(Error::of_integers)?;
            sums.add(chains, degree, is_negative, product);
            Ok(())
        })?;
        sums.split_signs(packed.is_negated);
        Ok(IntegerPoly { coefficients: sums })
    }
}
