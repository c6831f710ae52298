//! One prime's share of a product: operands in, blocks through, digits out.

use super::bound::MOST_PRIMES;
use super::plan::Plan;
use crate::blocks::{Job, Leaves, Transform};
use crate::error::Error;
use crate::field::Field;
use crate::load::{Load, Words};
use crate::parallel::{PIECE, Tasks};
use crate::passes::{Digits, Map, Reduction, TransformWord};
use crate::truncated::Halves;
use crate::twiddles::Twiddle;
use modsimd_simd::{Kernel, Simd};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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
        let Plan {
            rows,
            half,
            room,
            request,
            ..
        } = *self.plan;
        let (reader, path) = (Reader::new(self, operand), self.path(tasks));
        let filled = reader.len.next_multiple_of(self.field.lanes);
        if rows == 1 {
            reader.read(0, &mut space[..filled], &mut []);
            space[filled..half.max(filled)].fill(W::ZERO);
        } else if filled <= half && room == half {
            // The first layer is a copy, made while each piece is in the cache.
            let (low, high) = space[..2 * half].split_at_mut(half);
            tasks.sweep_from(
                0,
                &mut low[..filled],
                &mut high[..filled],
                &|start, low, high| reader.read(start, low, high),
            );
            path.forward(
                high,
                2 * self.root_block() + 1,
                filled,
                self.plan.points() - half,
            );
            path.forward(low, 2 * self.root_block(), filled, half);
        } else {
            tasks.sweep(&mut space[..filled], &|start, out| {
                reader.read(start, out, &mut [])
            });
            path.forward_halves(self.halves(space), filled, self.plan.points());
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
            let log_size = (points - start).min(self.plan.largest_block()).ilog2();
            let (len, first) = (
                (points - start) >> log_size << log_size,
                (self.root_block() * points + start) >> log_size,
            );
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
        let Plan {
            rows,
            half,
            leaf,
            plane_len,
            ..
        } = *self.plan;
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
        let (path, mut halves, paired) = (
            self.path(tasks),
            self.halves(space),
            self.plan.points() - half,
        );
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
        Transform {
            field: self.field,
            leaves: Leaves::Blocks {
                unit: self.plan.row_len,
                largest: self.plan.largest_block(),
            },
            tasks,
        }
    }

    fn halves<'s>(&self, space: &'s mut [W]) -> Halves<'s, W> {
        let (low, high) = space[..self.plan.half + self.plan.room].split_at_mut(self.plan.half);
        Halves {
            low,
            high,
            index: self.root_block(),
        }
    }
}

const SHORT: usize = 128;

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
            // An empty product has no room for its other operand.
            len: if request.product_len() == 0 {
                0
            } else {
                operand.len()
            },
            reduction,
            minus_one,
            out_of_range,
        }
    }

    /// Fills `out`, and `copy` unless it is empty, from coefficient `start`. Only their last vector
    /// may pass the operand's end.
    fn read(&self, start: usize, out: &mut [W], copy: &mut [W]) {
        // Clearing the larger buffer would take a tenth of a short product's time.
        if out.len() <= SHORT {
            self.read_through(&mut [0; SHORT], start, out, copy);
        } else {
            self.read_through(&mut [0; PIECE], start, out, copy);
        }
    }

    fn read_through(&self, buffer: &mut [u64], start: usize, out: &mut [W], copy: &mut [W]) {
        let (field, request) = (self.stage.field, &self.stage.plan.request);
        let mut copies = copy.chunks_mut(PIECE);
        for (out, start) in out.chunks_mut(PIECE).zip((start..).step_by(PIECE)) {
            let count = out.len().min(self.len - start);
            let words = self.operand.words(start, &mut buffer[..count]);
            assert_eq!(
                words.len(),
                count,
                "`Load::words` must return as many words as its buffer has"
            );
            let in_range = InRange {
                words,
                largest: request.largest,
                signed: request.signed,
            };
            if self.stage.index == 0 && !request.isa.run(in_range) {
                self.out_of_range.store(true, Relaxed);
            }
            field.passes.load(out, words, &self.reduction);
            if let Some(minus_one) = self.minus_one {
                field.passes.map(Map::Scale(minus_one), out);
            }
            if let Some(copy) = copies.next() {
                copy.copy_from_slice(out);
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
