//! Which coefficients are packed, and which are multiplied term by term.

use std::ops::Range;

use modsimd_bigint::Entry;
use modsimd_simd::internal::allocate::with_capacity;

use crate::error::Error;
use crate::tuning::integer_product_cost;

/// A coefficient is an outlier if it is this many times as long as the mean.
const OUTLIER: usize = 4;

/// A polynomial, cut in two: its coefficients of up to `cut` limbs are packed, and longer ones are loose.
#[derive(Clone)]
pub(super) struct SplitOperand<'a> {
    pub coefficients: &'a [Entry<'a>],
    cut: usize,
    /// From the first to the last packed coefficient that is not zero.
    pub degrees: Range<usize>,
    /// The bits of the longest packed coefficient.
    pub bits: u64,
    packed: Tally,
    loose: Tally,
}

/// Counts coefficients that are not zero, and their limbs.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: usize,
    limbs: usize,
}

impl<'a> SplitOperand<'a> {
    fn new(coefficients: &'a [Entry<'a>], cut: usize) -> Self {
        let mut operand = Self::unsorted(coefficients, cut);
        for (degree, coefficient) in coefficients.iter().enumerate() {
            let limbs = coefficient.magnitude();
            let Some(top) = limbs.last() else { continue };
            if limbs.len() > cut {
                operand.loose.add(limbs.len());
                continue;
            }
            if operand.packed.count == 0 {
                operand.degrees.start = degree;
            }
            operand.degrees.end = degree + 1;
            let bits = 64 * limbs.len() as u64 - u64::from(top.leading_zeros());
            operand.bits = operand.bits.max(bits);
            operand.packed.add(limbs.len());
        }
        operand
    }

    fn unsorted(coefficients: &'a [Entry<'a>], cut: usize) -> Self {
        Self {
            coefficients,
            cut,
            degrees: 0..0,
            bits: 0,
            packed: Tally::default(),
            loose: Tally::default(),
        }
    }

    /// The cuts worth trying: all packed, all but the outliers, and none.
    fn cuts(coefficients: &'a [Entry<'a>]) -> [Self; 3] {
        let all = Self::new(coefficients, usize::MAX);
        let usual = OUTLIER * all.packed.limbs.div_ceil(all.packed.count.max(1));
        let most = if all.bits > 64 * usual as u64 {
            Self::new(coefficients, usual)
        } else {
            all.clone()
        };
        let none = Self {
            loose: all.packed,
            ..Self::unsorted(coefficients, 0)
        };
        [all, most, none]
    }

    /// The packed coefficients over `degrees`, with zeros for the loose ones.
    pub fn packed(&self) -> impl ExactSizeIterator<Item = Entry<'a>> + DoubleEndedIterator {
        let or_zero = |&c: &Entry<'a>| if self.is_loose(c) { Entry::ZERO } else { c };
        self.coefficients[self.degrees.clone()].iter().map(or_zero)
    }

    /// The bits of a slot that holds any coefficient of the product of the packed parts, signed.
    pub fn slot_bits(&self, other: &Self) -> u64 {
        let terms = self.packed.count.min(other.packed.count);
        self.bits + other.bits + u64::from(terms.next_power_of_two().ilog2()) + 1
    }

    fn is_loose(&self, coefficient: Entry) -> bool {
        coefficient.magnitude().len() > self.cut
    }

    /// The packed and the loose coefficients that are not zero, with their degrees.
    fn lists(&self) -> Result<[SparseList<'a>; 2], Error> {
        let mut lists = [
            with_capacity(self.packed.count)?,
            with_capacity(self.loose.count)?,
        ];
        for (degree, &c) in self.coefficients.iter().enumerate() {
            if !c.magnitude().is_empty() {
                lists[usize::from(self.is_loose(c))].push((degree, c));
            }
        }
        Ok(lists)
    }
}

impl Tally {
    fn add(&mut self, limbs: usize) {
        self.count += 1;
        self.limbs = self.limbs.saturating_add(limbs);
    }

    /// The cost of multiplying each of these coefficients by each of the others.
    fn cost(self, other: Self) -> f64 {
        let mean = |tally: Self| tally.limbs as f64 / tally.count.max(1) as f64;
        self.count as f64 * other.count as f64 * integer_product_cost(mean(self), mean(other))
    }
}

/// The cuts of two operands for which their product costs least.
pub(super) fn cheapest_cuts<'a>(a: &'a [Entry<'a>], b: &'a [Entry<'a>]) -> [SplitOperand<'a>; 2] {
    let [a, b] = [a, b].map(SplitOperand::cuts);
    let cost = |&(i, j): &(usize, usize)| {
        let [a, b] = [&a[i], &b[j]];
        let limbs = |len: usize| len as f64 * a.slot_bits(b) as f64 / 64.0;
        let packed = integer_product_cost(limbs(a.degrees.len()), limbs(b.degrees.len()));
        let loose = a.loose.cost(b.loose) + a.loose.cost(b.packed) + a.packed.cost(b.loose);
        // Positive floats order as their bits, and a conversion could trap.
        (packed + loose).to_bits()
    };
    let choices = [(0, 0), (0, 1), (1, 0), (1, 1), (2, 2)];
    let (i, j) = choices.into_iter().min_by_key(cost).unwrap_or_default();
    [a[i].clone(), b[j].clone()]
}

type SparseList<'a> = Vec<(usize, Entry<'a>)>;

/// The terms of a product in which at least one factor is loose.
#[derive(Default)]
pub(super) struct LooseTerms<'a> {
    a: [SparseList<'a>; 2],
    b: [SparseList<'a>; 2],
}

pub(super) fn loose_terms<'a>(
    a: &SplitOperand<'a>,
    b: &SplitOperand<'a>,
) -> Result<LooseTerms<'a>, Error> {
    if a.loose.count + b.loose.count == 0 {
        return Ok(LooseTerms::default());
    }
    Ok(LooseTerms {
        a: a.lists()?,
        b: b.lists()?,
    })
}

impl LooseTerms<'_> {
    /// Visits each term's degree and factors.
    pub fn try_for_each(
        &self,
        visit: &mut impl FnMut(usize, Entry, Entry) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let [a_packed, a_loose] = &self.a;
        let [b_packed, b_loose] = &self.b;
        for (a, b) in [(a_loose, b_loose), (a_loose, b_packed), (a_packed, b_loose)] {
            for &(i, x) in a {
                b.iter().try_for_each(|&(j, y)| visit(i + j, x, y))?;
            }
        }
        Ok(())
    }
}
