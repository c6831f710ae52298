//! Distinct-degree factorisation, by Kaltofen and Shoup's baby steps and giant steps.
//!
//! An irreducible polynomial divides `x^(p^j) - x^(p^i)` if and only if its degree divides `j - i`. So the
//! baby steps `i < l` and the giant steps `j = l, 2l, ...` cover every degree, an interval of `l`
//! at each giant step.

use std::mem;
use std::ops::Range;

use modsimd_simd::internal::allocate::copied;

use crate::algorithms::factor::frobenius::{Frobenius, x};
use crate::algorithms::gcd::remove_gcd;
use crate::algorithms::quotient::divisor::PolyDivisor;
use crate::algorithms::quotient::residue;
use crate::algorithms::terms::{difference, push};
use crate::error::Error;
use crate::ops::{Element, PolyOps};

/// For each degree that occurs, the product of the irreducible factors of that degree, and the degree.
type Products<E> = Vec<(Vec<E>, usize)>;

/// Splits `f`, which is monic and has no root and no repeated factor. `modulus` is a multiple of
/// `f`, prepared for reductions, and `frobenius` is `x^p` modulo it.
pub(super) fn split<E: Element>(
    context: &mut impl PolyOps<E>,
    mut f: Vec<E>,
    modulus: PolyDivisor<E>,
    frobenius: &[E],
) -> Result<Products<E>, Error> {
    let mut products = Vec::new();
    // Once `f` has no factor of up to half its degree, it is irreducible.
    let end = |f: &[E]| (f.len() - 1) / 2 + 1;
    if end(&f) > 2 {
        let mut steps = Steps::new(context, &f, modulus, frobenius)?;
        while steps.next_degree < end(&f) {
            steps.shrink_to(context, &f)?;
            // A gcd costs as much as dozens of products, so several intervals share one.
            let intervals = steps.intervals(context, end(&f))?;
            let mut found = remove_gcd(context, &mut f, &steps.product)?;
            for interval in &intervals {
                if found.len() > 1 {
                    let part = remove_gcd(context, &mut found, &interval.product)?;
                    steps.split_interval(context, interval, part, &mut products)?;
                }
            }
        }
    }
    keep_irreducible(&mut products, f)?;
    Ok(products)
}

/// The state of the search, as residues modulo a multiple of what is left to split.
struct Steps<E: Element> {
    modulus: PolyDivisor<E>,
    /// `x^(p^i)` for each `i < l`.
    babies: Vec<Vec<E>>,
    /// `x^(p^l)`, and the map that it determines, once that is needed.
    stride: Vec<E>,
    map: Option<Frobenius<E>>,
    /// `j`, and `x^(p^j)`.
    giant_index: usize,
    giant: Vec<E>,
    /// The least degree that was not tried.
    next_degree: usize,
    /// The running product of the interval polynomials `∏ (x^(p^j) - x^(p^i))`.
    product: Vec<E>,
}

/// Some degrees that one giant step reaches, and the state after them.
struct Interval<E> {
    degrees: Range<usize>,
    giant_index: usize,
    giant: Vec<E>,
    product: Vec<E>,
}

impl<E: Element> Steps<E> {
    fn new(
        context: &mut impl PolyOps<E>,
        f: &[E],
        mut modulus: PolyDivisor<E>,
        frobenius: &[E],
    ) -> Result<Self, Error> {
        if is_oversized(&modulus, f) {
            modulus = PolyDivisor::new(context, f)?;
        }
        let mut stride = residue(context, &modulus, frobenius)?;
        let count = (f.len() / 2).isqrt().max(2);
        let map = Frobenius::new(context, &modulus, &stride, 1, count - 1)?;
        let mut babies = Vec::new();
        push(&mut babies, copied(&x())?)?;
        // If the steps come back to `x`, every degree lies in the first interval.
        while babies.len() < count && stride != x() {
            let next = map.apply(context, &modulus, &stride)?;
            push(&mut babies, mem::replace(&mut stride, next))?;
        }
        Ok(Self {
            modulus,
            giant_index: babies.len(),
            giant: copied(&stride)?,
            babies,
            stride,
            map: None,
            next_degree: 2,
            product: copied(&[E::ONE])?,
        })
    }

    /// Goes on modulo `f`, if enough factors have gone to pay for the change.
    fn shrink_to(&mut self, context: &mut impl PolyOps<E>, f: &[E]) -> Result<(), Error> {
        if !is_oversized(&self.modulus, f) {
            return Ok(());
        }
        self.map = None;
        self.modulus = PolyDivisor::new(context, f)?;
        let others = [&mut self.stride, &mut self.giant, &mut self.product];
        for residue in self.babies.iter_mut().chain(others) {
            self.modulus.reduce(context, residue)?;
        }
        Ok(())
    }

    /// Tries the degrees of the next few intervals, but none from `end` on.
    fn intervals(
        &mut self,
        context: &mut impl PolyOps<E>,
        end: usize,
    ) -> Result<Vec<Interval<E>>, Error> {
        let enough = end.min(self.next_degree + context.thresholds().degrees_per_gcd);
        let mut intervals = Vec::new();
        let mut next = Vec::new();
        while self.next_degree < enough && !self.product.is_empty() {
            if self.next_degree > self.giant_index {
                self.giant_step(context, end)?;
            }
            let degrees = self.next_degree..end.min(self.giant_index + 1);
            for degree in degrees.clone() {
                let baby = &self.babies[self.giant_index - degree];
                let difference = difference(context, &self.giant, baby)?;
                (self.modulus).mul(context, &mut next, &self.product, &difference)?;
                mem::swap(&mut self.product, &mut next);
            }
            self.next_degree = degrees.end;
            let interval = Interval {
                degrees,
                giant_index: self.giant_index,
                giant: copied(&self.giant)?,
                product: copied(&self.product)?,
            };
            push(&mut intervals, interval)?;
        }
        Ok(intervals)
    }

    fn giant_step(&mut self, context: &mut impl PolyOps<E>, end: usize) -> Result<(), Error> {
        let l = self.babies.len();
        let uses = (end - self.next_degree).div_ceil(l);
        let map = match self.map.take() {
            Some(map) => map,
            None => Frobenius::new(context, &self.modulus, &self.stride, l, uses)?,
        };
        self.giant = map.apply(context, &self.modulus, &self.giant)?;
        self.giant_index += l;
        self.map = Some(map);
        Ok(())
    }

    /// Splits `f`, all of whose factors have their degrees in the interval.
    fn split_interval(
        &self,
        context: &mut impl PolyOps<E>,
        interval: &Interval<E>,
        mut f: Vec<E>,
        products: &mut Products<E>,
    ) -> Result<(), Error> {
        for degree in interval.degrees.clone() {
            if f.len() <= 2 * degree {
                break;
            }
            let baby = &self.babies[interval.giant_index - degree];
            let product = remove_gcd(
                context,
                &mut f,
                &difference(context, &interval.giant, baby)?,
            )?;
            if product.len() > 1 {
                push(products, (product, degree))?;
            }
        }
        keep_irreducible(products, f)
    }
}

/// Whether the degree of `f` is below 7/8 of that of the modulus.
fn is_oversized<E: Element>(modulus: &PolyDivisor<E>, f: &[E]) -> bool {
    f.len() <= modulus.degree() - modulus.degree() / 8
}

/// Adds `f`, which is irreducible or 1, to the list in the first case.
fn keep_irreducible<E>(products: &mut Products<E>, f: Vec<E>) -> Result<(), Error> {
    match f.len() - 1 {
        0 => Ok(()),
        degree => push(products, (f, degree)),
    }
}
