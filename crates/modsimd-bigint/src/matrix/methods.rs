//! The methods of multiplying integer matrices, and their costs, for the planner of `modsimd-fft`.
//! Sizes count bits, and costs nanoseconds.

use super::multimodular;
use super::operands::{IntegerMatrices, limbs};
use crate::algorithm::MatrixAlgorithm;
use crate::error::Error;
use crate::limbs::{add_signed, negate};
use crate::mul::carries::Carries;
use crate::mul::chunks::Chunks;
use crate::mul::recipe::{LimbRecipe, best_chunks};
use crate::tuning::{
    DIRECT_LIMB, DIRECT_TERM, MATRIX_UNIT, TRANSFORM_ENTRY, TRANSFORM_UNIT, Tuning,
};
use modsimd_fft::internal::matrix::{Entries, Estimate, Tile, Tiles};
use modsimd_fft::internal::{self as fft, Convolution};
use modsimd_simd::Scratch;

/// A way to multiply a whole block of entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum IntegerMethod {
    Multimodular,
    Transforms,
}

impl IntegerMatrices<'_> {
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
        method: IntegerMethod,
        shape: [usize; 3],
        bits: [usize; 2],
        scratch: &Scratch,
    ) -> Option<Estimate> {
        if method == IntegerMethod::Multimodular {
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

impl Entries for IntegerMatrices<'_> {
    type Word = u64;
    type Error = Error;
    type Method = IntegerMethod;

    const METHODS: &'static [IntegerMethod] =
        &[IntegerMethod::Multimodular, IntegerMethod::Transforms];

    fn term_cost(&self, bits: [usize; 2]) -> f64 {
        let [long, short] = [bits[0].max(bits[1]), bits[0].min(bits[1])].map(limbs);
        let schoolbook =
            long as f64 * short as f64 * Tuning::of(self.integers.isa.level()).limb_product;
        let product = match LimbRecipe::new(self.integers, [long, short], false, &Scratch::new()) {
            Ok(LimbRecipe::Karatsuba { from }) => {
                schoolbook * 0.8f64.powi((short / from).ilog2() as i32 + 1)
            }
            Ok(LimbRecipe::Transform { transform, .. }) => transform.cost() * TRANSFORM_UNIT,
            Ok(LimbRecipe::Schoolbook) | Err(_) => schoolbook,
        };
        product + DIRECT_TERM + DIRECT_LIMB * (long + short) as f64
    }

    fn estimate(
        &self,
        method: IntegerMethod,
        shape: [usize; 3],
        bits: [usize; 2],
        scratch: &Scratch,
    ) -> Option<Estimate> {
        match (self.integers.matrix_algorithm, method) {
            (MatrixAlgorithm::Auto, _) if shape != [1; 3] => {
                self.cheapest(method, shape, bits, scratch)
            }
            // A named method costs nothing, so that it is taken. If it does not apply, its run says why.
            (MatrixAlgorithm::Multimodular, IntegerMethod::Multimodular)
            | (MatrixAlgorithm::Transform, IntegerMethod::Transforms) => {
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
        method: IntegerMethod,
        tiles: Tiles<'_, '_, u64>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        if method == IntegerMethod::Multimodular {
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
        // Short terms would notice a poll each, so they share one for each entry.
        if is_first || len >= 32 {
            self.poll(len)?;
        }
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
        add_signed(self.integers.chains, slot, is_negative, term);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Integers;
    use modsimd_fft::internal::matrix;
    use modsimd_simd::internal::Stop;

    type Shape<'a> = &'a dyn Fn(usize, usize) -> usize;

    /// The shape of each block of a product of `n × n` matrices with entries of so many limbs, the
    /// method for those that go together, and whether it has other terms.
    fn recipe(n: usize, lens: [Shape; 2]) -> Vec<([usize; 3], Option<IntegerMethod>, bool)> {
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
            &IntegerMatrices::new(&Integers::new(), [&[], &[]], Stop::NEVER),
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
        let together = Some(IntegerMethod::Multimodular);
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
