//! One prime's share of a product: operands in, rows through, digits out.

use super::bound::MOST_PRIMES;
use super::plan::Plan;
use crate::blocks::{Job, Leaves, Transform};
use crate::error::Error;
use crate::field::Field;
use crate::load::{Load, Words};
use crate::parallel::{Cut, Tasks, share};
use crate::passes::{Digit, Map, Reduction, TransformWord};
use crate::twiddles::Twiddle;
use bytemuck::cast_slice_mut;
use modsimd_simd::internal::Strided;
use modsimd_simd::{Kernel, Simd};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The most coefficients asked of a [`Load`] at once.
const RUN: usize = 1024;

/// The words of workspace that each task needs: a run of coefficients, and a strip.
pub(super) fn workspace_len(plan: &Plan) -> usize {
    RUN * 64 / plan.bits as usize
        + plan
            .strip_width()
            .map_or(0, |width| width * plan.padded_rows())
}

pub(super) struct Stage<'a, W: TransformWord> {
    plan: &'a Plan,
    pub field: &'a Field<W>,
    /// Which of the plan's primes this is.
    index: usize,
}

impl<'a, W: TransformWord> Stage<'a, W> {
    pub fn new(plan: &'a Plan, field: &'a Field<W>, index: usize) -> Self {
        Self { plan, field, index }
    }

    /// Reduces `operand` into `plane` and transforms the columns.
    pub fn load(
        &self,
        plane: &mut [W],
        operand: &dyn Load,
        tasks: Tasks,
        workspace: &mut [W],
    ) -> Result<(), Error> {
        let Plan {
            rows,
            row_len,
            request,
            ..
        } = *self.plan;
        let reader = Reader::new(self, operand);
        if let Some(width) = self.plan.strip_width() {
            let filled = reader.len.div_ceil(row_len);
            share(
                tasks,
                Strided::new(plane, rows, row_len),
                Cut::Columns(width),
                workspace,
                &|_, mut view, workspace| {
                    let (buffer, strip) = self.carve(workspace, width);
                    for (row, out) in strip.chunks_exact_mut(width).take(filled).enumerate() {
                        reader.read(out, row * row_len + view.origin().1, buffer);
                    }
                    self.columns(width).forward(
                        strip,
                        self.root_block(),
                        filled * width,
                        rows * width,
                    );
                    for (row, values) in strip.chunks_exact(width).take(rows).enumerate() {
                        view.row(row).copy_from_slice(values);
                    }
                },
            );
        } else {
            let (size, filled) = (
                self.plan.padded_rows() * row_len,
                reader.len.next_multiple_of(self.field.lanes),
            );
            reader.read(&mut plane[..filled], 0, self.carve(workspace, 0).0);
            self.columns(row_len).forward(
                &mut plane[..size],
                self.root_block(),
                filled.min(size),
                rows * row_len,
            );
        }
        if reader.out_of_range.into_inner() {
            let least = if request.signed {
                -i128::from(request.largest)
            } else {
                0
            };
            return Err(Error::CoefficientOutOfRange {
                least,
                largest: request.largest,
            });
        }
        Ok(())
    }

    /// Does `job` on each row of `plane`.
    pub fn rows(&self, job: Job<'_, W>, plane: &mut [W], tasks: Tasks) {
        let leaves = if self.plan.leaf == 1 {
            Leaves::Canonical(1)
        } else {
            Leaves::Lazy(self.plan.leaf)
        };
        let first = self.root_block() * self.plan.rows;
        Transform {
            field: self.field,
            leaves,
            tasks,
        }
        .run(
            job,
            &mut plane[..self.plan.points()],
            self.plan.row_len,
            first,
        );
    }

    /// Inverts the columns of this prime's plane, and turns it into the next mixed-radix digit.
    /// `planes` starts with the digits of the earlier primes.
    pub fn store(&self, planes: &mut [W], tasks: Tasks, workspace: &mut [W]) {
        let Plan {
            rows,
            row_len,
            leaf,
            ..
        } = *self.plan;
        let (prime, passes, size) = (
            &self.field.prime,
            &self.field.passes,
            self.plan.padded_rows() * row_len,
        );
        let (earlier, plane) = planes.split_at_mut(self.index * self.plan.plane_len());
        let scale = prime.twiddle(prime.halve(prime.radix, size.ilog2() - leaf.ilog2()));
        let mut digits = [Digit {
            values: &[],
            inverse: scale,
        }; MOST_PRIMES];
        for (i, (digit, values)) in digits
            .iter_mut()
            .zip(earlier.chunks_exact(self.plan.plane_len()))
            .enumerate()
        {
            *digit = Digit {
                values,
                inverse: prime.twiddle(W::from_u64(self.plan.inverse(i, self.index))),
            };
        }
        let Some(width) = self.plan.strip_width() else {
            self.columns(row_len)
                .inverse(&mut plane[..size], self.root_block(), rows * row_len);
            let whole = (rows * row_len).next_multiple_of(self.field.lanes);
            return passes.store(&mut plane[..whole], None, scale, &digits[..self.index]);
        };
        share(
            tasks,
            Strided::new(plane, rows, row_len),
            Cut::Columns(width),
            workspace,
            &|_, mut view, workspace| {
                let strip = self.carve(workspace, width).1;
                for (row, values) in strip.chunks_exact_mut(width).take(rows).enumerate() {
                    values.copy_from_slice(view.row(row));
                }
                self.columns(width)
                    .inverse(strip, self.root_block(), rows * width);
                for (row, values) in strip.chunks_exact(width).take(rows).enumerate() {
                    let mut digits = digits;
                    for digit in &mut digits[..self.index] {
                        digit.values = &digit.values[row * row_len + view.origin().1..];
                    }
                    passes.store(view.row(row), Some(values), scale, &digits[..self.index]);
                }
            },
        );
    }

    fn root_block(&self) -> usize {
        self.plan.request.is_negacyclic().into()
    }

    fn columns(&self, width: usize) -> Transform<'a, W> {
        Transform {
            field: self.field,
            leaves: Leaves::Lazy(width),
            tasks: Tasks::ONE,
        }
    }

    fn carve<'w>(&self, workspace: &'w mut [W], width: usize) -> (&'w mut [u64], &'w mut [W]) {
        let (buffer, strip) = workspace.split_at_mut(RUN * size_of::<u64>() / size_of::<W>());
        (
            cast_slice_mut(buffer),
            &mut strip[..width * self.plan.padded_rows()],
        )
    }
}

/// Reads runs of one operand as wide residues.
struct Reader<'a, W: TransformWord> {
    stage: &'a Stage<'a, W>,
    operand: &'a dyn Load,
    len: usize,
    reduction: Reduction<W>,
    minus_one: Option<Twiddle<W>>,
    out_of_range: AtomicBool,
}

impl<'a, W: TransformWord> Reader<'a, W> {
    fn new(stage: &'a Stage<'a, W>, operand: &'a dyn Load) -> Self {
        let (prime, request) = (&stage.field.prime, &stage.plan.request);
        let minus_one = operand
            .is_negated()
            .then(|| prime.twiddle(prime.modulus.neg(W::ONE)));
        let reduction = Reduction {
            reduced: request.largest < prime.modulus.get().to_u64(),
            ..stage.field.reduction
        };
        let out_of_range = AtomicBool::new(minus_one.is_some() && !request.signed);
        Self {
            stage,
            operand,
            len: operand.len(),
            reduction,
            minus_one,
            out_of_range,
        }
    }

    /// Fills the whole vectors of `out` from coefficient `start`, with zeros past the end.
    fn read(&self, out: &mut [W], start: usize, buffer: &mut [u64]) {
        let (field, request) = (self.stage.field, &self.stage.plan.request);
        let len = self.len.saturating_sub(start).min(out.len());
        let (out, zeros) = out.split_at_mut(len.next_multiple_of(field.lanes));
        zeros.fill(W::ZERO);
        for (out, offset) in out.chunks_mut(RUN).zip((0..len).step_by(RUN)) {
            let count = RUN.min(len - offset);
            let words = self.operand.words(start + offset, &mut buffer[..count]);
            assert_eq!(
                words.len(),
                count,
                "`Load::words` must return as many words as its buffer has"
            );
            if self.stage.index == 0
                && !request.isa.run(InRange {
                    words,
                    largest: request.largest,
                    signed: request.signed,
                })
            {
                self.out_of_range.store(true, Relaxed);
            }
            field.passes.load(out, words, &self.reduction);
            if let Some(minus_one) = self.minus_one {
                field.passes.map(Map::Scale(minus_one), out);
            }
        }
    }
}

/// The choice of primes rests on the stated range, so it is checked and not trusted.
struct InRange<'a> {
    words: Words<'a>,
    largest: u64,
    signed: bool,
}

impl Kernel for InRange<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> bool {
        let Self {
            words,
            largest,
            signed,
        } = self;
        match words {
            Words::U32(words) => {
                largest >= u32::MAX.into()
                    || words.iter().fold(0, |most, &x| x.max(most)) <= largest as u32
            }
            Words::U64(words) => {
                largest == u64::MAX || words.iter().fold(true, |all, &x| all & (x <= largest))
            }
            Words::I64(words) => words.iter().fold(true, |all, &x| {
                all & (x.unsigned_abs() <= largest) & (signed | (x >= 0))
            }),
        }
    }
}
