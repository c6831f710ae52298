//! The arithmetic operators of [`Poly`].

use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use crate::api::compiled::Coefficient;
use crate::api::poly::Poly;
use crate::api::ring::Ring;
use crate::error::Error;
use crate::words::base::BaseRing;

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
    Add::add, AddAssign::add_assign => Ring::add, update(BaseRing::add_assign);
    Sub::sub, SubAssign::sub_assign => Ring::sub, update(BaseRing::sub_assign);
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
        self.sibling(or_panic(self.ring().neg(self.coefficients())))
    }
}

impl<W: Coefficient> Neg for Poly<W> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl<W: Coefficient> Poly<W> {
    fn replace(
        &mut self,
        other: &Self,
        operation: impl FnOnce(&Ring<W>, &[W], &[W]) -> Result<Vec<W>, Error>,
    ) -> Result<(), Error> {
        *self = self.sibling(self.with(other, operation)?);
        Ok(())
    }
}
