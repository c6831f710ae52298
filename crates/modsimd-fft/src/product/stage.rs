//! One prime's share of a product: operands in, blocks through, digits out.

use super::bound::MOST_PRIMES;
use super::grid::Grid;
use super::plan::Plan;
use super::reader::Reader;
use crate::error::Error;
use crate::kernels::field::Field;
use crate::kernels::passes::{Digits, TransformWord};
use crate::load::Load;
use crate::parallel::{PIECE, Tasks};
use crate::walk::blocks::{Job, Leaves, Transform};
use crate::walk::truncated::Halves;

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

    /// Reduces `operand` into the start of `space`, which has the plan's reach, and splits it into whole blocks.
    pub fn load(&self, space: &mut [W], operand: &dyn Load, tasks: Tasks) -> Result<(), Error> {
        let Grid {
            rows, half, room, ..
        } = self.plan.grid;
        let reader = Reader::new(self.field, &self.plan.request, operand, self.index == 0);
        let (path, points) = (self.path(tasks), self.plan.points());
        let filled = reader.len.next_multiple_of(self.field.lanes);
        let read = |start, out: &mut [W], copy: &mut [W]| reader.read(start, out, copy);
        if rows == 1 {
            read(0, &mut space[..filled], &mut []);
            space[filled..half.max(filled)].fill(W::ZERO);
        } else if filled <= half && room == half {
            // The first layer is a copy, made while each piece is in the cache.
            let (low, high) = space[..2 * half].split_at_mut(half);
            tasks.sweep_from(0, &mut low[..filled], &mut high[..filled], &read);
            path.forward(high, 2 * self.root_block() + 1, filled, points - half);
            path.forward(low, 2 * self.root_block(), filled, half);
        } else {
            tasks.sweep(&mut space[..filled], &|start, out| {
                read(start, out, &mut [])
            });
            path.forward_halves(self.halves(space), filled, points);
        }
        reader.finish()
    }

    /// Does `job` on each whole block that [`load`](Self::load) left, the largest first.
    pub fn blocks(&self, mut job: Job<'_, W>, space: &mut [W], tasks: Tasks) {
        let leaves = if self.plan.leaf == 1 {
            Leaves::Canonical(1)
        } else {
            Leaves::Vectors
        };
        let (transform, points) = (
            Transform {
                field: self.field,
                leaves,
                tasks,
            },
            self.plan.points(),
        );
        let mut start = 0;
        while start < points {
            let log_size = (points - start).min(self.plan.grid.largest_block).ilog2();
            let len = (points - start) >> log_size << log_size;
            let first = (self.root_block() * points + start) >> log_size;
            let mut rest = job.split_at(start).1;
            transform.run(
                rest.split_at(len).0,
                &mut space[start..][..len],
                1 << log_size,
                first,
            );
            start += len;
        }
    }

    /// Joins the blocks at the start of `space`, and turns them into the next mixed-radix digits.
    /// `earlier` has the planes of the earlier primes' digits.
    pub fn store(&self, space: &mut [W], earlier: &[W], tasks: Tasks) {
        let (
            Plan {
                leaf, plane_len, ..
            },
            Grid { rows, half, .. },
        ) = (*self.plan, self.plan.grid);
        let (prime, passes) = (&self.field.prime, &self.field.passes);
        let scale = prime.halve(prime.radix, half.ilog2() - leaf.ilog2());
        let (unpaired_scale, paired_scale) =
            (prime.twiddle(scale), prime.twiddle(prime.halve(scale, 1)));
        let mut inverses = [paired_scale; MOST_PRIMES];
        for (i, inverse) in inverses[..self.index].iter_mut().enumerate() {
            *inverse = prime.twiddle(W::from_u64(self.plan.inverse(i, self.index)));
        }
        let store = |start: usize, values: &mut [W], scale| {
            let planes = earlier.get(start..).unwrap_or(&[]);
            passes.store(
                values,
                scale,
                Digits {
                    planes,
                    plane_len,
                    inverses: &inverses[..self.index],
                },
            );
        };
        if rows == 1 {
            return store(
                0,
                &mut space[..half.next_multiple_of(self.field.lanes)],
                unpaired_scale,
            );
        }
        let (path, mut halves) = (self.path(tasks), self.halves(space));
        let paired = self.plan.points() - half;
        path.run(Job::Inverse, halves.low, half, 2 * halves.index);
        let join = path.invert_high(&mut halves, paired, W::ONE);
        let (low, unpaired) = halves.low.split_at_mut(paired);
        tasks.sweep_from(0, low, &mut halves.high[..paired], &|start, low, high| {
            for ((low, high), start) in low
                .chunks_mut(PIECE)
                .zip(high.chunks_mut(PIECE))
                .zip((start..).step_by(PIECE))
            {
                passes.step(join, low, high);
                store(start, low, paired_scale);
                store(half + start, high, paired_scale);
            }
        });
        tasks.sweep(unpaired, &|start, values| {
            for (values, start) in values
                .chunks_mut(PIECE)
                .zip((paired + start..).step_by(PIECE))
            {
                store(start, values, unpaired_scale);
            }
        });
    }

    fn root_block(&self) -> usize {
        self.plan.request.is_negacyclic().into()
    }

    fn path(&self, tasks: Tasks) -> Transform<'a, W> {
        let grid = &self.plan.grid;
        let leaves = Leaves::Blocks {
            unit: grid.row_len,
            largest: grid.largest_block,
        };
        Transform {
            field: self.field,
            leaves,
            tasks,
        }
    }

    fn halves<'s>(&self, space: &'s mut [W]) -> Halves<'s, W> {
        let (low, high) = space[..self.plan.grid.reach()].split_at_mut(self.plan.grid.half);
        Halves {
            low,
            high,
            index: self.root_block(),
        }
    }
}
