//! The choice for a matrix product.

use std::iter::successors;

use crate::choice::single::Costs;
use crate::layout::{Job, Layout};
use crate::part::{Part, product_len};
use crate::tuning::{
    FREE_PADDING, MATRIX_CALL_TERMS, POINTWISE_TERM, SHARED_ENTRY_POINTS, SHARED_POINTS,
    WORD_MATRIX_ENTRY_TERMS,
};

/// How to multiply two matrices. A job names the longest entries that go together; the products of
/// longer ones are added one by one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Method {
    /// Every product on its own.
    Entries,
    /// Each entry is transformed once.
    Transforms(Job, Layout),
    /// One product of word matrices for each pair of degrees.
    Coefficients(Job),
}

/// Whether [`Method::Entries`] is best at a glance. Trees ask for many tiny products.
#[inline]
pub(crate) fn is_trivial<W>(costs: &Costs, shape: [usize; 3], [a, b]: [&[&[W]]; 2]) -> bool {
    let is_tiny = shape.iter().all(|&n| n <= 2);
    let is_short = |entries: &[&[W]]| entries.iter().all(|x| x.len() < costs.transform_from() / 2);
    shape.contains(&0) || (is_tiny && (a.len() + b.len() <= 2 || is_short(a) || is_short(b)))
}

/// Tries each pair of cut-offs, halving from the longest entries down, and takes the cheapest of
/// those whose padding at most doubles the data. The slices hold the lengths of the entries.
#[inline(never)]
pub(crate) fn choose(
    costs: &Costs,
    part: Part,
    shape: [usize; 3],
    out: &[usize],
    (a, b): (&[usize], &[usize]),
) -> Method {
    let [rows, _, cols] = shape;
    let len = out.iter().copied().max().unwrap_or(0);
    let data = total(a) + total(b) + total(out);
    let problem = Problem {
        costs,
        shape: shape.map(|n| n as f64),
        part,
        len,
        data,
    };

    // The cost of the products of the entries of one side that are longer than `cut`.
    let apart = |this: &[usize], cut: usize, other: &[usize], partners: usize| {
        let typical = (total(other) / other.len() as f64).ceil() as usize;
        let long = this.iter().filter(|&&len| len > cut);
        partners as f64
            * long
                .map(|&len| costs.product(problem.job(len, typical)))
                .sum::<f64>()
    };
    let mut best = (Method::Entries, apart(a, 0, b, cols));
    for a_len in cuts(a) {
        let a_apart = apart(a, a_len, b, cols);
        for b_len in cuts(b) {
            let apart = a_apart + apart(b, b_len, a, rows);
            if apart >= best.1 {
                break;
            }
            for (method, cost) in problem.together(a_len, b_len).into_iter().flatten() {
                if cost + apart < best.1 {
                    best = (method, cost + apart);
                }
            }
        }
    }
    best.0
}

fn total(lens: &[usize]) -> f64 {
    lens.iter().copied().fold(0, usize::saturating_add) as f64
}

/// The longest length, then the longest that is at most half of that, and so on.
fn cuts(lens: &[usize]) -> impl Iterator<Item = usize> {
    let within = |limit| {
        lens.iter()
            .copied()
            .filter(|len| (1..=limit).contains(len))
            .max()
    };
    successors(within(usize::MAX), move |len| within(len / 2))
}

struct Problem<'a> {
    costs: &'a Costs,
    shape: [f64; 3],
    part: Part,
    /// The longest output.
    len: usize,
    /// The coefficients of the operands and the result.
    data: f64,
}

impl Problem<'_> {
    fn job(&self, a_len: usize, b_len: usize) -> Job {
        let len = self.len.min(product_len(a_len, b_len));
        Job {
            len,
            part: self.part,
            a_len,
            b_len,
        }
    }

    /// The ways to multiply entries of up to these lengths all at once, with their costs.
    fn together(&self, a_len: usize, b_len: usize) -> [Option<(Method, f64)>; 2] {
        let [rows, inner, cols] = self.shape;
        let (entries, terms) = ((rows + cols) * inner + rows * cols, rows * inner * cols);
        let (job, whole) = (self.job(a_len, b_len), product_len(a_len, b_len));
        let fits = |len: usize| entries * len as f64 <= 2.0 * self.data + FREE_PADDING;

        let transforms = job.layout().and_then(|layout| {
            let points = match layout {
                Layout::Whole => whole,
                Layout::Cyclic(n) | Layout::Negacyclic(n) => n,
            };
            let padded = points.next_multiple_of(SHARED_POINTS);
            let work =
                padded as f64 * (entries + terms * POINTWISE_TERM) + entries * SHARED_ENTRY_POINTS;
            let cost = work * self.costs.point(padded) + MATRIX_CALL_TERMS;
            (a_len.max(b_len) <= points && fits(padded))
                .then_some((Method::Transforms(job, layout), cost))
        });
        let pair = terms + entries * WORD_MATRIX_ENTRY_TERMS + MATRIX_CALL_TERMS;
        let coefficients = (
            Method::Coefficients(job),
            a_len as f64 * b_len as f64 * pair,
        );
        [
            transforms,
            (fits(whole) && self.part.check().is_ok()).then_some(coefficients),
        ]
    }
}
