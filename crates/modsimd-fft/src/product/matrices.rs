//! Matrix products: each entry is transformed once, and the matrices are multiplied at each point.

use super::digits::{DigitWord, Digits};
use super::memory::PACKED_LINES;
use super::plan::Plan;
use super::residues::Residues;
use super::stage::Stage;
use crate::error::Error;
use crate::kernels::passes::{Factors, packed_len};
use crate::load::Load;
use crate::parallel::{Cut, Tasks, share};
use crate::walk::blocks::Job;
use modsimd_simd::Scratch;
use modsimd_simd::internal::Strided;
use modsimd_simd::internal::allocate::LINE;
use std::ops::Range;
use std::sync::OnceLock;

/// The points of all entries that are packed together aim at the second-level cache, but each
/// entry is read in runs of at least a few lines.
const PACKED_BYTES: usize = 128 << 10;

type Visitor<'a> = dyn FnMut(&dyn Load) -> Result<(), Error> + 'a;

pub(super) struct Operands<'a> {
    pub shape: [usize; 3],
    /// Shows a visitor an entry of the left matrix, 0, or of the right one, 1.
    pub visit: &'a (dyn Fn(usize, usize, &mut Visitor) -> Result<(), Error> + Sync),
    pub write: &'a (dyn Fn(usize, Residues<'_>) + Sync),
}

pub(super) fn mul<'a, W: DigitWord>(
    plan: &Plan,
    stages: impl Iterator<Item = Stage<'a, W>> + Clone + Send,
    operands: &Operands<'_>,
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let [rows, inner, columns] = operands.shape;
    for (side, count) in [rows * inner, inner * columns].into_iter().enumerate() {
        let check =
            &mut |entry: &dyn Load| Error::check_at_most(entry.len(), plan.request.lens[side]);
        (0..count).try_for_each(|index| (operands.visit)(side, index, check))?;
    }
    if inner == 0 {
        let zeros = scratch.take::<W>(plan.primes().len() * plan.plane_len)?;
        zeros.fill(W::ZERO);
        (0..rows * columns)
            .for_each(|index| (operands.write)(index, Residues::new(Digits::new(plan, zeros))));
        return Ok(());
    }
    // Only the first block can lack memory, before anything is written.
    let [height, width] = plan.block;
    for top in (0..rows).step_by(height) {
        for left in (0..columns).step_by(width) {
            let block = Block {
                plan,
                operands,
                rows: top..rows.min(top + height),
                columns: left..columns.min(left + width),
            };
            block.mul(stages.clone(), scratch)?;
        }
    }
    Ok(())
}

/// A rectangle of the product's entries.
struct Block<'a> {
    plan: &'a Plan,
    operands: &'a Operands<'a>,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl Block<'_> {
    fn shape(&self) -> [usize; 3] {
        [self.rows.len(), self.operands.shape[1], self.columns.len()]
    }

    fn mul<'a, W: DigitWord>(
        &self,
        stages: impl Iterator<Item = Stage<'a, W>> + Send,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        // Every block takes the memory of a whole one.
        let (plan, [rows, columns], inner) = (self.plan, self.plan.block, self.operands.shape[1]);
        let shape = [rows, inner, columns];
        let (plane_len, line) = (plan.plane_len, LINE / size_of::<W>());
        let lines = PACKED_BYTES / size_of::<W>() / packed_len::<W>(shape);
        let lines = lines
            .clamp(PACKED_LINES.start, PACKED_LINES.end)
            .min(plan.points().div_ceil(line));

        // Each entry of the product keeps its planes together, as a single product does.
        let spectra_len = ((rows + columns) * inner).saturating_mul(plane_len);
        let product_len = (rows * columns).saturating_mul(plan.primes().len() * plane_len);
        let overhang = if plan.reach() > plane_len {
            plan.reach()
        } else {
            0
        };
        let task_len = overhang.max(lines * packed_len::<W>(shape));
        let tasks = Tasks::for_bytes(spectra_len.saturating_mul(size_of::<W>()));
        // Tasks past the second get only what the budget has left.
        let tasks = tasks
            .at_most(2 + (plan.spare_bytes() / size_of::<W>()).min(spectra_len / 4) / task_len);
        let len = spectra_len
            .saturating_add(product_len)
            .saturating_add(tasks.count() * task_len);
        let (spectra, rest) = scratch.take::<W>(len)?.split_at_mut(spectra_len);
        let (product, workspace) = rest.split_at_mut(product_len);
        let mut pass = Pass {
            block: self,
            tasks,
            strip: lines * line,
            spectra,
            product,
            workspace,
        };
        tasks.enter(|| {
            for (index, stage) in stages.enumerate() {
                pass.forward(&stage)?;
                pass.multiply(&stage, index);
                pass.inverse(&stage, index);
            }
            Ok(())
        })
    }

    /// Transforms one of the block's inputs: its rows of `a`, then its columns of `b`.
    fn forward<W: DigitWord>(
        &self,
        stage: &Stage<'_, W>,
        input: usize,
        plane: &mut [W],
        tasks: Tasks,
        workspace: &mut [W],
    ) -> Result<(), Error> {
        let [_, inner, columns] = self.operands.shape;
        let (line, k) = (input / inner, input % inner);
        let (side, index) = match line.checked_sub(self.rows.len()) {
            None => (0, (self.rows.start + line) * inner + k),
            Some(column) => (1, k * columns + self.columns.start + column),
        };
        (self.operands.visit)(side, index, &mut |entry| {
            if self.plan.reach() <= plane.len() {
                return stage.load(plane, entry, tasks);
            }
            stage.load(workspace, entry, tasks)?;
            plane.copy_from_slice(&workspace[..plane.len()]);
            Ok(())
        })?;
        stage.blocks(Job::Forward, plane, tasks);
        Ok(())
    }

    /// Turns the last of an entry's planes into digits.
    fn inverse<W: DigitWord>(
        &self,
        stage: &Stage<'_, W>,
        planes: &mut [W],
        tasks: Tasks,
        workspace: &mut [W],
    ) {
        let (earlier, plane) = planes.split_at_mut(planes.len() - self.plan.plane_len);
        stage.blocks(Job::Inverse, plane, tasks);
        if self.plan.reach() > plane.len() {
            workspace[..plane.len()].copy_from_slice(plane);
            stage.store(workspace, earlier, tasks);
            plane.copy_from_slice(&workspace[..plane.len()]);
        } else {
            stage.store(plane, earlier, tasks);
        }
    }
}

/// A block with its memory, through which each prime passes in turn.
struct Pass<'a, W> {
    block: &'a Block<'a>,
    tasks: Tasks,
    /// The points that are multiplied at a time.
    strip: usize,
    spectra: &'a mut [W],
    product: &'a mut [W],
    workspace: &'a mut [W],
}

impl<W: DigitWord> Pass<'_, W> {
    fn forward(&mut self, stage: &Stage<'_, W>) -> Result<(), Error> {
        let (block, error) = (self.block, OnceLock::new());
        let [rows, inner, columns] = block.shape();
        let planes = Strided::new(self.spectra, (rows + columns) * inner, block.plan.plane_len);
        share(
            self.tasks,
            planes,
            Cut::Rows,
            self.workspace,
            &|tasks, mut view, workspace| {
                if let Err(cause) =
                    block.forward(stage, view.origin().0, view.row(0), tasks, workspace)
                {
                    _ = error.set(cause);
                }
            },
        );
        error.into_inner().map_or(Ok(()), Err)
    }

    fn multiply(&mut self, stage: &Stage<'_, W>, index: usize) {
        let (plan, shape @ [rows, inner, columns]) = (self.block.plan, self.block.shape());
        let (stride, points) = (
            plan.plane_len,
            plan.points().next_multiple_of(LINE / size_of::<W>()),
        );
        let (a, b) = self.spectra.split_at(rows * inner * stride);
        let entries = Strided::new(self.product, rows * columns, plan.primes().len() * stride);
        let planes = entries
            .split_columns(index * stride)
            .1
            .split_columns(points)
            .0;
        share(
            self.tasks,
            planes,
            Cut::Columns(self.strip),
            self.workspace,
            &|_, out, packed| {
                let first = out.origin().1 - index * stride;
                let factors = Factors {
                    a: &a[first..],
                    b: &b[first..],
                    stride,
                    shape,
                };
                stage.field.passes.mul_matrices(out, factors, packed);
            },
        );
    }

    /// After the last prime, each entry is written while it is in the cache.
    fn inverse(&mut self, stage: &Stage<'_, W>, index: usize) {
        let (block, plan, [rows, _, columns]) = (self.block, self.block.plan, self.block.shape());
        let entries = Strided::new(
            self.product,
            rows * columns,
            plan.primes().len() * plan.plane_len,
        );
        share(
            self.tasks,
            entries,
            Cut::Rows,
            self.workspace,
            &|tasks, mut view, workspace| {
                let (entry, planes) = (view.origin().0, view.row(0));
                block.inverse(
                    stage,
                    &mut planes[..(index + 1) * plan.plane_len],
                    tasks,
                    workspace,
                );
                if index + 1 == plan.primes().len() {
                    let (row, column) = (
                        block.rows.start + entry / columns,
                        block.columns.start + entry % columns,
                    );
                    let residues = Residues::new(Digits::new(plan, planes));
                    (block.operands.write)(row * block.operands.shape[2] + column, residues);
                }
            },
        );
    }
}
