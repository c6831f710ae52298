//! Parts the factors by their degrees, with Kaltofen and Shoup's baby and giant steps.
//!
//! An irreducible polynomial divides `x^(p^j) - x^(p^i)` just if its degree divides `j - i`. So the
//! baby steps `i < l` and the giant steps `j = l, 2l, ...` reach every degree, an interval of `l`
//! at each giant step.

use std::mem;
use std::ops::Range;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::copied;

use crate::error::Error;
use crate::factor::frobenius::{Frobenius, x};
use crate::quotient::divisor::Divisor;
use crate::quotient::residue;
use crate::task::{Task, push};

/// Products of irreducible factors, each with the degree that all its factors have.
type Products<W> = Vec<(Vec<W>, usize)>;

/// Splits `f`, which is monic and has no root and no repeated factor. `divisor` is a multiple of
/// it, and `image` is `x^p` modulo that.
pub(super) fn split<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    mut f: Vec<W>,
    divisor: Divisor<W>,
    image: &[W],
) -> Result<Products<W>, Error> {
    let mut products = Vec::new();
    // Once `f` has no factor of up to half its degree, it is irreducible.
    let end = |f: &[W]| (f.len() - 1) / 2 + 1;
    if end(&f) > 2 {
        let mut steps = Steps::new(task, prime, &f, divisor, image)?;
        while steps.next_degree < end(&f) {
            steps.shrink_to(task, &f)?;
            // A gcd costs as much as dozens of products, so several intervals share one.
            let intervals = steps.intervals(task, end(&f))?;
            let mut found = task.remove_gcd(&mut f, &steps.product)?;
            for interval in &intervals {
                if found.len() > 1 {
                    let part = task.remove_gcd(&mut found, &interval.product)?;
                    steps.split_interval(task, interval, part, &mut products)?;
                }
            }
        }
    }
    keep_irreducible(&mut products, f)?;
    Ok(products)
}

/// The state of the search, as residues modulo a multiple of what is left to split.
struct Steps<W: IntLane> {
    prime: u64,
    divisor: Divisor<W>,
    /// `x^(p^i)` for each `i < l`.
    babies: Vec<Vec<W>>,
    /// `x^(p^l)`, and the map that it determines, once that is needed.
    stride: Vec<W>,
    map: Option<Frobenius<W>>,
    /// `j`, and `x^(p^j)`.
    reach: usize,
    giant: Vec<W>,
    /// The least degree that was not tried.
    next_degree: usize,
    /// The product of the differences for all the degrees that were tried.
    product: Vec<W>,
}

/// Some degrees that one giant step reaches, and the state after them.
struct Interval<W> {
    degrees: Range<usize>,
    reach: usize,
    giant: Vec<W>,
    product: Vec<W>,
}

impl<W: IntLane> Steps<W> {
    fn new(
        task: &mut Task<W>,
        prime: u64,
        f: &[W],
        mut divisor: Divisor<W>,
        image: &[W],
    ) -> Result<Self, Error> {
        if is_oversized(&divisor, f) {
            divisor = Divisor::new(task, f)?;
        }
        let mut stride = residue(task, &divisor, image)?;
        let count = (f.len() / 2).isqrt().max(2);
        let map = Frobenius::new(task, prime, &divisor, &stride, 1, count - 1)?;
        let mut babies = Vec::new();
        push(&mut babies, copied(&x())?)?;
        // If the steps come back to `x`, every degree lies in the first interval.
        while babies.len() < count && stride != x() {
            let next = map.apply(task, &divisor, &stride)?;
            push(&mut babies, mem::replace(&mut stride, next))?;
        }
        Ok(Self {
            prime,
            divisor,
            reach: babies.len(),
            giant: copied(&stride)?,
            babies,
            stride,
            map: None,
            next_degree: 2,
            product: copied(&[W::ONE])?,
        })
    }

    /// Goes on modulo `f`, if enough factors have gone to pay for the change.
    fn shrink_to(&mut self, task: &mut Task<W>, f: &[W]) -> Result<(), Error> {
        if !is_oversized(&self.divisor, f) {
            return Ok(());
        }
        self.map = None;
        self.divisor = Divisor::new(task, f)?;
        let others = [&mut self.stride, &mut self.giant, &mut self.product];
        for residue in self.babies.iter_mut().chain(others) {
            self.divisor.reduce(task, residue)?;
        }
        Ok(())
    }

    /// Tries the degrees of the next few intervals, but none from `end` on.
    fn intervals(&mut self, task: &mut Task<W>, end: usize) -> Result<Vec<Interval<W>>, Error> {
        let enough = end.min(self.next_degree + task.context.base.tuning.degrees_per_gcd);
        let mut intervals = Vec::new();
        let mut next = Vec::new();
        while self.next_degree < enough && !self.product.is_empty() {
            if self.next_degree > self.reach {
                self.giant_step(task, end)?;
            }
            let degrees = self.next_degree..end.min(self.reach + 1);
            for degree in degrees.clone() {
                let difference = task.difference(&self.giant, &self.babies[self.reach - degree])?;
                (self.divisor).mul(task, &mut next, &self.product, &difference)?;
                mem::swap(&mut self.product, &mut next);
            }
            self.next_degree = degrees.end;
            let interval = Interval {
                degrees,
                reach: self.reach,
                giant: copied(&self.giant)?,
                product: copied(&self.product)?,
            };
            push(&mut intervals, interval)?;
        }
        Ok(intervals)
    }

    fn giant_step(&mut self, task: &mut Task<W>, end: usize) -> Result<(), Error> {
        let l = self.babies.len();
        let uses = (end - self.next_degree).div_ceil(l);
        let map = match self.map.take() {
            Some(map) => map,
            None => Frobenius::new(task, self.prime, &self.divisor, &self.stride, l, uses)?,
        };
        self.giant = map.apply(task, &self.divisor, &self.giant)?;
        self.reach += l;
        self.map = Some(map);
        Ok(())
    }

    /// Splits `f`, all of whose factors have their degrees in the interval.
    fn split_interval(
        &self,
        task: &mut Task<W>,
        interval: &Interval<W>,
        mut f: Vec<W>,
        products: &mut Products<W>,
    ) -> Result<(), Error> {
        for degree in interval.degrees.clone() {
            if f.len() <= 2 * degree {
                break;
            }
            let baby = &self.babies[interval.reach - degree];
            let product = task.remove_gcd(&mut f, &task.difference(&interval.giant, baby)?)?;
            if product.len() > 1 {
                push(products, (product, degree))?;
            }
        }
        keep_irreducible(products, f)
    }
}

/// Whether `f` lacks an eighth or more of the divisor's degree.
fn is_oversized<W: IntLane>(divisor: &Divisor<W>, f: &[W]) -> bool {
    f.len() <= divisor.degree() - divisor.degree() / 8
}

/// Adds `f`, which is irreducible or 1, to the list in the first case.
fn keep_irreducible<W>(products: &mut Products<W>, f: Vec<W>) -> Result<(), Error> {
    match f.len() - 1 {
        0 => Ok(()),
        degree => push(products, (f, degree)),
    }
}
