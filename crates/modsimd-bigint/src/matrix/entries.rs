//! How integers multiply as the entries of matrices, for the planner of `modsimd-fft`. Sizes count
//! bits, and costs nanoseconds.

use super::entry::Entry;
use super::{MatrixAlgorithm, multimodular};
use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::{add_assign, negate, sub_assign};
use crate::mul::carries::Carries;
use crate::mul::chunks::Chunks;
use crate::mul::recipe::{Recipe, best_chunks};
use crate::tuning::{
    DIRECT_LIMB, DIRECT_TERM, MATRIX_UNIT, TRANSFORM_ENTRY, TRANSFORM_UNIT, Tuning,
};
use modsimd_fft::internal::matrix::{Entries, Estimate, Tile, Tiles};
use modsimd_fft::internal::{self as fft, Convolution};
use modsimd_simd::Scratch;
use modsimd_simd::internal::Stop;

/// A method that the user named takes the entries of up to this many times the mean length.
const SPREAD: usize = 3;

/// A way to multiply many entries together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Multimodular,
    Transforms,
}

pub(super) struct Operands<'a> {
    pub integers: &'a Integers,
    entries: [&'a [Entry<'a>]; 2],
    /// If the user named a method, the most limbs of an entry of each matrix that it takes.
    longest_named: [usize; 2],
    stop: Stop,
    /// The [`current_thread`] of the call.
    caller: usize,
}

impl<'a> Operands<'a> {
    pub fn new(integers: &'a Integers, entries: [&'a [Entry<'a>]; 2], stop: Stop) -> Self {
        let longest_named = entries.map(|entries| {
            if integers.matrix_algorithm == MatrixAlgorithm::Auto {
                return 0;
            }
            let total = entries
                .iter()
                .fold(0, |total, entry| entry.len().saturating_add(total));
            total.saturating_mul(SPREAD)
                / entries
                    .iter()
                    .filter(|entry| entry.len() > 0)
                    .count()
                    .max(1)
        });
        Self {
            integers,
            entries,
            longest_named,
            stop,
            caller: current_thread(),
        }
    }

    /// Comes before each step on so many `limbs`. Any thread may take a step, but only the caller's
    /// polls.
    #[inline]
    pub fn poll(&self, limbs: usize) -> Result<(), Error> {
        if current_thread() != self.caller {
            return Ok(());
        }
        self.stop.check(limbs).map_err(|_| Error::Stopped)
    }

    /// The entry that a [`Tile`] names.
    #[inline]
    pub fn entry(&self, side: usize, index: Option<usize>) -> Entry<'a> {
        index.map_or(Entry::ZERO, |index| self.entries[side][index])
    }

    /// The entries of one matrix of a tile, if they follow one another in the whole.
    pub fn run(&self, side: usize, tile: Tile<'_>) -> Option<&'a [Entry<'a>]> {
        let first = tile.entry(side, 0)?;
        let end = (tile.entries(side))
            .try_fold(first, |next, index| (index? == next).then_some(next + 1))?;
        Some(&self.entries[side][first..end])
    }

    /// The size of the chunks, and the recipe.
    fn transforms(
        &self,
        shape: [usize; 3],
        bits: [usize; 2],
        scratch: &Scratch,
    ) -> Result<(u32, fft::Recipe), Error> {
        best_chunks(self.integers, bits.map(limbs), shape[1], &|request| {
            request.signed().matrices(shape).within(scratch)
        })
    }

    fn cheapest(
        &self,
        method: Method,
        shape: [usize; 3],
        bits: [usize; 2],
        scratch: &Scratch,
    ) -> Option<Estimate> {
        if method == Method::Multimodular {
            return multimodular::estimate(self.integers.isa, shape, bits);
        }
        let (_, recipe) = self.transforms(shape, bits, scratch).ok()?;
        let [rows, inner, cols] = shape.map(|n| n as f64);
        let entries = (rows + cols) * inner + rows * cols;
        Some(Estimate {
            cost: recipe.cost() * MATRIX_UNIT + entries * TRANSFORM_ENTRY,
            bytes: recipe.bytes(),
        })
    }
}

impl Entries for Operands<'_> {
    type Word = u64;
    type Error = Error;
    type Method = Method;

    const METHODS: &'static [Method] = &[Method::Multimodular, Method::Transforms];

    fn term_cost(&self, bits: [usize; 2]) -> f64 {
        let [long, short] = [bits[0].max(bits[1]), bits[0].min(bits[1])].map(limbs);
        let schoolbook =
            long as f64 * short as f64 * Tuning::of(self.integers.isa.level()).limb_product;
        let product = match Recipe::new(self.integers, [long, short], false, &Scratch::new()) {
            Ok(Recipe::Karatsuba { from }) => {
                schoolbook * 0.8f64.powi((short / from).ilog2() as i32 + 1)
            }
            Ok(Recipe::Transform { transform, .. }) => transform.cost() * TRANSFORM_UNIT,
            Ok(Recipe::Schoolbook) | Err(_) => schoolbook,
        };
        product + DIRECT_TERM + DIRECT_LIMB * (long + short) as f64
    }

    fn estimate(
        &self,
        method: Method,
        shape: [usize; 3],
        bits: [usize; 2],
        scratch: &Scratch,
    ) -> Option<Estimate> {
        match (self.integers.matrix_algorithm, method) {
            (MatrixAlgorithm::Auto, _) if shape != [1; 3] => {
                self.cheapest(method, shape, bits, scratch)
            }
            // A named method costs nothing, so that it is taken. If it does not apply, its run says why.
            (MatrixAlgorithm::Multimodular, Method::Multimodular)
            | (MatrixAlgorithm::Transform, Method::Transforms) => {
                let bytes = self
                    .cheapest(method, shape, bits, scratch)
                    .map_or(0, |estimate| estimate.bytes);
                let is_alike = (0..2).all(|side| limbs(bits[side]) <= self.longest_named[side]);
                is_alike.then_some(Estimate { cost: 0.0, bytes })
            }
            _ => None,
        }
    }

    fn mul_together(
        &self,
        method: Method,
        tiles: Tiles<'_, '_, u64>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        if method == Method::Multimodular {
            return multimodular::mul(self, tiles, scratch);
        }
        let (bits, recipe) = self.transforms(tiles.shape, tiles.sizes, scratch)?;
        let convolution = Convolution::new(&recipe)?;
        let chains = self.integers.chains;
        tiles.each(scratch, &mut |tile: Tile<'_>, slots, scratch| {
            self.poll(slots.iter().map(|slot| slot.len()).sum())?;
            let chunks = |side, index| {
                let entry = self.entry(side, tile.entry(side, index));
                Chunks {
                    is_negated: entry.is_negative(),
                    ..Chunks::new(entry.magnitude(), bits)
                }
            };
            Ok(convolution.mul_matrices(
                slots,
                tile.shape(),
                [&|i| chunks(0, i), &|i| chunks(1, i)],
                scratch,
                |slot, coefficients| {
                    Carries {
                        chains,
                        coefficients,
                        bits,
                        is_signed: true,
                    }
                    .write(slot);
                },
            )?)
        })
    }

    fn add_term(
        &self,
        slot: &mut [u64],
        is_first: bool,
        a: usize,
        b: usize,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let [x, y] = [self.entries[0][a], self.entries[1][b]];
        let is_negative = x.is_negative() != y.is_negative();
        let len = x.len() + y.len();
        self.poll(len)?;
        if is_first && let Some((term, above)) = slot.split_at_mut_checked(len) {
            self.integers
                .mul_into(term, x.magnitude(), y.magnitude(), scratch)?;
            above.fill(0);
            if is_negative {
                negate(slot);
            }
            return Ok(());
        }
        let mut lease = scratch.lease(len)?;
        let (term, scratch) = lease.split();
        self.integers
            .mul_into(term, x.magnitude(), y.magnitude(), scratch)?;
        if is_first {
            slot.fill(0);
        }
        // The top limb of a term that is longer than its slot is zero.
        let term = &term[..len.min(slot.len())];
        if is_negative {
            sub_assign(self.integers.chains, slot, term);
        } else {
            add_assign(self.integers.chains, slot, term);
        }
        Ok(())
    }
}

/// A number that no other running thread has. Unlike a `ThreadId`, it never allocates.
#[inline]
fn current_thread() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

pub(super) fn limbs(bits: usize) -> usize {
    bits.div_ceil(64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use modsimd_fft::internal::matrix;

    type Shape<'a> = &'a dyn Fn(usize, usize) -> usize;

    /// The shape of each block of a product of `n × n` matrices with entries of so many limbs, the
    /// method for those that go together, and whether it has other terms.
    fn recipe(n: usize, lens: [Shape; 2]) -> Vec<([usize; 3], Option<Method>, bool)> {
        let [a, b] = lens.map(|len| {
            (0..n * n)
                .map(|index| 64 * len(index / n, index % n))
                .collect::<Vec<_>>()
        });
        let words = a.iter().chain(&b).sum::<usize>() / 64;
        let request = matrix::MatrixRequest {
            shape: [n; 3],
            sizes: [&a, &b],
            words,
            guards_output: false,
        };
        let mut summary = Vec::new();
        matrix::plan(
            &Operands::new(&Integers::new(), [&[], &[]], Stop::NEVER),
            &request,
            3 * words,
            |blocks| {
                summary.extend(blocks.iter().map(|block| {
                    (
                        block.lines.shape(),
                        block.together.map(|together| together.method),
                        block.has_terms,
                    )
                }));
            },
        )
        .unwrap();
        summary
    }

    #[test]
    fn less_data_never_goes_term_by_term() {
        let full = |_, _| 1;
        let together = Some(Method::Multimodular);
        assert_eq!(
            recipe(100, [&|_, k| usize::from(k < 30), &full]),
            [([100, 30, 100], together, false)]
        );
        assert_eq!(
            recipe(100, [&|i, k| usize::from((i + k) % 4 == 0), &full]).len(),
            1
        );
        assert_eq!(
            recipe(100, [&|i, k| usize::from(i <= k), &full]),
            [([100; 3], together, false)]
        );
        assert_eq!(
            recipe(100, [&|_, k| if k < 30 { 4 } else { 1 }, &full]),
            [([100; 3], together, false)]
        );
    }

    #[test]
    fn factors_that_never_meet_are_not_multiplied() {
        assert_eq!(
            recipe(
                32,
                [&|_, k| if k < 16 { 1000 } else { 0 }, &|k, _| if k < 16 {
                    0
                } else {
                    1000
                }]
            ),
            []
        );
        let diagonal = |i, j| if i == j { 50 } else { 0 };
        assert_eq!(
            recipe(20, [&diagonal, &diagonal]),
            [([1; 3], None, true); 20]
        );
    }
}
