//! The words that hold coefficients, each with its algorithms compiled in this crate.

use std::borrow::Cow;

use modsimd_simd::IntLane;

use crate::algorithms::factor::square_free::Factors;
use crate::algorithms::factor::{self, irreducible};
use crate::algorithms::gcd::{self, subresultants};
use crate::algorithms::quotient::{self, divisor::PolyDivisor};
use crate::algorithms::recurrence::{berlekamp_massey, bostan_mori};
use crate::algorithms::tree::crt;
use crate::algorithms::tree::multipoint::{self, PointTree};
use crate::algorithms::tree::subproducts::SubproductTree;
use crate::algorithms::{calculus, composition, division, series};
use crate::error::Error;
use crate::words::base::BaseRing;
use crate::words::context::Context;
use crate::words::matrix;
use crate::words::mul::auto::Auto;
use crate::words::mul::multiplier::Multiplier;
use crate::words::mul::prepared::{self, Prepared};

/// `u8`, `u16`, `u32` or `u64`. The trait is sealed.
pub trait Coefficient: IntLane + Sealed {}

pub trait Sealed: IntLane {
    #[doc(hidden)]
    fn compiled() -> &'static Compiled<Self>;
}

type Fallible<T> = Result<T, Error>;
pub(super) type Unary<W, T> = fn(&mut Context<W>, &[W]) -> Fallible<T>;

/// Declares the table and fills it. Each line is `name(arguments) -> result = algorithm`, and
/// `algorithm` takes the context before those arguments.
macro_rules! table {
    ($($name:ident($($argument:ident: $type:ty),*) -> $output:ty = $algorithm:expr;)*) => {
        /// A generic function is compiled in the crate that names its word. These tables name them all
        /// here, so the generic methods of a ring cost their callers next to nothing to build.
        #[allow(clippy::type_complexity, missing_debug_implementations)]
        pub struct Compiled<W: IntLane> {
            pub(super) auto: &'static dyn Multiplier<W>,
            pub(super) reduced: for<'a> fn(&BaseRing<W>, &'a [W]) -> Fallible<Cow<'a, [W]>>,
            $(pub(super) $name: fn(&mut Context<W>, $($type),*) -> Fallible<$output>,)*
        }

        impl<W: IntLane> Compiled<W> {
            const TABLE: Self = Self {
                auto: &Auto,
                reduced: BaseRing::reduced,
                $($name: |context, $($argument),*| $algorithm(context, $($argument),*),)*
            };
        }
    };
}

table! {
    try_mul_prepared(out: &mut [W], a: &[W], b: &Prepared<W>) -> bool = prepared::try_mul;
    mul_matrices(
        multiplier: &dyn Multiplier<W>, out: &mut Vec<Vec<W>>, shape: [usize; 3], operands: [&[Vec<W>]; 2]
    ) -> () = matrix::mul;

    derivative(f: &[W]) -> Vec<W> = calculus::derivative;
    integral(f: &[W]) -> Vec<W> = calculus::integral;
    compose(f: &[W], g: &[W]) -> Vec<W> = composition::compose;

    inv_series(a: &[W], len: usize) -> Vec<W> = series::quotient::inv;
    div_series(a: &[W], b: &[W], len: usize) -> Vec<W> = series::quotient::div;
    log_series(a: &[W], len: usize) -> Vec<W> = series::exponential::log;
    exp_series(a: &[W], len: usize) -> Vec<W> = series::exponential::exp;
    sqrt_series(a: &[W], len: usize) -> Vec<W> = series::sqrt::sqrt;
    pow_series(a: &[W], exponent: u128, len: usize) -> Vec<W> = series::power::pow;
    compose_series(f: &[W], g: &[W], len: usize) -> Vec<W> = series::composition::compose;

    shortest_recurrence(sequence: &[W]) -> Vec<W> = berlekamp_massey::minimal_polynomial;
    recurrence_term(f: &[W], initial: &[W], index: &[u64]) -> W = bostan_mori::nth_term;

    div_rem(a: &[W], b: &[W]) -> [Vec<W>; 2] = division::div_rem;
    quotient(a: &[W], b: &[W]) -> Vec<W> = division::quotient;
    monic(f: &[W]) -> Vec<W> = division::make_monic;
    gcd(a: &[W], b: &[W]) -> Vec<W> = gcd::gcd;
    extended_gcd(a: &[W], b: &[W]) -> [Vec<W>; 3] = gcd::extended_gcd;
    resultant(a: &[W], b: &[W]) -> W = gcd::resultant;
    subresultants(a: &[W], b: &[W]) -> Vec<Vec<W>> = subresultants::all;
    principal_subresultants(a: &[W], b: &[W]) -> Vec<W> = subresultants::principal;

    divisor(f: &[W]) -> PolyDivisor<W> = PolyDivisor::new;
    residue(f: &PolyDivisor<W>, a: &[W]) -> Vec<W> = quotient::residue;
    mul_mod(f: &PolyDivisor<W>, a: &[W], b: &[W]) -> Vec<W> = quotient::mul;
    pow_mod(f: &PolyDivisor<W>, a: &[W], exponent: &[u64]) -> Vec<W> = quotient::pow;
    inv_mod(f: &PolyDivisor<W>, a: &[W]) -> Vec<W> = quotient::inv;
    compose_mod(f: &PolyDivisor<W>, a: &[W], b: &[W]) -> Vec<W> = quotient::compose;

    roots(f: &[W]) -> Vec<(W, usize)> = factor::roots;
    factor(f: &[W]) -> Factors<W> = factor::factor;
    factor_square_free(f: &[W]) -> Factors<W> = factor::factor_square_free;
    is_irreducible(f: &[W]) -> bool = irreducible::is_irreducible;

    evaluate(f: &[W], points: &[W]) -> Vec<W> = multipoint::evaluate;
    interpolate_once(points: &[W], values: &[W]) -> Vec<W> = multipoint::interpolate;
    tree_from_points(points: &[W]) -> PointTree<W> = PointTree::reusable;
    tree_from_moduli(moduli: &[&[W]]) -> SubproductTree<W> = SubproductTree::from_moduli;
    values(tree: &PointTree<W>, f: &[W]) -> Vec<W> = |c, tree, f| PointTree::evaluate(tree, c, f);
    weights(tree: &PointTree<W>) -> Vec<W> = |c, tree| PointTree::weights(tree, c);
    interpolate(tree: &PointTree<W>, weights: &[W], values: &[W]) -> Vec<W> =
        |c, tree, weights, values| PointTree::interpolate(tree, c, weights, values);
    remainders(tree: &SubproductTree<W>, f: &[W]) -> Vec<W> =
        |c, tree, f| SubproductTree::remainders(tree, c, f);
    cofactor_inverses(tree: &SubproductTree<W>) -> Vec<W> = crt::cofactor_inverses;
    combine(tree: &SubproductTree<W>, inverses: &[W], remainders: &[&[W]]) -> Vec<W> = crt::combine;
}

macro_rules! coefficients {
    ($($word:ty),*) => {$(
        impl Coefficient for $word {}

        impl Sealed for $word {
            #[inline]
            fn compiled() -> &'static Compiled<Self> {
                static TABLE: Compiled<$word> = Compiled::TABLE;
                &TABLE
            }
        }
    )*};
}

coefficients!(u8, u16, u32, u64);
