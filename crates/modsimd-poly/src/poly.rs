//! An owned polynomial with operators.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use crate::base::Base;
use crate::coefficient::Coefficient;
use crate::error::Error;
use crate::ring::Ring;
use crate::trim::fit;
use modsimd_simd::internal::allocate::grow;

/// A polynomial that knows its ring, and so has operators. Its coefficients are reduced and the
/// leading one is not zero.
///
/// An operator uses the ring of its left operand.
///
/// ```
/// use modsimd_poly::{Poly, Ring};
///
/// let ring = Ring::new(7_u32)?;
/// let (a, b) = (Poly::new(&ring, [1, 1]), Poly::new(&ring, [3, 0, 1]));
/// let c = &a * &b + &a;
/// assert_eq!(c.to_string(), "x^3 + x^2 + 4*x + 4");
/// assert_eq!(c % b, a);
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
///
/// # Panics
/// An operator panics if the moduli differ, and where the ring's method would return an error.
#[derive(Clone)]
pub struct Poly<W: Coefficient> {
    ring: Ring<W>,
    coefficients: Vec<W>,
}

impl<W: Coefficient> Poly<W> {
    /// The polynomial with these coefficients, lowest degree first. They may be unreduced.
    pub fn new(ring: &Ring<W>, coefficients: impl Into<Vec<W>>) -> Self {
        let (mut coefficients, modulus) = (coefficients.into(), ring.modulus());
        for coefficient in &mut coefficients {
            *coefficient = modulus.reduce(*coefficient);
        }
        Self::from_reduced(ring, coefficients)
    }

    fn from_reduced(ring: &Ring<W>, mut coefficients: Vec<W>) -> Self {
        fit(&mut coefficients).ok(); // Without memory for a shorter copy, the longer one serves.
        Self {
            ring: ring.clone(),
            coefficients,
        }
    }

    /// The ring.
    pub fn ring(&self) -> &Ring<W> {
        &self.ring
    }

    /// The coefficients, lowest degree first; none for zero.
    pub fn coefficients(&self) -> &[W] {
        &self.coefficients
    }

    /// Gives up the coefficients.
    pub fn into_coefficients(self) -> Vec<W> {
        self.coefficients
    }

    /// The degree; `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The value at `point`.
    pub fn evaluate(&self, point: W) -> W {
        self.ring.evaluate(&self.coefficients, point)
    }

    /// The quotient and the remainder.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`Ring::div_rem`].
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self), Error> {
        let (quotient, remainder) = self.with(divisor, Ring::div_rem)?;
        Ok((self.sibling(quotient), self.sibling(remainder)))
    }

    /// The monic greatest common divisor.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`Ring::gcd`].
    pub fn gcd(&self, other: &Self) -> Result<Self, Error> {
        Ok(self.sibling(self.with(other, Ring::gcd)?))
    }

    /// `(g, s, t)`, where `g = s·self + t·other` is the [`gcd`](Self::gcd).
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`Ring::extended_gcd`].
    pub fn extended_gcd(&self, other: &Self) -> Result<(Self, Self, Self), Error> {
        let (g, s, t) = self.with(other, Ring::extended_gcd)?;
        Ok((self.sibling(g), self.sibling(s), self.sibling(t)))
    }

    /// The resultant.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`Ring::resultant`].
    pub fn resultant(&self, other: &Self) -> Result<W, Error> {
        self.with(other, Ring::resultant)
    }

    /// The formal derivative.
    ///
    /// ```
    /// use modsimd_poly::{Poly, Ring};
    ///
    /// let f = Poly::new(&Ring::new(3_u32)?, [1, 1, 1, 1]);
    /// assert_eq!(f.derivative()?.to_string(), "2*x + 1");
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Ring::derivative`].
    pub fn derivative(&self) -> Result<Self, Error> {
        Ok(self.sibling(self.ring.derivative(&self.coefficients)?))
    }

    /// The integral with constant term 0.
    ///
    /// # Errors
    /// As for [`Ring::integral`].
    pub fn integral(&self) -> Result<Self, Error> {
        Ok(self.sibling(self.ring.integral(&self.coefficients)?))
    }

    /// `self(x + shift)`.
    ///
    /// # Errors
    /// As for [`Ring::taylor_shift`].
    pub fn taylor_shift(&self, shift: W) -> Result<Self, Error> {
        Ok(self.sibling(self.ring.taylor_shift(&self.coefficients, shift)?))
    }

    /// `self(inner)`.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`], and as for [`Ring::compose`].
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        Ok(self.sibling(self.with(inner, Ring::compose)?))
    }

    fn with<T>(
        &self,
        other: &Self,
        operation: impl FnOnce(&Ring<W>, &[W], &[W]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.check_modulus(other)?;
        operation(&self.ring, &self.coefficients, &other.coefficients)
    }

    fn check_modulus(&self, other: &Self) -> Result<(), Error> {
        if self.ring.modulus() != other.ring.modulus() {
            return Err(Error::ModulusMismatch);
        }
        Ok(())
    }

    /// Adds or subtracts in place, in a time that depends on the length of `other` alone.
    fn update(&mut self, other: &Self, assign: fn(&Base<W>, &mut [W], &[W])) -> Result<(), Error> {
        self.check_modulus(other)?;
        grow(&mut self.coefficients, other.coefficients.len())?;
        assign(
            self.ring.base(),
            &mut self.coefficients,
            &other.coefficients,
        );
        fit(&mut self.coefficients).ok(); // As in `from_reduced`.
        Ok(())
    }

    fn replace(
        &mut self,
        other: &Self,
        operation: impl FnOnce(&Ring<W>, &[W], &[W]) -> Result<Vec<W>, Error>,
    ) -> Result<(), Error> {
        *self = self.sibling(self.with(other, operation)?);
        Ok(())
    }

    fn sibling(&self, coefficients: Vec<W>) -> Self {
        Self::from_reduced(&self.ring, coefficients)
    }
}

#[track_caller]
fn or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// An operator on a borrowed left operand calls `$new`. One that owns it calls `$in_place`.
macro_rules! operators {
    ($($Op:ident::$op:ident, $Assign:ident::$assign:ident => $new:expr, $in_place:ident($how:expr);)*) => {$(
        operators!(@for &Poly<W>, $Op::$op, $Assign::$assign, $new, $in_place($how));
        operators!(@for Poly<W>, $Op::$op, $Assign::$assign, $new, $in_place($how));
    )*};
    (@for $right:ty, $Op:ident::$op:ident, $Assign:ident::$assign:ident, $new:expr, $in_place:ident($how:expr)) => {
        impl<W: Coefficient> $Op<$right> for &Poly<W> {
            type Output = Poly<W>;

            #[track_caller]
            fn $op(self, other: $right) -> Poly<W> {
                self.sibling(or_panic(self.with(&other, $new)))
            }
        }

        impl<W: Coefficient> $Op<$right> for Poly<W> {
            type Output = Poly<W>;

            #[track_caller]
            fn $op(mut self, other: $right) -> Poly<W> {
                self.$assign(other);
                self
            }
        }

        impl<W: Coefficient> $Assign<$right> for Poly<W> {
            #[track_caller]
            fn $assign(&mut self, other: $right) {
                or_panic(self.$in_place(&other, $how));
            }
        }
    };
}

operators! {
    Add::add, AddAssign::add_assign => Ring::add, update(Base::add_assign);
    Sub::sub, SubAssign::sub_assign => Ring::sub, update(Base::sub_assign);
    Mul::mul, MulAssign::mul_assign => Ring::mul, replace(Ring::mul);
    Div::div, DivAssign::div_assign => quotient, replace(quotient);
    Rem::rem, RemAssign::rem_assign => remainder, replace(remainder);
}

fn quotient<W: Coefficient>(ring: &Ring<W>, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
    ring.run(|context| (W::compiled().quotient)(context, a, b))
}

fn remainder<W: Coefficient>(ring: &Ring<W>, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
    Ok(ring.div_rem(a, b)?.1)
}

impl<W: Coefficient> Neg for &Poly<W> {
    type Output = Poly<W>;

    fn neg(self) -> Poly<W> {
        self.sibling(or_panic(self.ring.neg(&self.coefficients)))
    }
}

impl<W: Coefficient> Neg for Poly<W> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl<W: Coefficient> AsRef<[W]> for Poly<W> {
    fn as_ref(&self) -> &[W] {
        &self.coefficients
    }
}

/// Compares the modulus and the coefficients.
impl<W: Coefficient> PartialEq for Poly<W> {
    fn eq(&self, other: &Self) -> bool {
        self.ring.modulus() == other.ring.modulus() && self.coefficients == other.coefficients
    }
}

impl<W: Coefficient> Eq for Poly<W> {}

impl<W: Coefficient> Hash for Poly<W> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.ring.modulus(), &self.coefficients).hash(state);
    }
}

/// Writes the highest degree first, as in `3*x^2 + x + 5`.
impl<W: Coefficient> fmt::Display for Poly<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return f.write_str("0");
        }
        let mut separator = "";
        for (degree, &coefficient) in self.coefficients.iter().enumerate().rev() {
            match degree {
                _ if coefficient == W::ZERO => continue,
                0 => write!(f, "{separator}{coefficient}")?,
                _ if coefficient == W::ONE => write!(f, "{separator}x")?,
                _ => write!(f, "{separator}{coefficient}*x")?,
            }
            if degree > 1 {
                write!(f, "^{degree}")?;
            }
            separator = " + ";
        }
        Ok(())
    }
}

impl<W: Coefficient> fmt::Debug for Poly<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Poly({self} mod {})", self.ring.modulus())
    }
}
