//! Matrix products by evaluation and interpolation: each entry is transformed once, and the matrices
//! are multiplied at each point.

use super::scheme::{LEAST_TASKS, PACKED_LINES, PrimeScheme};
use super::stage::Stage;
use crate::error::Error;
use crate::kernels::passes::{Factors, TransformWord, packed_len};
use crate::parallel::{Cut, Tasks, share};
use crate::product::coefficients::Coefficients;
use crate::product::engine::MatrixOperands;
use crate::product::load::Load;
use crate::product::request::{Sharing, Usage};
use crate::walk::blocks::BlockJob;
use modsimd_simd::Scratch;
use modsimd_simd::internal::Strided;
use modsimd_simd::internal::allocate::LINE;
use std::sync::OnceLock;

/// The packed points of all entries should fit in the L2 cache, but each entry is read in runs of at
/// least a few cache lines.
const PACKED_BYTES: usize = 128 << 10;

/// Packing fewer cache lines of each entry than this only saves memory.
const FAST_LINES: usize = 8;

pub(super) fn mul<'a, W: TransformWord>(
    scheme: &PrimeScheme,
    stages: impl Iterator<Item = Stage<'a, W>> + Send,
    operands: &MatrixOperands<'_>,
    scratch: &mut Scratch,
) -> Result<(), Error> {
    let [rows, inner, columns] = operands.shape;
    for (side, count) in [rows * inner, inner * columns].into_iter().enumerate() {
        let check =
            &mut |entry: &dyn Load| Error::check_at_most(entry.len(), scheme.request.lens[side]);
        (0..count).try_for_each(|index| (operands.visit)(side, index, check))?;
    }
    Matrices { scheme, operands }.mul(stages, scratch)
}

struct Matrices<'a> {
    scheme: &'a PrimeScheme,
    operands: &'a MatrixOperands<'a>,
}

impl Matrices<'_> {
    fn mul<'a, W: TransformWord>(
        &self,
        stages: impl Iterator<Item = Stage<'a, W>> + Send,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let scheme = self.scheme;
        // Smaller matrices take the memory of those that were planned, so only the first call can lack it.
        let Usage::Matrices(shape @ [rows, inner, columns]) = scheme.request.usage else {
            unreachable!("the request is for matrices");
        };
        let plane_len = scheme.plane_len;
        let line = LINE / size_of::<W>();
        // The room that the scheme leaves goes first to longer runs, and then to more tasks.
        let spare = (scheme.request.room).saturating_sub(scheme.bytes(Sharing::EachTime));
        let line_bytes = size_of::<W>() * packed_len::<W>(shape);
        let lines = (PACKED_BYTES / line_bytes)
            .clamp(FAST_LINES, PACKED_LINES.end)
            .min(PACKED_LINES.start + spare / (LEAST_TASKS * line_bytes))
            .min(scheme.points().div_ceil(line));
        let spare = spare - lines.saturating_sub(PACKED_LINES.start) * LEAST_TASKS * line_bytes;

        // Each entry of the product keeps its planes together, as a single product does.
        let spectra_len = ((rows + columns) * inner).saturating_mul(plane_len);
        let product_len = (rows * columns).saturating_mul(scheme.primes().len() * plane_len);
        let overhang = if scheme.reach() > plane_len {
            scheme.reach()
        } else {
            0
        };
        let task_len = overhang.max(lines * packed_len::<W>(shape));
        let tasks = Tasks::for_bytes(spectra_len.saturating_mul(size_of::<W>()));
        let more = (spare / size_of::<W>()).min(spectra_len / 4) / task_len;
        let tasks = tasks.at_most(LEAST_TASKS + more);
        let len = spectra_len
            .saturating_add(product_len)
            .saturating_add(tasks.count() * task_len);
        let (spectra, rest) = scratch.take::<W>(len)?.split_at_mut(spectra_len);
        let (product, workspace) = rest.split_at_mut(product_len);
        let mut buffers = MatrixBuffers {
            matrices: self,
            tasks,
            strip: lines * line,
            spectra,
            product,
            workspace,
        };
        tasks.enter(|| {
            for stage in stages {
                buffers.forward(&stage)?;
                buffers.multiply(&stage);
                buffers.inverse(&stage);
            }
            Ok(())
        })
    }

    /// Transforms one of the inputs: the rows of `a`, then the columns of `b`.
    fn forward<W: TransformWord>(
        &self,
        stage: &Stage<'_, W>,
        input: usize,
        plane: &mut [W],
        tasks: Tasks,
        workspace: &mut [W],
    ) -> Result<(), Error> {
        let [rows, inner, columns] = self.operands.shape;
        let (line, k) = (input / inner, input % inner);
        let (side, index) = match line.checked_sub(rows) {
            None => (0, input),
            Some(column) => (1, k * columns + column),
        };
        (self.operands.visit)(side, index, &mut |entry| {
            if self.scheme.reach() <= plane.len() {
                return stage.load(plane, entry, true, tasks).map(drop);
            }
            stage.load(workspace, entry, true, tasks)?;
            plane.copy_from_slice(&workspace[..plane.len()]);
            Ok(())
        })?;
        stage.blocks(BlockJob::Forward, plane, tasks);
        // Whole cache lines are multiplied, and stale words could raise an exception as doubles.
        let points = self.scheme.points();
        plane[points..points.next_multiple_of(LINE / size_of::<W>())].fill(W::ZERO);
        Ok(())
    }

    /// Turns the last of an entry's planes into digits.
    fn inverse<W: TransformWord>(
        &self,
        stage: &Stage<'_, W>,
        planes: &mut [W],
        tasks: Tasks,
        workspace: &mut [W],
    ) {
        let (earlier, plane) = planes.split_at_mut(planes.len() - self.scheme.plane_len);
        stage.blocks(BlockJob::Inverse, plane, tasks);
        if self.scheme.reach() > plane.len() {
            workspace[..plane.len()].copy_from_slice(plane);
            stage.store(workspace, earlier, tasks);
            plane.copy_from_slice(&workspace[..plane.len()]);
        } else {
            stage.store(plane, earlier, tasks);
        }
    }
}

/// The buffers of a matrix product, which the primes use in turn.
struct MatrixBuffers<'a, W> {
    matrices: &'a Matrices<'a>,
    tasks: Tasks,
    /// The points that are multiplied at a time.
    strip: usize,
    spectra: &'a mut [W],
    product: &'a mut [W],
    workspace: &'a mut [W],
}

impl<W: TransformWord> MatrixBuffers<'_, W> {
    fn forward(&mut self, stage: &Stage<'_, W>) -> Result<(), Error> {
        let (matrices, error) = (self.matrices, OnceLock::new());
        let [rows, inner, columns] = matrices.operands.shape;
        let planes = Strided::new(
            self.spectra,
            (rows + columns) * inner,
            matrices.scheme.plane_len,
        );
        share(
            self.tasks,
            planes,
            Cut::Rows,
            self.workspace,
            &|tasks, mut view, workspace| {
                if let Err(cause) =
                    matrices.forward(stage, view.origin().0, view.row(0), tasks, workspace)
                {
                    _ = error.set(cause);
                }
            },
        );
        error.into_inner().map_or(Ok(()), Err)
    }

    fn multiply(&mut self, stage: &Stage<'_, W>) {
        let index = stage.index;
        let (scheme, shape @ [rows, inner, columns]) =
            (self.matrices.scheme, self.matrices.operands.shape);
        let (stride, points) = (
            scheme.plane_len,
            scheme.points().next_multiple_of(LINE / size_of::<W>()),
        );
        let (a, b) = self.spectra.split_at(rows * inner * stride);
        let entries = Strided::new(self.product, rows * columns, scheme.primes().len() * stride);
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
    fn inverse(&mut self, stage: &Stage<'_, W>) {
        let index = stage.index;
        let (matrices, scheme, [rows, _, columns]) = (
            self.matrices,
            self.matrices.scheme,
            self.matrices.operands.shape,
        );
        let entries = Strided::new(
            self.product,
            rows * columns,
            scheme.primes().len() * scheme.plane_len,
        );
        share(
            self.tasks,
            entries,
            Cut::Rows,
            self.workspace,
            &|tasks, mut view, workspace| {
                let (entry, planes) = (view.origin().0, view.row(0));
                matrices.inverse(
                    stage,
                    &mut planes[..(index + 1) * scheme.plane_len],
                    tasks,
                    workspace,
                );
                if index + 1 == scheme.primes().len() {
                    (matrices.operands.write)(
                        entry,
                        Coefficients::new(scheme, planes, &scheme.request),
                    );
                }
            },
        );
    }
}
