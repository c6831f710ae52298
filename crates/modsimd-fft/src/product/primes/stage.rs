//! One prime's share of a product: load the operands, transform the blocks, and store the CRT digits.

use super::bound::MOST_PRIMES;
use super::grid::{TftGrid, round_up};
use super::reader::Reader;
use super::scheme::PrimeScheme;
use crate::error::Error;
use crate::kernels::field::Field;
use crate::kernels::passes::{EarlierDigits, Map, Step, TransformWord};
use crate::kernels::twiddles::Twiddle;
use crate::parallel::{PIECE, Tasks};
use crate::product::load::Load;
use crate::walk::blocks::{BlockJob, Transform};
use crate::walk::leaves::Leaves;
use crate::walk::truncated::Halves;
use bytemuck::{cast_slice, cast_slice_mut};

/// One prime of a scheme.
pub(super) struct Stage<'a, W: TransformWord> {
    pub scheme: &'a PrimeScheme,
    pub field: &'a Field<W>,
    /// Which of the scheme's primes this is.
    pub index: usize,
}

impl<'a, W: TransformWord> Stage<'a, W> {
    /// Reduces `operand` into the start of `space`, which has the scheme's reach, and splits it into whole blocks.
    /// Returns whether the next prime must still check the range of its words.
    pub fn load(
        &self,
        space: &mut [W],
        operand: &dyn Load,
        checks_range: bool,
        tasks: Tasks,
    ) -> Result<bool, Error> {
        let TftGrid {
            rows, half, room, ..
        } = self.scheme.grid;
        let reader = Reader::new(self.field, &self.scheme.request, operand, checks_range);
        let (path, points) = (self.path(tasks), self.scheme.points());
        let filled = round_up(reader.len, self.field.lanes);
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
    pub fn blocks(&self, mut job: BlockJob<'_, W>, space: &mut [W], tasks: Tasks) {
        let leaves = if self.scheme.leaf == 1 {
            Leaves::Canonical(1)
        } else {
            Leaves::Vectors
        };
        let transform = Transform {
            field: self.field,
            leaves,
            tasks,
        };
        let points = self.scheme.points();
        let mut start = 0;
        while start < points {
            let log_size = (points - start).min(self.scheme.grid.largest_block).ilog2();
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

    /// Finishes the inverse TFT of the blocks at the start of `space`, and turns the residues into
    /// the next mixed-radix digits by Garner's algorithm. `earlier` has the planes of the earlier
    /// primes' digits.
    pub fn store(&self, space: &mut [W], earlier: &[W], tasks: Tasks) {
        let TftGrid { rows, half, .. } = self.scheme.grid;
        let (prime, passes) = (&self.field.prime, &self.field.passes);
        let scale = prime.halve(prime.radix, half.ilog2() - self.scheme.leaf.ilog2());
        let mut inverses = [Twiddle {
            factor: scale,
            companion: scale,
        }; MOST_PRIMES];
        for (i, inverse) in inverses[..self.index].iter_mut().enumerate() {
            *inverse = prime.twiddle(W::from_u64(self.scheme.inverse(i, self.index)));
        }
        let take_digits = |start: usize, values: &mut [W]| {
            if self.index > 0 {
                let digits = EarlierDigits {
                    planes: &earlier[start..],
                    plane_len: self.scheme.plane_len,
                    inverses: &inverses[..self.index],
                };
                passes.take_digits(values, digits);
            }
        };
        let store_unpaired = |start: usize, values: &mut [W]| {
            let scale = Map::ScaleAndLeave(prime.twiddle(scale));
            for (values, start) in values.chunks_mut(PIECE).zip((start..).step_by(PIECE)) {
                passes.map(scale, values);
                take_digits(start, values);
            }
        };
        if rows == 1 {
            return store_unpaired(0, &mut space[..round_up(half, self.field.lanes)]);
        }
        let (path, mut halves) = (self.path(tasks), self.halves(space));
        let paired = self.scheme.points() - half;
        path.run(BlockJob::Inverse, halves.low, half, 2 * halves.index);
        path.invert_high(&mut halves, paired, W::ONE);

        let scale = prime.halve(scale, 1);
        let turned = prime
            .modulus
            .mul(scale, self.field.root_twiddles[halves.index]);
        let join = Step::LastInverse(prime.twiddle(scale), prime.twiddle(turned));
        let (low, unpaired) = halves.low.split_at_mut(paired);
        tasks.sweep_from(0, low, &mut halves.high[..paired], &|start, low, high| {
            let pieces = low.chunks_mut(PIECE).zip(high.chunks_mut(PIECE));
            for ((low, high), start) in pieces.zip((start..).step_by(PIECE)) {
                passes.step(join, low, high);
                take_digits(start, low);
                take_digits(half + start, high);
            }
        });
        tasks.sweep(unpaired, &|start, values| {
            store_unpaired(paired + start, values)
        });
    }

    /// A spectrum from this prime's plane on.
    pub fn plane<'s>(&self, spectrum: &'s [u64]) -> &'s [W] {
        &cast_slice(spectrum)[self.index * self.scheme.plane_len..]
    }

    pub fn plane_mut<'s>(&self, spectrum: &'s mut [u64]) -> &'s mut [W] {
        &mut cast_slice_mut(spectrum)[self.index * self.scheme.plane_len..]
    }

    pub fn root_block(&self) -> usize {
        self.scheme.request.is_negacyclic().into()
    }

    fn path(&self, tasks: Tasks) -> Transform<'a, W> {
        let grid = &self.scheme.grid;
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
        let (low, high) = space[..self.scheme.grid.reach()].split_at_mut(self.scheme.grid.half);
        Halves {
            low,
            high,
            index: self.root_block(),
        }
    }
}
