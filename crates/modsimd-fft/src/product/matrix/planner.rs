//! The planner for one block of a matrix product.

use super::blocks::{Lines, Pattern};
use super::entries::{Entries, Estimate};
use super::request::MatrixRequest;
use crate::product::memory::{self, BlockBudgets};
use modsimd_simd::Scratch;

/// How one block will be multiplied. The recipe of a matrix product is the list of these.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a, M> {
    /// Its rows, inner indices and columns.
    pub lines: Lines<'a>,
    /// How its dense part is multiplied, unless every term is computed on its own.
    pub together: Option<Together<M>>,
    /// Whether some terms are computed on their own.
    pub has_terms: bool,
    /// An estimate of the time.
    pub cost: f64,
}

/// A product of entries that are padded to one size.
#[derive(Clone, Copy, Debug)]
pub struct Together<M> {
    /// The batched method.
    pub method: M,
    /// The largest entry of each matrix that takes part.
    pub sizes: [usize; 2],
    /// The shape that is multiplied at a time: the block's, unless that would take too much memory.
    pub tile: [usize; 3],
    /// The working memory.
    pub bytes: usize,
    /// The memory that the method was planned for.
    pub(super) room: usize,
}

impl<'a, M: Copy> Block<'a, M> {
    /// Every term on its own, which is always possible.
    pub(super) fn one_by_one(lines: Lines<'a>) -> Self {
        Self {
            lines,
            together: None,
            has_terms: true,
            cost: f64::INFINITY,
        }
    }

    /// Tries each pair of size classes as the cut-offs of the dense part, and takes the cheapest.
    pub(super) fn choose<E: Entries<Method = M>>(
        &mut self,
        entries: &E,
        request: &MatrixRequest<'_>,
        pattern: &Pattern<'_>,
        budgets: BlockBudgets,
        scratch: &mut Scratch,
    ) {
        let [a, b] = &Classes::of_block(self.lines, request, pattern);
        let a_cost = |class: &Class| class.terms * entries.term_cost([class.mean(), b.all.mean()]);
        let b_cost = |class: &Class| class.terms * entries.term_cost([a.all.mean(), class.mean()]);
        self.cost = a.largest_first().map(a_cost).sum();

        let mut a_apart = 0.0;
        for a_class in a.largest_first() {
            let mut apart = a_apart;
            for b_class in b.largest_first() {
                if apart >= self.cost {
                    break;
                }
                let sizes = [a_class.largest, b_class.largest];
                let has_terms = sizes != [a.all.largest, b.all.largest];
                let mut share = memory::with_room(
                    scratch,
                    if has_terms {
                        budgets.shared
                    } else {
                        budgets.alone
                    },
                );
                self.try_methods(entries, sizes, has_terms.then_some(apart), share.scratch());
                apart += b_cost(b_class);
            }
            a_apart += a_cost(a_class);
        }
    }

    /// Takes each method that beats the choice so far. `apart` is the cost of the other terms, if any.
    fn try_methods<E: Entries<Method = M>>(
        &mut self,
        entries: &E,
        sizes: [usize; 2],
        apart: Option<f64>,
        scratch: &Scratch,
    ) {
        let room = scratch.room();
        let shape @ [rows, _, cols] = self.lines.shape();
        for &method in E::METHODS {
            let mut tile = shape;
            while let Some(Estimate { cost, bytes }) =
                entries.estimate(method, tile, sizes, scratch)
            {
                let tiles = (rows * cols) as f64 / (tile[0] * tile[2]) as f64;
                let cost = cost * tiles + apart.unwrap_or(0.0);
                // A tile lists its entries of the output, and a method may list them again.
                let bytes = bytes.saturating_add(2 * tile[0] * tile[2] * size_of::<&[u8]>());
                if cost < self.cost && bytes <= room {
                    self.together = Some(Together {
                        method,
                        sizes,
                        tile,
                        bytes,
                        room,
                    });
                    self.has_terms = apart.is_some();
                    self.cost = cost;
                }
                // Smaller tiles take less memory but more time, as each converts its own operands.
                if cost >= self.cost || tile[0] * tile[2] == 1 {
                    break;
                }
                let longer = if tile[0] < tile[2] { 2 } else { 0 };
                tile[longer] = tile[longer].div_ceil(2);
            }
        }
    }
}

/// The entries of one matrix in a block, in classes by their size rounded up to a power of two.
struct Classes {
    classes: [Class; usize::BITS as usize + 1],
    /// A bit for each class that has an entry.
    occupied: u128,
    all: Class,
}

#[derive(Clone, Copy, Default)]
struct Class {
    largest: usize,
    /// The terms that have one of these entries as a factor, and the sum of its size over them.
    terms: f64,
    total: f64,
}

impl Classes {
    fn of_block(lines: Lines<'_>, request: &MatrixRequest<'_>, pattern: &Pattern<'_>) -> [Self; 2] {
        let [_, inner, cols] = request.shape;
        let [a, b] = request.sizes;
        let [a_counts, b_counts] = pattern.counts;
        let a = lines.rows.iter().flat_map(|&i| {
            lines
                .inner
                .iter()
                .map(move |&k| (a[i * inner + k], b_counts[k]))
        });
        let b = lines.inner.iter().flat_map(|&k| {
            lines
                .cols
                .iter()
                .map(move |&j| (b[k * cols + j], a_counts[k]))
        });
        [Self::new(a), Self::new(b)]
    }

    /// From the size of each entry, and the number of entries that it is multiplied by.
    fn new(entries: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut classes = [Class::default(); usize::BITS as usize + 1];
        let mut occupied = 0;
        let mut all = Class::default();
        let mut count = |size: usize, terms: usize| {
            if size > 0 {
                let index = usize::BITS - (size - 1).leading_zeros();
                occupied |= 1 << index;
                classes[index as usize].add(size, terms);
                all.add(size, terms);
            }
        };
        // Neighbours are often of one size, and are then counted at once.
        let (size, terms) = entries.fold((0, 0), |(size, terms), (next, partners)| {
            if next == size {
                return (size, terms + partners);
            }
            count(size, terms);
            (next, partners)
        });
        count(size, terms);
        Self {
            classes,
            occupied,
            all,
        }
    }

    fn largest_first(&self) -> impl Iterator<Item = &Class> {
        let mut left = self.occupied;
        std::iter::from_fn(move || {
            let index = left.checked_ilog2()?;
            left ^= 1 << index;
            Some(&self.classes[index as usize])
        })
    }
}

impl Class {
    #[inline]
    fn add(&mut self, size: usize, terms: usize) {
        self.largest = self.largest.max(size);
        self.terms += terms as f64;
        self.total += size as f64 * terms as f64;
    }

    fn mean(&self) -> usize {
        (self.total / self.terms + 0.5) as usize
    }
}
