//! The engine's operations, and under them one prime's share of each: operands in, blocks through,
//! digits out.

use super::bound::MOST_PRIMES;
use super::digits::{self, DigitWord};
use super::grid::{Grid, round_up};
use super::matrices::{self, MatrixOperands};
use super::reader::Reader;
use super::scheme::PrimeScheme;
use crate::error::Error;
use crate::kernels::field::Field;
use crate::kernels::passes::{Digits, Map, Step, TransformWord};
use crate::kernels::twiddles::Twiddle;
use crate::parallel::{PIECE, Tasks};
use crate::product::coefficients::Coefficients;
use crate::product::engine::{Accumulation, Engine};
use crate::product::load::{Load, Second};
use crate::walk::blocks::{Job, Leaves, Transform};
use crate::walk::truncated::Halves;
use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::Shared;

/// A scheme with the tables of its primes. A spectrum holds one plane for each prime.
///
/// The truncated transform of a plane overwrites the start of the next, so planes are filled in order.
#[derive(Clone)]
pub(in crate::product) struct PrimeEngine<W: TransformWord> {
    scheme: PrimeScheme,
    fields: [Option<Shared<Field<W>>>; MOST_PRIMES],
}

impl<W: DigitWord> Engine for PrimeEngine<W> {
    fn product<'s>(
        &'s self,
        a: &dyn Load,
        b: Second<'_, [u64]>,
        scratch: &'s mut Scratch,
    ) -> Result<Coefficients<'s>, Error> {
        let plane_len = self.scheme.plane_len;
        let points = self.scheme.points();
        // A fresh operand borrows the plane that follows the one in use.
        let spare = if matches!(b, Second::Fresh(_)) {
            plane_len
        } else {
            0
        };
        let memory = scratch.take::<W>(self.planes_len() + spare)?;
        let tasks = self.tasks();
        tasks.enter(|| {
            let mut checks = [true; 2];
            for stage in self.stages() {
                let (earlier, space) = memory.split_at_mut(stage.index * plane_len);
                checks[0] = stage.load(space, a, checks[0], tasks)?;
                let (plane, next) = space.split_at_mut(plane_len);
                let job = match b {
                    Second::Same => Job::Square,
                    Second::Fresh(b) => {
                        checks[1] = stage.load(next, b, checks[1], tasks)?;
                        Job::Mul(&mut next[..points])
                    }
                    Second::Kept(b) => Job::MulPrepared(&stage.plane(b)[..points]),
                };
                stage.blocks(job, plane, tasks);
                stage.store(space, earlier, tasks);
            }
            Ok::<_, Error>(())
        })?;
        Ok(digits::coefficients(&self.scheme, memory))
    }

    fn spectrum_len(&self) -> usize {
        (self.planes_len() * size_of::<W>()).div_ceil(size_of::<u64>())
    }

    fn forward(&self, spectrum: &mut [u64], a: &dyn Load, _: &mut Scratch) -> Result<(), Error> {
        let tasks = self.tasks();
        tasks.enter(|| {
            let mut checks = true;
            for stage in self.stages() {
                let plane = stage.plane_mut(spectrum);
                checks = stage.load(plane, a, checks, tasks)?;
                stage.blocks(Job::Forward, plane, tasks);
            }
            Ok(())
        })
    }

    fn add(&self, acc: &mut [u64], b: &[u64]) {
        for stage in self.stages() {
            stage.add(stage.plane_mut(acc), stage.plane(b), self.tasks());
        }
    }

    fn mul_add(&self, sum: &mut [u64], accumulation: Accumulation, a: &[u64], b: &[u64]) {
        for stage in self.stages() {
            stage.mul_add(
                stage.plane_mut(sum),
                accumulation,
                stage.plane(a),
                stage.plane(b),
                self.tasks(),
            );
        }
    }

    fn inverse<'s>(&'s self, sum: &'s mut [u64]) -> Coefficients<'s> {
        let planes: &mut [W] = cast_slice_mut(sum);
        let tasks = self.tasks();
        tasks.enter(|| {
            for stage in self.stages() {
                let (earlier, plane) = planes.split_at_mut(stage.index * self.scheme.plane_len);
                stage.blocks(Job::Inverse, plane, tasks);
                stage.store(plane, earlier, tasks);
            }
        });
        digits::coefficients(&self.scheme, planes)
    }

    fn mul_matrices(
        &self,
        operands: &MatrixOperands<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        matrices::mul(&self.scheme, self.stages(), operands, scratch)
    }
}

impl<W: DigitWord> PrimeEngine<W> {
    #[inline]
    pub fn new(scheme: &PrimeScheme) -> Result<Self, Error> {
        let mut fields = [const { None }; MOST_PRIMES];
        for (field, &prime) in fields.iter_mut().zip(scheme.primes()) {
            *field = Some(Field::get(
                W::from_u64(prime),
                None,
                scheme.request.isa,
                scheme.blocks(),
            )?);
        }
        Ok(Self {
            scheme: *scheme,
            fields,
        })
    }

    fn stages(&self) -> impl Iterator<Item = Stage<'_, W>> + Send {
        let fields = self.fields.iter().map_while(Option::as_deref);
        fields.enumerate().map(|(index, field)| Stage {
            scheme: &self.scheme,
            field,
            index,
        })
    }

    /// The words of all planes, with what the last one overwrites.
    fn planes_len(&self) -> usize {
        (self.scheme.primes().len() - 1) * self.scheme.plane_len + self.scheme.reach()
    }

    fn tasks(&self) -> Tasks {
        Tasks::for_bytes(self.scheme.points() * size_of::<W>())
    }
}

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
        let Grid {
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
    pub fn blocks(&self, mut job: Job<'_, W>, space: &mut [W], tasks: Tasks) {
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

    /// Joins the blocks at the start of `space`, and turns them into the next mixed-radix digits.
    /// `earlier` has the planes of the earlier primes' digits.
    pub fn store(&self, space: &mut [W], earlier: &[W], tasks: Tasks) {
        let Grid { rows, half, .. } = self.scheme.grid;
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
                let digits = Digits {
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
        path.run(Job::Inverse, halves.low, half, 2 * halves.index);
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
    fn plane<'s>(&self, spectrum: &'s [u64]) -> &'s [W] {
        &cast_slice(spectrum)[self.index * self.scheme.plane_len..]
    }

    fn plane_mut<'s>(&self, spectrum: &'s mut [u64]) -> &'s mut [W] {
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
