//! Roots and factors, modulo a prime.
//!
//! Factoring has three stages, which part the factors by their multiplicities, then by their
//! degrees, and then from each other. Only the last draws random numbers.

mod distinct_degree;
mod equal_degree;
mod frobenius;
pub(crate) mod irreducible;
mod square_free;

use std::cmp::Ordering;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::collected;

use crate::coefficient::Coefficient;
use crate::error::Error;
use crate::poly::Poly;
use crate::quotient::divisor::Divisor;
use crate::ring::Ring;
use crate::task::{NEVER, Stop, Task, push};
use crate::trim::trimmed;

/// Monic polynomials, each with its multiplicity.
pub(crate) type Factors<W> = Vec<(Vec<W>, usize)>;

/// An algorithm on a monic polynomial, given the prime.
pub(crate) type OverField<W, T> = fn(&mut Task<W>, u64, &[W]) -> Result<T, Error>;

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
    pub fn roots(&self, f: &[W]) -> Result<Vec<(W, usize)>, Error> {
        self.roots_until(f, NEVER)
    }

    /// The leading coefficient of `f`, and its monic irreducible factors with their multiplicities.
    ///
    /// Factors come by degree, and then in the order of their slices, which compare the constant
    /// terms first. A constant has none.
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
    pub fn factor(&self, f: &[W]) -> Result<(W, Vec<(Vec<W>, usize)>), Error> {
        self.factor_until(f, NEVER)
    }

    /// The leading coefficient of `f`, and for each multiplicity that occurs, in ascending order,
    /// the product of the monic irreducible factors that have it. This costs a few gcds.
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
    pub fn factor_square_free(&self, f: &[W]) -> Result<(W, Vec<(Vec<W>, usize)>), Error> {
        self.over_field(W::compiled().factor_square_free, f, NEVER)
    }

    /// Whether `f` has a positive degree and is no product of polynomials of lower degrees. This is
    /// much faster than factoring.
    ///
    /// ```
    /// assert!(modsimd_poly::Ring::new(7_u32)?.is_irreducible(&[1, 0, 1])?);
    /// assert!(!modsimd_poly::Ring::new(5_u32)?.is_irreducible(&[1, 0, 1])?);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`] or [`Error::ZeroPolynomial`].
    pub fn is_irreducible(&self, f: &[W]) -> Result<bool, Error> {
        self.is_irreducible_until(f, NEVER)
    }

    /// [`factor`](Self::factor), for a binding whose user may press Ctrl-C.
    ///
    /// `should_stop` is called on the caller's thread, before each modular product and each gcd.
    /// That can be millions of times a second, so it should be cheap. Once it returns `true`, the
    /// call ends.
    ///
    /// # Errors
    /// Also [`Error::Stopped`].
    #[doc(hidden)]
    pub fn factor_until(&self, f: &[W], should_stop: Stop) -> Result<(W, Factors<W>), Error> {
        self.over_field(W::compiled().factor, f, should_stop)
    }

    /// [`roots`](Self::roots), which can be stopped as [`factor_until`](Self::factor_until) can.
    ///
    /// # Errors
    /// Also [`Error::Stopped`].
    #[doc(hidden)]
    pub fn roots_until(&self, f: &[W], should_stop: Stop) -> Result<Vec<(W, usize)>, Error> {
        Ok(self.over_field(W::compiled().roots, f, should_stop)?.1)
    }

    /// The same for [`is_irreducible`](Self::is_irreducible).
    ///
    /// # Errors
    /// Also [`Error::Stopped`].
    #[doc(hidden)]
    pub fn is_irreducible_until(&self, f: &[W], should_stop: Stop) -> Result<bool, Error> {
        Ok(self
            .over_field(W::compiled().is_irreducible, f, should_stop)?
            .1)
    }

    /// The leading coefficient of `f`, and what `algorithm` makes of `f` divided by it.
    fn over_field<T>(
        &self,
        algorithm: OverField<W, T>,
        f: &[W],
        should_stop: Stop,
    ) -> Result<(W, T), Error> {
        let prime = self.base().prime()?;
        let f = self.reduced(f)?;
        let f = trimmed(&f);
        let &lead = f.last().ok_or(Error::ZeroPolynomial)?;
        self.run_until(should_stop, |task| {
            let monic = (W::compiled().monic)(task, f)?;
            Ok((lead, algorithm(task, prime, &monic)?))
        })
    }
}

#[allow(clippy::type_complexity)]
impl<W: Coefficient> Poly<W> {
    /// Each root with its multiplicity, in ascending order.
    ///
    /// # Errors
    /// As for [`Ring::roots`].
    pub fn roots(&self) -> Result<Vec<(W, usize)>, Error> {
        self.ring().roots(self.coefficients())
    }

    /// The leading coefficient, and the monic irreducible factors with their multiplicities.
    ///
    /// ```
    /// use modsimd_poly::{Poly, Ring};
    ///
    /// let (_, factors) = Poly::new(&Ring::new(2_u8)?, [1, 0, 0, 1]).factor()?;
    /// assert_eq!(factors[1].0.to_string(), "x^2 + x + 1");
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Ring::factor`].
    pub fn factor(&self) -> Result<(W, Vec<(Self, usize)>), Error> {
        self.owned_factors(self.ring().factor(self.coefficients())?)
    }

    /// The leading coefficient, and the product of the monic factors of each multiplicity.
    ///
    /// # Errors
    /// As for [`Ring::factor_square_free`].
    pub fn factor_square_free(&self) -> Result<(W, Vec<(Self, usize)>), Error> {
        self.owned_factors(self.ring().factor_square_free(self.coefficients())?)
    }

    /// Whether the degree is positive, and this is no product of polynomials of lower degrees.
    ///
    /// # Errors
    /// As for [`Ring::is_irreducible`].
    pub fn is_irreducible(&self) -> Result<bool, Error> {
        self.ring().is_irreducible(self.coefficients())
    }

    fn owned_factors(
        &self,
        (lead, factors): (W, Factors<W>),
    ) -> Result<(W, Vec<(Self, usize)>), Error> {
        let owned = |(factor, multiplicity)| (Self::new(self.ring(), factor), multiplicity);
        Ok((lead, collected(factors.into_iter().map(owned))?))
    }
}

pub(crate) fn factor_square_free<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    f: &[W],
) -> Result<Factors<W>, Error> {
    let mut parts = square_free::split(task, prime, f)?;
    sort(&mut parts, &|a, b| a.1.cmp(&b.1));
    Ok(parts)
}

pub(crate) fn roots<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    f: &[W],
) -> Result<Vec<(W, usize)>, Error> {
    let modulus = task.context.modulus();
    let root = |(line, _): &(Vec<W>, usize)| modulus.neg(line[0]);
    let mut lines = irreducible_factors(task, prime, f, Wanted::Linear)?;
    sort(&mut lines, &|a, b| root(a).cmp(&root(b)));
    Ok(collected(lines.iter().map(|line| (root(line), line.1)))?)
}

pub(crate) fn factor<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    f: &[W],
) -> Result<Factors<W>, Error> {
    let mut factors = irreducible_factors(task, prime, f, Wanted::All)?;
    sort(&mut factors, &|(a, _), (b, _)| {
        a.len().cmp(&b.len()).then_with(|| a.cmp(b))
    });
    Ok(factors)
}

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Linear,
    All,
}

/// The three stages. The factors come in no order.
fn irreducible_factors<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    f: &[W],
    wanted: Wanted,
) -> Result<Factors<W>, Error> {
    let mut factors = Vec::new();
    for (mut part, multiplicity) in square_free::split(task, prime, f)? {
        let mut found = |factor| push(&mut factors, (factor, multiplicity));
        if part.len() == 2 {
            found(part)?;
            continue;
        }
        let divisor = Divisor::new(task, &part)?;
        let image = frobenius::image_of_x(task, prime, &divisor)?;
        let lines = task.remove_gcd(&mut part, &frobenius::minus_x(task, &image)?)?;
        equal_degree::split(task, prime, lines, 1, &[], &mut found)?;
        if wanted == Wanted::All {
            for (product, degree) in distinct_degree::split(task, prime, part, divisor, &image)? {
                equal_degree::split(task, prime, product, degree, &image, &mut found)?;
            }
        }
    }
    Ok(factors)
}

type Order<'a, T> = &'a dyn Fn(&T, &T) -> Ordering;

/// The order is dynamic, so that one copy of the sort serves all three.
fn sort<W>(factors: &mut Factors<W>, order: Order<(Vec<W>, usize)>) {
    factors.sort_unstable_by(order);
}
