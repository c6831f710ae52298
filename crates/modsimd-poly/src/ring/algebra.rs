//! What a ring offers beside products.

use crate::coefficient::Coefficient;
use crate::context::Context;
use crate::error::{Error, check_len};
use crate::ring::Ring;
use crate::trim::trim;
use modsimd_simd::internal::allocate::{copied, grow};

/// Sums, and the algorithms built on the product: quadratic when small and quasi-linear when
/// large. Each can also fail as the products do.
impl<W: Coefficient> Ring<W> {
    /// `a + b`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn add(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.termwise(a, b, |acc, b| self.base.add_assign(acc, b))
    }

    /// `a - b`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn sub(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.termwise(a, b, |acc, b| self.base.sub_assign(acc, b))
    }

    /// `-a`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    pub fn neg(&self, a: &[W]) -> Result<Vec<W>, Error> {
        self.sub(&[], a)
    }

    /// The lowest `len` coefficients of the power series `1 / a`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.inv_series(&[1, 100, 100], 7)?, [1, 1, 2, 3, 5, 8, 13]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ConstantNotInvertible`], unless `len` is 0.
    pub fn inv_series(&self, a: &[W], len: usize) -> Result<Vec<W>, Error> {
        let a = self.reduced(&a[..a.len().min(len)])?;
        self.run(|context| (W::compiled().inv_series)(context, &a, len))
    }

    /// The quotient and the remainder of `a` by `b`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.div_rem(&[3, 2, 1], &[1, 1])?, (vec![1, 1], vec![2]));
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] or [`Error::LeadingNotInvertible`].
    pub fn div_rem(&self, a: &[W], b: &[W]) -> Result<(Vec<W>, Vec<W>), Error> {
        self.binary(W::compiled().div_rem, a, b).map(Into::into)
    }

    /// The monic greatest common divisor; zero if both operands are.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.gcd(&[2, 3, 1], &[6, 8, 2])?, [1, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::LeadingNotInvertible`] if the modulus is composite and Euclid's algorithm meets a
    /// remainder led by a zero divisor.
    pub fn gcd(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.binary(W::compiled().gcd, a, b)
    }

    /// `(g, s, t)`, where `g = s·a + t·b` is the [`gcd`](Self::gcd) and the cofactors are those of
    /// Euclid's algorithm, which have the least degrees.
    ///
    /// # Errors
    /// As for [`gcd`](Self::gcd).
    #[allow(clippy::type_complexity)]
    pub fn extended_gcd(&self, a: &[W], b: &[W]) -> Result<(Vec<W>, Vec<W>, Vec<W>), Error> {
        self.binary(W::compiled().extended_gcd, a, b)
            .map(Into::into)
    }

    /// The resultant: the determinant of Sylvester's matrix, and 0 if an operand is zero.
    ///
    /// # Errors
    /// As for [`gcd`](Self::gcd).
    pub fn resultant(&self, a: &[W], b: &[W]) -> Result<W, Error> {
        self.binary(W::compiled().resultant, a, b)
    }

    /// `f(g)`.
    ///
    /// # Errors
    /// If the result is too large.
    pub fn compose(&self, f: &[W], g: &[W]) -> Result<Vec<W>, Error> {
        self.binary(W::compiled().compose, f, g)
    }

    /// The value of `f` at `point`.
    pub fn evaluate(&self, f: &[W], point: W) -> W {
        let modulus = self.modulus();
        let horner = |value, &c| modulus.add(modulus.mul(value, point), modulus.reduce(c));
        f.iter().rev().fold(W::ZERO, horner)
    }

    /// The values of `f` at `points`. A [`ProductTree`](crate::ProductTree) is faster for many
    /// polynomials at the same points.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// let values = ring.evaluate_many(&[1, 0, 1], &[1, 2, 3])?;
    /// assert_eq!(values, [2, 5, 10]);
    /// assert_eq!(ring.interpolate(&[1, 2, 3], &values)?, [1, 0, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the operands are too large.
    pub fn evaluate_many(&self, f: &[W], points: &[W]) -> Result<Vec<W>, Error> {
        self.binary(W::compiled().evaluate, f, points)
    }

    /// The polynomial of least degree that takes `values` at `points`.
    ///
    /// # Errors
    /// [`Error::WrongLength`], [`Error::RepeatedPoint`] or [`Error::DifferenceNotInvertible`].
    pub fn interpolate(&self, points: &[W], values: &[W]) -> Result<Vec<W>, Error> {
        check_len("the slice of values", values.len(), points.len())?;
        let compiled = W::compiled();
        let interpolate = |context: &mut Context<W>, points: &[W], values: &[W]| {
            let tree = (compiled.tree_from_points)(context, points)?;
            let weights = (compiled.weights)(&tree, context)?;
            (compiled.interpolate)(&tree, context, &weights, values)
        };
        self.binary(interpolate, points, values)
    }

    fn binary<T>(
        &self,
        algorithm: impl FnOnce(&mut Context<W>, &[W], &[W]) -> Result<T, Error>,
        a: &[W],
        b: &[W],
    ) -> Result<T, Error> {
        let (a, b) = (self.reduced(a)?, self.reduced(b)?);
        self.run(|context| algorithm(context, &a, &b))
    }

    fn termwise(&self, a: &[W], b: &[W], assign: impl Fn(&mut [W], &[W])) -> Result<Vec<W>, Error> {
        let mut result = copied(&self.reduced(a)?)?;
        grow(&mut result, b.len())?;
        assign(&mut result, &self.reduced(b)?);
        trim(&mut result);
        Ok(result)
    }
}
