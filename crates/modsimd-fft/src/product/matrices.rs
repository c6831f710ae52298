//! Matrix products: each entry is transformed once, and the matrices are multiplied at each point.

use super::digits::{DigitWord, Digits};
use super::plan::Plan;
use super::residues::Residues;
use super::stage::Stage;
use crate::blocks::Job;
use crate::buffer::LINE;
use crate::error::Error;
use crate::load::Load;
use crate::parallel::{Cut, Tasks, share};
use crate::passes::{Factors, packed_len};
use crate::scratch::Scratch;
use modsimd_simd::internal::Strided;
use std::ops::Range;
use std::sync::OnceLock;

/// The points of all entries that are packed together aim at the second-level cache, but each
/// entry is read in runs of at least a few lines.
const PACKED_BYTES: usize = 128 << 10;
const PACKED_LINES: Range<usize> = 8..32;
/// Below this, memory is not worth repeating transforms for.
const FREE_BYTES: usize = 4 << 20;

pub(super) struct Operands<'a> {
    pub shape: [usize; 3],
    pub a: &'a [&'a dyn Load],
    pub b: &'a [&'a dyn Load],
    pub each: &'a (dyn Fn(usize, Residues<'_>) + Sync),
}

pub(super) fn mul<W: DigitWord>(
    plan: &Plan,
    stages: &[Stage<'_, W>],
    operands: &Operands<'_>,
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let [rows, inner, columns] = operands.shape;
    let limit = plan.request.sums.unwrap_or(0);
    if inner > limit {
        return Err(Error::TooManySums { inner, limit });
    }
    let entries = rows.checked_mul(columns).ok_or(Error::TooLong {
        len: usize::MAX,
        limit: isize::MAX as usize,
    })?;
    for (entries, limit) in [operands.a, operands.b].into_iter().zip(plan.request.lens) {
        entries
            .iter()
            .try_for_each(|entry| Error::check_at_most(entry.len(), limit))?;
    }
    if entries == 0 || inner == 0 {
        let zeros = scratch.take::<W>(stages.len() * plan.plane_len)?;
        zeros.fill(W::ZERO);
        (0..entries)
            .for_each(|index| (operands.each)(index, Residues::new(Digits::new(plan, zeros))));
        return Ok(());
    }
    let (height, width) = block_shape(plan, operands.shape);
    for top in (0..rows).step_by(height) {
        for left in (0..columns).step_by(width) {
            let block = Block {
                plan,
                operands,
                rows: top..rows.min(top + height),
                columns: left..columns.min(left + width),
            };
            block.mul(stages, scratch)?;
        }
    }
    Ok(())
}

/// The largest block of the product whose spectra and tables stay within three times the operands
/// and the result. It is the whole product, unless that is far larger than the operands.
fn block_shape(plan: &Plan, [rows, inner, columns]: [usize; 3]) -> (usize, usize) {
    let (request, count) = (&plan.request, plan.primes().len() as f64);
    let [r, k, c] = [rows, inner, columns].map(|n| n as f64);
    let given = r * k * request.lens[0] as f64
        + k * c * request.lens[1] as f64
        + r * c * request.product_len() as f64;
    // Callers keep about two lines for each entry they pass.
    let listed = (r + c) * k * 2.0 * LINE as f64;
    let budget = (3.0 * given * request.coefficient_bytes() as f64 - listed).max(FREE_BYTES as f64);
    let plane = plan.plane_len as f64 * f64::from(plan.bits / 8);
    let need = |height: f64, width: f64| {
        let inputs = (height + width) * k;
        // Two planes for each prime's tables, two for a task's overhang, and the packed lines of two tasks.
        (inputs + (height * width + 2.0) * count + 2.0) * plane
            + inputs * 2.0 * plane.min((PACKED_LINES.start * LINE) as f64)
    };
    let (mut height, mut width) = (rows, columns);
    while height * width > 1 && need(height as f64, width as f64) > budget {
        if height >= width {
            height = height.div_ceil(2)
        } else {
            width = width.div_ceil(2)
        }
    }
    (height, width)
}

/// A rectangle of the product's entries.
struct Block<'a> {
    plan: &'a Plan,
    operands: &'a Operands<'a>,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl Block<'_> {
    fn mul<W: DigitWord>(
        &self,
        stages: &[Stage<'_, W>],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let shape @ [rows, inner, columns] =
            [self.rows.len(), self.operands.shape[1], self.columns.len()];
        let (plane_len, line) = (self.plan.plane_len, LINE / size_of::<W>());
        let points = self.plan.points().next_multiple_of(line);
        let lines = PACKED_BYTES / size_of::<W>() / packed_len::<W>(shape);
        let lines = lines
            .clamp(PACKED_LINES.start, PACKED_LINES.end)
            .min(points / line);

        // Each entry of the product keeps its planes together, as a single product does.
        let (inputs, outputs, entry_len) = (
            (rows + columns) * inner,
            rows * columns,
            stages.len() * plane_len,
        );
        let (spectra_len, product_len) = (
            inputs.saturating_mul(plane_len),
            outputs.saturating_mul(entry_len),
        );
        let overhang = if self.plan.reach() > plane_len {
            self.plan.reach()
        } else {
            0
        };
        let task_len = overhang.max(lines * packed_len::<W>(shape));
        let tasks = Tasks::for_bytes(spectra_len.saturating_mul(size_of::<W>()));
        let tasks = tasks.at_most((spectra_len / 16 / task_len).max(2));
        let len = spectra_len
            .saturating_add(product_len)
            .saturating_add(tasks.count() * task_len);
        let (spectra, rest) = scratch.take::<W>(len)?.split_at_mut(spectra_len);
        let (product, workspace) = rest.split_at_mut(product_len);

        for (index, stage) in stages.iter().enumerate() {
            let error = OnceLock::new();
            let forward = |tasks, mut view: Strided<'_, W>, workspace: &mut [W]| {
                if let Err(cause) =
                    self.forward(stage, view.origin().0, view.row(0), tasks, workspace)
                {
                    _ = error.set(cause);
                }
            };
            share(
                tasks,
                Strided::new(spectra, inputs, plane_len),
                Cut::Rows,
                workspace,
                &forward,
            );
            error.into_inner().map_or(Ok(()), Err)?;

            let (a, b) = spectra.split_at(rows * inner * plane_len);
            let multiply = |_, out: Strided<'_, W>, packed: &mut [W]| {
                let first = out.origin().1 - index * plane_len;
                let factors = Factors {
                    a: &a[first..],
                    b: &b[first..],
                    stride: plane_len,
                    shape,
                };
                stage.field.passes.mul_matrices(out, factors, packed);
            };
            let planes = Strided::new(product, outputs, entry_len)
                .split_columns(index * plane_len)
                .1;
            share(
                tasks,
                planes.split_columns(points).0,
                Cut::Columns(lines * line),
                workspace,
                &multiply,
            );

            let inverse = |tasks, mut view: Strided<'_, W>, workspace: &mut [W]| {
                let (entry, planes) = (view.origin().0, view.row(0));
                self.inverse(
                    stage,
                    &mut planes[..(index + 1) * plane_len],
                    tasks,
                    workspace,
                );
                if index + 1 == stages.len() {
                    let (row, column) = (
                        self.rows.start + entry / columns,
                        self.columns.start + entry % columns,
                    );
                    let residues = Residues::new(Digits::new(self.plan, planes));
                    (self.operands.each)(row * self.operands.shape[2] + column, residues);
                }
            };
            share(
                tasks,
                Strided::new(product, outputs, entry_len),
                Cut::Rows,
                workspace,
                &inverse,
            );
        }
        Ok(())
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
        let entry = match line.checked_sub(self.rows.len()) {
            None => self.operands.a[(self.rows.start + line) * inner + k],
            Some(column) => self.operands.b[k * columns + self.columns.start + column],
        };
        if self.plan.reach() > plane.len() {
            stage.load(workspace, entry, tasks)?;
            plane.copy_from_slice(&workspace[..plane.len()]);
        } else {
            stage.load(plane, entry, tasks)?;
        }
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
