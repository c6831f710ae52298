//! A planned product with its tables.

use super::bound::MOST_PRIMES;
use super::digits::{DigitWord, Digits};
use super::matrices::{self, Operands};
use super::plan::Plan;
use super::request::Request;
use super::residues::Residues;
use super::stage::Stage;
use crate::blocks::Job;
use crate::error::Error;
use crate::field::Field;
use crate::load::Load;
use crate::parallel::Tasks;
use crate::scratch::Scratch;
use std::fmt;
use std::sync::Arc;

/// The exact product of two integer sequences, or of two matrices of them, by transforms modulo
/// one or more primes.
///
/// `modsimd-poly` and `modsimd-bigint` are built on it, and are the easier way to multiply.
///
/// ```
/// use modsimd_fft::{Convolution, Modulus, Request, Scratch};
///
/// let (a, b): (&[u32], &[u32]) = (&[1, 2, 3], &[4, 5]);
/// let convolution = Convolution::new(&Request::new(a.len(), b.len(), 5))?;
/// let mut scratch = Scratch::new();
/// let mut product = [0u32; 4];
/// convolution.mul(&a, &b, &mut scratch)?.reduce_into(&mut product, 0, &Modulus::new(20)?);
/// assert_eq!(product, [4, 13, 2, 15]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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

/// A second operand, transformed once for many products.
#[derive(Debug, Default)]
pub struct Prepared {
    request: Option<Request>,
    spectra: Scratch,
}

#[derive(Clone, Copy)]
enum Second<'a> {
    Same,
    Fresh(&'a dyn Load),
    Prepared(&'a Prepared),
}

impl Convolution {
    /// Plans `request` and gets its twiddle tables, which plans share.
    ///
    /// # Errors
    /// As [`Plan::new`], or if memory cannot be had.
    pub fn new(request: &Request) -> Result<Self, Error> {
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
        let plan = Plan::new(request)?;
        let fields = if plan.bits == 32 {
            Fields::Narrow(fields(&plan)?)
        } else {
            Fields::Wide(fields(&plan)?)
        };
        Ok(Self { plan, fields })
    }

    /// The primes and the layout that were chosen.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The product of `a` and `b`, which lives in `scratch`.
    ///
    /// # Errors
    /// If an operand is longer or has a larger coefficient than the request stated, or if memory
    /// cannot be had.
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
    ///
    /// # Errors
    /// As [`mul`](Self::mul).
    pub fn square<'s>(
        &self,
        a: &dyn Load,
        scratch: &'s mut Scratch,
    ) -> Result<Residues<'s>, Error> {
        Error::check_at_most(a.len(), self.plan.request.lens[1])?;
        self.product(a, Second::Same, scratch)
    }

    /// Transforms the second operand `b`.
    ///
    /// # Errors
    /// As [`mul`](Self::mul).
    pub fn prepare(&self, b: &dyn Load) -> Result<Prepared, Error> {
        let mut prepared = Prepared::default();
        self.prepare_into(&mut prepared, b, &mut Scratch::cached())?;
        Ok(prepared)
    }

    /// [`prepare`](Self::prepare) into the memory of `out`.
    ///
    /// # Errors
    /// As [`mul`](Self::mul). `out` then holds no operand.
    pub fn prepare_into(
        &self,
        out: &mut Prepared,
        b: &dyn Load,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        out.request = None;
        Error::check_at_most(b.len(), self.plan.request.lens[1])?;
        let (plan, tasks) = (&self.plan, tasks(&self.plan));
        with_stages!(self, |stages| {
            let planes = out.spectra.take(plan.primes().len() * plan.points())?;
            let space = scratch.take(plan.reach())?;
            for (stage, plane) in stages.zip(planes.chunks_exact_mut(plan.points())) {
                stage.load(space, b, tasks)?;
                stage.blocks(Job::Forward, space, tasks);
                plane.copy_from_slice(&space[..plan.points()]);
            }
        });
        out.request = Some(plan.request);
        Ok(())
    }

    /// The product of `a` and a prepared operand.
    ///
    /// # Errors
    /// As [`mul`](Self::mul), or if `b` was prepared for another request.
    pub fn mul_prepared<'s>(
        &self,
        a: &dyn Load,
        b: &Prepared,
        scratch: &'s mut Scratch,
    ) -> Result<Residues<'s>, Error> {
        if b.request != Some(self.plan.request) {
            return Err(Error::ForeignOperand);
        }
        self.product(a, Second::Prepared(b), scratch)
    }

    /// The product of a `rows × inner` and an `inner × cols` matrix, both given row by row.
    ///
    /// Calls `each` once for each entry of the product, with its index row by row, in no set order
    /// and perhaps from several threads.
    ///
    /// # Errors
    /// As [`mul`](Self::mul), if a slice does not have its shape, or if `inner` is more than
    /// [`Request::sums`] allowed. `each` may have been called for some entries.
    pub fn mul_matrices<L: Load>(
        &self,
        [rows, inner, cols]: [usize; 3],
        a: &[L],
        b: &[L],
        scratch: &mut Scratch,
        each: impl Fn(usize, Residues<'_>) + Sync,
    ) -> Result<(), Error> {
        Error::check_len(a.len(), rows.saturating_mul(inner))?;
        Error::check_len(b.len(), inner.saturating_mul(cols))?;
        let [a, b] = [a, b].map(|entries| {
            entries
                .iter()
                .map(|entry| entry as &dyn Load)
                .collect::<Vec<_>>()
        });
        let operands = Operands {
            shape: [rows, inner, cols],
            a: &a,
            b: &b,
            each: &each,
        };
        self.matrices(&operands, scratch)
    }

    fn matrices(&self, operands: &Operands<'_>, scratch: &mut Scratch) -> Result<(), Error> {
        with_stages!(self, |stages| matrices::mul(
            &self.plan,
            &stages.collect::<Vec<_>>(),
            operands,
            scratch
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

fn stages<'a, W: DigitWord>(
    plan: &'a Plan,
    fields: &'a FieldList<W>,
) -> impl Iterator<Item = Stage<'a, W>> {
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
    stages: impl Iterator<Item = Stage<'a, W>>,
    a: &dyn Load,
    b: Second<'_>,
    scratch: &'s mut Scratch,
) -> Result<Residues<'s>, Error> {
    let (plane_len, points, tasks) = (plan.plane_len, plan.points(), tasks(plan));
    // A plane's truncated transform reaches into the next plane, which is not yet in use. So does `b`.
    let before_last = plan.primes().len() - usize::from(!matches!(b, Second::Fresh(_)));
    let memory = scratch.take::<W>(before_last * plane_len + plan.reach())?;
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
            Second::Prepared(b) => Job::MulPrepared(&b.spectra.view()[index * points..][..points]),
        };
        stage.blocks(job, plane, tasks);
        stage.store(space, earlier, tasks);
    }
    Ok(Residues::new(Digits::new(plan, memory)))
}

impl Prepared {
    /// The memory held.
    pub fn bytes(&self) -> usize {
        self.spectra.bytes()
    }
}

impl fmt::Debug for Convolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Convolution").field(&self.plan).finish()
    }
}
