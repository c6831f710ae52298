//! The operations of the multi-prime NTT, each a loop over the primes.

use super::bound::MOST_PRIMES;
use super::matrices;
use super::scheme::PrimeScheme;
use super::stage::Stage;
use crate::error::Error;
use crate::kernels::field::Field;
use crate::kernels::passes::TransformWord;
use crate::parallel::Tasks;
use crate::product::coefficients::Coefficients;
use crate::product::engine::{Accumulation, Engine, MatrixOperands};
use crate::product::load::{Load, Second};
use crate::walk::blocks::BlockJob;
use bytemuck::cast_slice_mut;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::Shared;

/// A scheme with the tables of its primes. A spectrum holds one plane for each prime.
///
/// The TFT of a plane overwrites the start of the next, so planes are filled in order.
#[derive(Clone)]
pub(in crate::product) struct PrimeEngine<W: TransformWord> {
    scheme: PrimeScheme,
    fields: [Option<Shared<Field<W>>>; MOST_PRIMES],
}

impl<W: TransformWord> Engine for PrimeEngine<W> {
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
                    Second::Same => BlockJob::Square,
                    Second::Fresh(b) => {
                        checks[1] = stage.load(next, b, checks[1], tasks)?;
                        BlockJob::Mul(&mut next[..points])
                    }
                    Second::Kept(b) => BlockJob::MulPrepared(&stage.plane(b)[..points]),
                };
                stage.blocks(job, plane, tasks);
                stage.store(space, earlier, tasks);
            }
            Ok::<_, Error>(())
        })?;
        Ok(Coefficients::new(
            &self.scheme,
            memory,
            &self.scheme.request,
        ))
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
                stage.blocks(BlockJob::Forward, plane, tasks);
            }
            Ok(())
        })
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
                stage.blocks(BlockJob::Inverse, plane, tasks);
                stage.store(plane, earlier, tasks);
            }
        });
        Coefficients::new(&self.scheme, planes, &self.scheme.request)
    }

    fn mul_matrices(
        &self,
        operands: &MatrixOperands<'_>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        matrices::mul(&self.scheme, self.stages(), operands, scratch)
    }
}

impl<W: TransformWord> PrimeEngine<W> {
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
