//! The executor of a matrix product.

use super::blocks::Pattern;
use super::entries::Entries;
use super::planner::Block;
use super::request::MatrixRequest;
use super::tiles::Tiles;
use crate::parallel::{Tasks, try_each_run};
use crate::product::memory::{self, BlockBudgets};
use crate::product::output::all_or_nothing;
use bytemuck::Zeroable;
use modsimd_simd::Scratch;
use modsimd_simd::internal::with_default_floats;

type OutputEntries<'a, 'o, E> = &'a mut [&'o mut [<E as Entries>::Word]];

/// Overwrites each of `out` with that entry of the product.
///
/// # Errors
/// As `entries` fails, or if an allocation fails.
pub fn mul<E: Entries>(
    entries: &E,
    request: &MatrixRequest<'_>,
    out: OutputEntries<E>,
    scratch: &mut Scratch,
) -> Result<(), E::Error> {
    if request.shape.contains(&0) {
        out.iter_mut()
            .for_each(|entry| entry.fill(Zeroable::zeroed()));
        return Ok(());
    }
    let out_words = out.iter().map(|entry| entry.len()).sum();
    with_recipe(
        entries,
        request,
        out_words,
        scratch,
        &mut |recipe, scratch| {
            if request.guards_output && recipe.can_fail_late() {
                all_or_nothing(out, scratch, &mut |out, scratch| recipe.run(out, scratch))
            } else {
                recipe.run(out, scratch)
            }
        },
    )
}

/// Shows `inspect` the recipe that [`mul`] would run for an output of `out_words`. No dimension is 0.
///
/// # Errors
/// If an allocation fails.
pub fn plan<E: Entries>(
    entries: &E,
    request: &MatrixRequest<'_>,
    out_words: usize,
    mut inspect: impl FnMut(&[Block<'_, E::Method>]),
) -> Result<(), E::Error> {
    with_recipe(
        entries,
        request,
        out_words,
        &mut Scratch::new(),
        &mut |recipe, _| {
            inspect(recipe.blocks);
            Ok(())
        },
    )
}

struct MatrixRecipe<'a, E: Entries> {
    entries: &'a E,
    request: &'a MatrixRequest<'a>,
    pattern: &'a Pattern<'a>,
    blocks: &'a [Block<'a, E::Method>],
}

type Body<'a, E> =
    dyn FnMut(&MatrixRecipe<'_, E>, &mut Scratch) -> Result<(), <E as Entries>::Error> + 'a;

/// Plans the product. The recipe lives in `scratch`, so that a repeated call allocates nothing.
fn with_recipe<E: Entries>(
    entries: &E,
    request: &MatrixRequest<'_>,
    out_words: usize,
    scratch: &mut Scratch,
    body: &mut Body<'_, E>,
) -> Result<(), E::Error> {
    let mut memory = scratch.lease(Pattern::memory_len(request.shape))?;
    let (memory, scratch) = memory.split();
    let pattern = &Pattern::new(request, memory);

    let mut lines = pattern.blocks();
    let count = lines.clone().count();
    let mut blocks =
        scratch.list((0..count).map(|_| Block::one_by_one(lines.next().unwrap_or_default())))?;
    let (blocks, scratch) = blocks.split();

    let words = request.words.saturating_add(out_words);
    let mut bounded = memory::bound_matrices::<E::Word>(scratch, request.shape, words);
    let scratch = bounded.scratch();
    let stand_in_bytes = if request.guards_output {
        out_words * size_of::<E::Word>()
    } else {
        0
    };
    let mut budgets = BlockBudgets::new(scratch.room(), stand_in_bytes);
    if count > 1 {
        budgets.alone = budgets.shared;
    }
    // The estimates may be infinite or undefined, which must not trap.
    with_default_floats(|| {
        for block in &mut *blocks {
            block.choose(entries, request, pattern, budgets, scratch);
        }
    });
    body(
        &MatrixRecipe {
            entries,
            request,
            pattern,
            blocks,
        },
        scratch,
    )
}

impl<E: Entries> MatrixRecipe<'_, E> {
    /// Whether memory may run out after something was written.
    fn can_fail_late(&self) -> bool {
        self.blocks.len() > 1 || self.blocks.iter().any(|block| block.has_terms)
    }

    fn run(&self, out: OutputEntries<E>, scratch: &mut Scratch) -> Result<(), E::Error> {
        for block in self.blocks {
            if let Some(together) = block.together {
                let tiles = Tiles {
                    shape: together.tile,
                    sizes: together.sizes,
                    request: self.request,
                    lines: block.lines,
                    out,
                };
                let mut share = memory::with_room(scratch, together.room);
                self.entries
                    .mul_together(together.method, tiles, share.scratch())?;
            }
        }
        if self.blocks.iter().any(|block| block.has_terms) {
            return self.add_terms(out, memory::for_terms(scratch).scratch());
        }
        for (i, row) in out.chunks_mut(self.request.shape[2]).enumerate() {
            self.clear_outside(i, row);
        }
        Ok(())
    }

    fn add_terms(&self, out: OutputEntries<E>, scratch: &mut Scratch) -> Result<(), E::Error> {
        let [rows, _, cols] = self.request.shape;
        let words: usize = out.iter().map(|entry| entry.len()).sum();
        let longest = out.iter().map(|entry| entry.len()).max().unwrap_or(0);
        // Each thread needs scratch of its own, on top of what the dense parts have left allocated.
        let is_first_step = self.blocks.iter().all(|block| block.together.is_none());
        let most = if is_first_step {
            memory::products_at_once::<E::Word>(scratch, longest)
        } else {
            1
        };
        // A word of a term takes several times the work of a word in a transform.
        let threads = Tasks::for_bytes(words.saturating_mul(4 * size_of::<E::Word>())).threads();
        let parts = scratch.parts(threads.min(rows).min(most).max(1))?;
        try_each_run(out, cols, parts, |i, row, scratch| {
            self.clear_outside(i, row);
            match self.block_of(i) {
                Some(block) if block.has_terms => self.add_row(block, i, row, scratch),
                _ => Ok(()),
            }
        })
    }

    /// Adds each term of row `i` that has a factor above the cut-off of the dense part.
    fn add_row(
        &self,
        block: &Block<'_, E::Method>,
        i: usize,
        row: OutputEntries<E>,
        scratch: &mut Scratch,
    ) -> Result<(), E::Error> {
        let [_, inner, cols] = self.request.shape;
        let [a, b] = self.request.sizes;
        let [a_together, b_together] = block.together.map_or([0, 0], |together| together.sizes);
        let mut lease = scratch.lease::<u8>(block.lines.cols.len())?;
        let (is_written, scratch) = lease.split();
        is_written.fill(block.together.is_some().into());

        for &k in block.lines.inner.iter().filter(|&&k| a[i * inner + k] > 0) {
            let skipped = if a[i * inner + k] > a_together {
                0
            } else {
                b_together
            };
            for (&j, is_written) in block.lines.cols.iter().zip(&mut *is_written) {
                if b[k * cols + j] > skipped {
                    self.entries.add_term(
                        row[j],
                        *is_written == 0,
                        i * inner + k,
                        k * cols + j,
                        scratch,
                    )?;
                    *is_written = 1;
                }
            }
        }
        for (&j, _) in block
            .lines
            .cols
            .iter()
            .zip(is_written)
            .filter(|(_, is_written)| **is_written == 0)
        {
            row[j].fill(Zeroable::zeroed());
        }
        Ok(())
    }

    /// Clears the entries of row `i` that lie outside its block, and so have no term.
    fn clear_outside(&self, i: usize, row: OutputEntries<E>) {
        let cols = self.block_of(i).map_or(&[][..], |block| block.lines.cols);
        if cols.len() == row.len() {
            return;
        }
        let mut inside = cols.iter().peekable();
        for (j, entry) in row.iter_mut().enumerate() {
            if inside.next_if_eq(&&j).is_none() && !entry.is_empty() {
                entry.fill(Zeroable::zeroed());
            }
        }
    }

    fn block_of(&self, row: usize) -> Option<&Block<'_, E::Method>> {
        let first_row = self.pattern.first_row(row);
        let index = self
            .blocks
            .binary_search_by_key(&first_row, |block| block.lines.rows[0]);
        Some(&self.blocks[index.ok()?])
    }
}
