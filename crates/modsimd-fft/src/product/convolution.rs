//! A planned product with its tables.

#![allow(clippy::missing_errors_doc, reason = "`Convolution` states them once")]

use super::bound::MOST_PRIMES;
use super::digits::{DigitWord, Digits};
use super::matrices::{self, Operands};
use super::plan::Plan;
use super::residues::Residues;
use super::stage::Stage;
use crate::error::Error;
use crate::kernels::field::Field;
use crate::load::Load;
use crate::parallel::Tasks;
use crate::walk::blocks::Job;
use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{Aligned, aligned};
use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};

/// The exact product of two integer sequences, or of two matrices of them, by transforms modulo
/// one or more primes.
///
/// Each method fails if an operand is longer or has a larger coefficient than the request stated,
/// or if memory cannot be had.
#[derive(Clone)]
pub struct Convolution {
    plan: Plan,
    fields: Fields,
}

type FieldList<W> = [Option<Arc<Field<W>>>; MOST_PRIMES];

#[derive(Clone)]
enum Fields {
    Narrow(FieldList<u32>),
    Wide(FieldList<u64>),
}

/// Evaluates `$body` with `$stages` bound to the stages of each prime, in whichever word they use.
macro_rules! with_stages {
    ($self:ident, |$stages:ident| $body:expr) => {
        match &$self.fields {
            Fields::Narrow(fields) => {
                let $stages = stages(&$self.plan, fields);
                $body
            }
            Fields::Wide(fields) => {
                let $stages = stages(&$self.plan, fields);
                $body
            }
        }
    };
}

/// A second operand, transformed once for many products, in memory that is owned or lent.
pub struct Prepared<M = Aligned<u64>> {
    convolution: Convolution,
    spectra: M,
}

#[derive(Clone, Copy)]
enum Second<'a> {
    Same,
    Fresh(&'a dyn Load),
    Prepared(&'a [u64]),
}

impl Convolution {
    /// Gets the plan's twiddle tables, which plans share.
    pub fn new(plan: &Plan) -> Result<Self, Error> {
        fn fields<W: DigitWord>(plan: &Plan) -> Result<FieldList<W>, Error> {
            let mut fields = FieldList::default();
            for (field, &prime) in fields.iter_mut().zip(plan.primes()) {
                *field = Some(Field::get(
                    W::from_u64(prime),
                    None,
                    plan.request.isa,
                    plan.blocks(),
                )?);
            }
            Ok(fields)
        }
        let fields = if plan.bits == 32 {
            Fields::Narrow(fields(plan)?)
        } else {
            Fields::Wide(fields(plan)?)
        };
        Ok(Self {
            plan: *plan,
            fields,
        })
    }

    /// [`new`](Self::new) for just these operands, whose sizes may spare a prime. It may be inexact for others.
    #[inline]
    pub fn for_operands(plan: &Plan, a: &dyn Load, b: &dyn Load) -> Result<Self, Error> {
        Self::new(plan.for_operands(a, b).as_ref().unwrap_or(plan))
    }

    /// The product of `a` and `b`, which lives in `scratch`.
    pub fn mul<'s>(
        &self,
        a: &dyn Load,
        b: &dyn Load,
        scratch: &'s mut Scratch,
    ) -> Result<Residues<'s>, Error> {
        Error::check_at_most(b.len(), self.plan.request.lens[1])?;
        self.product(a, Second::Fresh(b), scratch)
    }

    /// The square of `a`, with one transform fewer.
    pub fn square<'s>(
        &self,
        a: &dyn Load,
        scratch: &'s mut Scratch,
    ) -> Result<Residues<'s>, Error> {
        Error::check_at_most(a.len(), self.plan.request.lens[1])?;
        self.product(a, Second::Same, scratch)
    }

    /// Transforms the second operand `b`.
    pub fn prepare(&self, b: &dyn Load, scratch: &mut Scratch) -> Result<Prepared, Error> {
        let mut spectra = aligned(self.spectra_len())?;
        self.transform_into(&mut spectra, b, scratch)?;
        Ok(Prepared {
            convolution: self.clone(),
            spectra,
        })
    }

    /// [`prepare`](Self::prepare) in memory of `scratch`, for as long as `body` runs.
    pub fn with_prepared(
        &self,
        b: &dyn Load,
        scratch: &mut Scratch,
        body: impl FnOnce(&Prepared<&[u64]>, &mut Scratch) -> Result<(), Error>,
    ) -> Result<(), Error> {
        scratch.with_buffer(self.spectra_len(), |spectra, scratch| {
            self.transform_into(spectra, b, scratch)?;
            body(
                &Prepared {
                    convolution: self.clone(),
                    spectra,
                },
                scratch,
            )
        })
    }

    fn spectra_len(&self) -> usize {
        (self.plan.primes().len() * self.plan.points()).div_ceil(64 / self.plan.bits as usize)
    }

    fn transform_into(
        &self,
        spectra: &mut [u64],
        b: &dyn Load,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        Error::check_at_most(b.len(), self.plan.request.lens[1])?;
        let (plan, tasks) = (&self.plan, tasks(&self.plan));
        tasks.enter(|| {
            with_stages!(self, |stages| {
                let space = scratch.take(plan.reach())?;
                for (stage, plane) in
                    stages.zip(cast_slice_mut(spectra).chunks_exact_mut(plan.points()))
                {
                    stage.load(space, b, tasks)?;
                    stage.blocks(Job::Forward, space, tasks);
                    plane.copy_from_slice(&space[..plan.points()]);
                }
                Ok(())
            })
        })
    }

    /// The product of matrices of the request's shape, whose entries `a` and `b` give by their index,
    /// row by row. Calls `write` once on each of `out`, in no set order and perhaps from several threads.
    ///
    /// # Panics
    /// If the request has no shape, or `out` does not have the product's.
    pub fn mul_matrices<T: Send, L: Load>(
        &self,
        out: &mut [T],
        [a, b]: [&(dyn Fn(usize) -> L + Sync); 2],
        scratch: &mut Scratch,
        write: impl Fn(&mut T, Residues<'_>) + Sync,
    ) -> Result<(), Error> {
        let shape = self
            .plan
            .request
            .shape
            .expect("the request is for matrices");
        assert_eq!(Some(out.len()), shape[0].checked_mul(shape[2]));
        // Each entry is locked once, by whichever thread finishes it.
        scratch.with_list(out.iter_mut().map(Mutex::new), |out, scratch| {
            let operands = Operands {
                shape,
                visit: &|side, index, visitor| visitor(&[a, b][side](index)),
                write: &|index, residues| {
                    write(
                        &mut out[index].lock().unwrap_or_else(PoisonError::into_inner),
                        residues,
                    );
                },
            };
            self.matrices(&operands, scratch)
        })
    }

    fn matrices(&self, operands: &Operands<'_>, scratch: &mut Scratch) -> Result<(), Error> {
        with_stages!(self, |stages| matrices::mul(
            &self.plan, stages, operands, scratch
        ))
    }

    fn product<'s>(
        &self,
        a: &dyn Load,
        b: Second<'_>,
        scratch: &'s mut Scratch,
    ) -> Result<Residues<'s>, Error> {
        Error::check_at_most(a.len(), self.plan.request.lens[0])?;
        with_stages!(self, |stages| product(&self.plan, stages, a, b, scratch))
    }
}

impl<M: Deref<Target = [u64]>> Prepared<M> {
    /// The product of `a` and this operand, which lives in `scratch`.
    pub fn mul<'s>(&self, a: &dyn Load, scratch: &'s mut Scratch) -> Result<Residues<'s>, Error> {
        self.convolution
            .product(a, Second::Prepared(&self.spectra), scratch)
    }
}

fn stages<'a, W: DigitWord>(
    plan: &'a Plan,
    fields: &'a FieldList<W>,
) -> impl Iterator<Item = Stage<'a, W>> + Clone + Send {
    fields
        .iter()
        .flatten()
        .enumerate()
        .map(|(index, field)| Stage::new(plan, field, index))
}

fn tasks(plan: &Plan) -> Tasks {
    Tasks::for_bytes(plan.points() * plan.bits as usize / 8)
}

fn product<'a, 's, W: DigitWord>(
    plan: &Plan,
    stages: impl Iterator<Item = Stage<'a, W>> + Send,
    a: &dyn Load,
    b: Second<'_>,
    scratch: &'s mut Scratch,
) -> Result<Residues<'s>, Error> {
    let (plane_len, points, tasks) = (plan.plane_len, plan.points(), tasks(plan));
    // A plane's truncated transform reaches into the next plane, which is not yet in use. So does `b`.
    let before_last = plan.primes().len() - usize::from(!matches!(b, Second::Fresh(_)));
    let memory = scratch.take::<W>(before_last * plane_len + plan.reach())?;
    tasks.enter(|| {
        for (index, stage) in stages.enumerate() {
            let (earlier, space) = memory.split_at_mut(index * plane_len);
            stage.load(space, a, tasks)?;
            let (plane, other) = space.split_at_mut(plane_len);
            let job = match b {
                Second::Same => Job::Square,
                Second::Fresh(b) => {
                    stage.load(other, b, tasks)?;
                    Job::Mul(&mut other[..points])
                }
                Second::Prepared(b) => Job::MulPrepared(&cast_slice(b)[index * points..][..points]),
            };
            stage.blocks(job, plane, tasks);
            stage.store(space, earlier, tasks);
        }
        Ok::<_, Error>(())
    })?;
    Ok(Residues::new(Digits::new(plan, memory)))
}

impl fmt::Debug for Convolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Convolution").field(&self.plan).finish()
    }
}

impl<M> fmt::Debug for Prepared<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Prepared").field(&self.convolution).finish()
    }
}
