//! Roots and factors, modulo a prime.

use crate::api::compiled::{Coefficient, Unary};
use crate::api::ring::Ring;
use crate::error::Error;
use crate::trim::trimmed;

/// Roots and factors. The modulus must be prime, and every prime works. Results depend on no random
/// choice. Each method can also fail as the products do.
#[allow(clippy::type_complexity)]
impl<W: Coefficient> Ring<W> {
    /// Each root of `f` with its multiplicity, in ascending order.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(7_u32)?;
    /// // x^2 · (x - 3) · (x^2 + 1)
    /// assert_eq!(ring.roots(&[0, 0, 4, 1, 4, 1])?, [(0, 2), (3, 1)]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`] or [`Error::ZeroPolynomial`].
    #[doc(alias("nmod_poly_roots", "FindRoots", "ground_roots"))]
    pub fn roots(&self, f: &[W]) -> Result<Vec<(W, usize)>, Error> {
        Ok(self.over_field(W::compiled().roots, f)?.1)
    }

    /// The leading coefficient of `f`, and its monic irreducible factors with their multiplicities.
    ///
    /// Factors come by degree, and then in the order of their slices, which compare the constant
    /// terms first. A constant has none. The method is Kaltofen and Shoup's distinct-degree
    /// factorisation, then Cantor and Zassenhaus's equal-degree splitting.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(7_u32)?;
    /// let (lead, factors) = ring.factor(&[3, 6, 6, 6, 3])?;
    /// assert_eq!((lead, factors), (3, vec![(vec![1, 1], 2), (vec![1, 0, 1], 1)]));
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`] or [`Error::ZeroPolynomial`].
    #[doc(alias(
        "nmod_poly_factor",
        "CanZass",
        "gf_factor",
        "factor_list",
        "cantor_zassenhaus",
        "kaltofen_shoup"
    ))]
    pub fn factor(&self, f: &[W]) -> Result<(W, Vec<(Vec<W>, usize)>), Error> {
        self.over_field(W::compiled().factor, f)
    }

    /// The square-free factorisation, by Yun's algorithm: the leading coefficient of `f`, and for each
    /// multiplicity that occurs, in ascending order, the product of the monic irreducible factors that have it.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(2_u8)?;
    /// let (_, parts) = ring.factor_square_free(&[0, 1, 0, 1])?;
    /// assert_eq!(parts, [(vec![0, 1], 1), (vec![1, 1], 2)]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`] or [`Error::ZeroPolynomial`].
    #[doc(alias(
        "nmod_poly_factor_squarefree",
        "SquareFreeDecomp",
        "sqf_list",
        "gf_sqf_list"
    ))]
    pub fn factor_square_free(&self, f: &[W]) -> Result<(W, Vec<(Vec<W>, usize)>), Error> {
        self.over_field(W::compiled().factor_square_free, f)
    }

    /// Whether `f` is irreducible, by Ben-Or's and Rabin's tests. A constant is not. This is much
    /// faster than factoring.
    ///
    /// ```
    /// assert!(modsimd_poly::Ring::new(7_u32)?.is_irreducible(&[1, 0, 1])?);
    /// assert!(!modsimd_poly::Ring::new(5_u32)?.is_irreducible(&[1, 0, 1])?);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`] or [`Error::ZeroPolynomial`].
    #[doc(alias(
        "nmod_poly_is_irreducible",
        "IterIrredTest",
        "DetIrredTest",
        "gf_irreducible_p"
    ))]
    pub fn is_irreducible(&self, f: &[W]) -> Result<bool, Error> {
        Ok(self.over_field(W::compiled().is_irreducible, f)?.1)
    }

    /// The leading coefficient of `f`, and what `algorithm` makes of `f` divided by it.
    fn over_field<T>(&self, algorithm: Unary<W, T>, f: &[W]) -> Result<(W, T), Error> {
        self.base().check_prime()?;
        let f = self.reduced(f)?;
        let f = trimmed(&f);
        let &lead = f.last().ok_or(Error::ZeroPolynomial)?;
        self.run(|context| {
            let monic = (W::compiled().monic)(context, f)?;
            Ok((lead, algorithm(context, &monic)?))
        })
    }
}
