//! Arithmetic on [`ModInt`] through the standard traits, by value and by reference.

use core::borrow::Borrow;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_traits::{Inv, One, Pow, Zero};

use super::{ModInt, ModulusSource};
use crate::error::Error;
use crate::modulus::Modulus;
use crate::word::Word;

#[track_caller]
fn divide<W: Word>(modulus: &Modulus<W>, x: W, y: W) -> W {
    match modulus.inv(y) {
        Ok(inverse) => modulus.mul(x, inverse),
        Err(error) => panic!("division modulo {modulus}: {error}"),
    }
}

macro_rules! operators {
    ($($op:ident $method:ident, $assign:ident $assign_method:ident: $compute:path;)*) => {$(
        impl<M: ModulusSource> $op for ModInt<M> {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $method(self, other: Self) -> Self {
                let value = $compute(&self.shared_modulus(other), self.value, other.value);
                Self { value, ..self }
            }
        }

        impl<M: ModulusSource> $assign for ModInt<M> {
            #[inline]
            #[track_caller]
            fn $assign_method(&mut self, other: Self) {
                *self = $op::$method(*self, other);
            }
        }

        impl<M: ModulusSource> $assign<&Self> for ModInt<M> {
            #[inline]
            #[track_caller]
            fn $assign_method(&mut self, other: &Self) {
                *self = $op::$method(*self, *other);
            }
        }

        by_reference!($op $method: ModInt<M>, &ModInt<M>);
        by_reference!($op $method: &ModInt<M>, ModInt<M>);
        by_reference!($op $method: &ModInt<M>, &ModInt<M>);
    )*};
}

macro_rules! by_reference {
    ($op:ident $method:ident: $left:ty, $right:ty) => {
        impl<M: ModulusSource> $op<$right> for $left {
            type Output = ModInt<M>;

            #[inline]
            #[track_caller]
            fn $method(self, other: $right) -> ModInt<M> {
                <ModInt<M> as $op>::$method(*self.borrow(), *other.borrow())
            }
        }
    };
}

operators! {
    Add add, AddAssign add_assign: Modulus::add;
    Sub sub, SubAssign sub_assign: Modulus::sub;
    Mul mul, MulAssign mul_assign: Modulus::mul;
    Div div, DivAssign div_assign: divide;
}

impl<M: ModulusSource> Neg for ModInt<M> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            value: self.modulus().neg(self.value),
            ..self
        }
    }
}

impl<M: ModulusSource> Neg for &ModInt<M> {
    type Output = ModInt<M>;

    #[inline]
    fn neg(self) -> ModInt<M> {
        -*self
    }
}

impl<M: ModulusSource + Default> Zero for ModInt<M> {
    fn zero() -> Self {
        Self::new(Word::ZERO)
    }

    fn is_zero(&self) -> bool {
        self.value == Word::ZERO
    }
}

impl<M: ModulusSource + Default> One for ModInt<M> {
    fn one() -> Self {
        Self::new(Word::ONE)
    }
}

impl<M: ModulusSource> Inv for ModInt<M> {
    type Output = Result<Self, Error>;

    fn inv(self) -> Self::Output {
        self.inv()
    }
}

impl<M: ModulusSource> Pow<u128> for ModInt<M> {
    type Output = Self;

    fn pow(self, exponent: u128) -> Self {
        self.pow(exponent)
    }
}

macro_rules! folds {
    ($($fold:ident $method:ident: $start:ident, $combine:path;)*) => {$(
        impl<M: ModulusSource + Default> $fold for ModInt<M> {
            fn $method<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self::$start(), $combine)
            }
        }

        impl<W: Word> $fold for ModInt<&Modulus<W>> {
            fn $method<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.reduce($combine).expect(concat!(
                    "an empty ", stringify!($method), " has no modulus; use `fold`"
                ))
            }
        }

        impl<'a, M: ModulusSource + Default> $fold<&'a Self> for ModInt<M> {
            fn $method<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
                terms.copied().$method()
            }
        }

        impl<'a, W: Word> $fold<&'a Self> for ModInt<&Modulus<W>> {
            fn $method<I: Iterator<Item = &'a Self>>(terms: I) -> Self {
                terms.copied().$method()
            }
        }
    )*};
}

folds! {
    Sum sum: zero, Add::add;
    Product product: one, Mul::mul;
}
