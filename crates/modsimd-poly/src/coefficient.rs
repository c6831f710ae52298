//! The words that hold coefficients, each with its algorithms compiled in this crate.

use std::borrow::Cow;

use modsimd_simd::IntLane;

use crate::base::Base;
use crate::context::Context;
use crate::error::Error;
use crate::factor::{self, Factors, OverField};
use crate::matrix::{self, Matrix};
use crate::mul::auto::Auto;
use crate::mul::multiplier::Multiplier;
use crate::mul::prepared::{self, Prepared};
use crate::quotient::{self, divisor::Divisor};
use crate::task::Task;
use crate::tree::points::PointTree;
use crate::tree::subproducts::Tree;
use crate::tree::{chinese, points};
use crate::{calculus, composition, division, gcd, series};

/// `u8`, `u16`, `u32` or `u64`. The trait is sealed.
pub trait Coefficient: IntLane + Sealed {}

pub trait Sealed: IntLane {
    #[doc(hidden)]
    fn compiled() -> &'static Compiled<Self>;
}

type Fallible<T> = Result<T, Error>;
type Series<W> = fn(&mut Context<W>, &[W], usize) -> Fallible<Vec<W>>;
type BinarySeries<W> = fn(&mut Context<W>, &[W], &[W], usize) -> Fallible<Vec<W>>;
type Binary<W, T> = fn(&mut Context<W>, &[W], &[W]) -> Fallible<T>;
type UnaryMod<W> = fn(&mut Task<W>, &Divisor<W>, &[W]) -> Fallible<Vec<W>>;
type BinaryMod<W, T> = fn(&mut Task<W>, &Divisor<W>, &[W], &[T]) -> Fallible<Vec<W>>;

/// A generic function is compiled in the crate that names its word. These tables name them all
/// here, so the generic methods of a ring cost their callers next to nothing to build.
#[allow(clippy::type_complexity, missing_debug_implementations)]
pub struct Compiled<W: IntLane> {
    pub(crate) auto: &'static dyn Multiplier<W>,
    pub(crate) reduced: for<'a> fn(&Base<W>, &'a [W]) -> Fallible<Cow<'a, [W]>>,
    pub(crate) mul_prepared: fn(&mut Context<W>, &mut [W], &[W], &Prepared<W>) -> Fallible<()>,
    pub(crate) mul_matrices:
        fn(&mut Context<W>, &mut Matrix<W>, &Matrix<W>, &Matrix<W>) -> Fallible<()>,
    pub(crate) derivative: fn(&Base<W>, &[W]) -> Fallible<Vec<W>>,
    pub(crate) inv_series: Series<W>,
    pub(crate) log_series: Series<W>,
    pub(crate) exp_series: Series<W>,
    pub(crate) sqrt_series: Series<W>,
    pub(crate) div_series: BinarySeries<W>,
    pub(crate) compose_series: BinarySeries<W>,
    pub(crate) pow_series: fn(&mut Context<W>, &[W], u128, usize) -> Fallible<Vec<W>>,
    pub(crate) integral: fn(&Base<W>, &[W]) -> Fallible<Vec<W>>,
    pub(crate) shortest_recurrence: fn(&mut Context<W>, &[W]) -> Fallible<Vec<W>>,
    pub(crate) recurrence_term: fn(&mut Context<W>, &[W], &[W], &[u64]) -> Fallible<W>,
    pub(crate) subresultants: Binary<W, Vec<Vec<W>>>,
    pub(crate) principal_subresultants: Binary<W, Vec<W>>,
    pub(crate) div_rem: Binary<W, [Vec<W>; 2]>,
    pub(crate) quotient: Binary<W, Vec<W>>,
    pub(crate) gcd: Binary<W, Vec<W>>,
    pub(crate) extended_gcd: Binary<W, [Vec<W>; 3]>,
    pub(crate) resultant: Binary<W, W>,
    pub(crate) compose: Binary<W, Vec<W>>,
    pub(crate) evaluate: Binary<W, Vec<W>>,
    pub(crate) interpolate_once: Binary<W, Vec<W>>,
    pub(crate) monic: fn(&Task<W>, &[W]) -> Fallible<Vec<W>>,
    pub(crate) divisor: fn(&mut Task<W>, &[W]) -> Fallible<Divisor<W>>,
    pub(crate) residue: UnaryMod<W>,
    pub(crate) mul_mod: BinaryMod<W, W>,
    pub(crate) pow_mod: BinaryMod<W, u64>,
    pub(crate) inv_mod: UnaryMod<W>,
    pub(crate) compose_mod: BinaryMod<W, W>,
    pub(crate) roots: OverField<W, Vec<(W, usize)>>,
    pub(crate) factor: OverField<W, Factors<W>>,
    pub(crate) factor_square_free: OverField<W, Factors<W>>,
    pub(crate) is_irreducible: OverField<W, bool>,
    pub(crate) tree_from_points: fn(&mut Context<W>, &[W]) -> Fallible<PointTree<W>>,
    pub(crate) tree_from_moduli: fn(&mut Context<W>, &[&[W]]) -> Fallible<Tree<W>>,
    pub(crate) remainders: fn(&Tree<W>, &mut Context<W>, &[W]) -> Fallible<Vec<W>>,
    pub(crate) combine: fn(&Tree<W>, &mut Context<W>, &[W], &[&[W]]) -> Fallible<Vec<W>>,
    pub(crate) inverses: fn(&Tree<W>, &mut Context<W>) -> Fallible<Vec<W>>,
    pub(crate) values: fn(&PointTree<W>, &mut Context<W>, &[W]) -> Fallible<Vec<W>>,
    pub(crate) weights: fn(&PointTree<W>, &mut Context<W>) -> Fallible<Vec<W>>,
    pub(crate) interpolate: fn(&PointTree<W>, &mut Context<W>, &[W], &[W]) -> Fallible<Vec<W>>,
}

impl<W: IntLane> Compiled<W> {
    const TABLE: Self = Self {
        auto: &Auto,
        reduced: Base::reduced,
        mul_prepared: prepared::mul,
        mul_matrices: matrix::product::mul,
        derivative: calculus::derivative,
        inv_series: series::inv,
        log_series: series::exponential::log,
        exp_series: series::exponential::exp,
        sqrt_series: series::root::sqrt,
        div_series: series::quotient::div,
        compose_series: series::composition::compose,
        pow_series: series::power::pow,
        integral: calculus::integral::integral,
        shortest_recurrence: crate::recurrence::shortest::shortest,
        recurrence_term: crate::recurrence::term::term,
        subresultants: gcd::subresultants::all,
        principal_subresultants: gcd::subresultants::principal,
        div_rem: division::div_rem,
        quotient: division::quotient,
        gcd: gcd::gcd,
        extended_gcd: gcd::extended_gcd,
        resultant: gcd::resultant,
        compose: composition::compose,
        evaluate: points::evaluate,
        interpolate_once: points::interpolate,
        tree_from_points: PointTree::kept,
        monic: |task, f| task.monic(f),
        divisor: Divisor::new,
        residue: quotient::residue,
        mul_mod: quotient::mul,
        pow_mod: quotient::pow,
        inv_mod: quotient::inv,
        compose_mod: quotient::compose,
        roots: factor::roots,
        factor: factor::factor,
        factor_square_free: factor::factor_square_free,
        is_irreducible: factor::irreducible::is_irreducible,
        tree_from_moduli: Tree::from_moduli,
        remainders: Tree::remainders,
        combine: chinese::combine,
        inverses: chinese::inverses,
        values: PointTree::evaluate,
        weights: PointTree::weights,
        interpolate: PointTree::interpolate,
    };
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
