//! What a multiplier works in.

use bytemuck::Pod;
use modsimd_core::Modulus;
use modsimd_simd::{IntLane, Isa, Scratch};

use crate::base::Base;
use crate::error::Error;
use crate::multiplier::Multiplier;

/// The modulus, instruction set and working memory of one call to a
/// [`Multiplier`](crate::Multiplier). Pass it on to call another multiplier.
pub struct Context<'a, W: IntLane> {
    pub(crate) base: &'a Base<W>,
    pub(crate) scratch: &'a mut Scratch,
    pub(crate) rules: Rules,
    pub(crate) multiplier: &'a dyn Multiplier<W>,
    pub(crate) is_auto: bool,
}

impl<W: IntLane> std::fmt::Debug for Context<'_, W> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context").finish_non_exhaustive()
    }
}

/// What the user's call promised.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    /// Whether the output is the user's, which a call that fails must leave as it was.
    pub guards_output: bool,
    /// The bytes of working memory that the whole call may use.
    pub budget: usize,
}

impl<W: IntLane> Context<'_, W> {
    /// The modulus of the ring.
    #[inline]
    pub fn modulus(&self) -> Modulus<W> {
        self.base.modulus
    }

    /// The instruction set of the ring.
    #[inline]
    pub fn isa(&self) -> Isa {
        self.base.isa
    }

    /// Lends `body` a buffer of `len` words, of any value, from the caller's [`Scratch`]. Calls may nest.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], or what `body` returns.
    #[inline]
    pub fn with_buffer<R>(
        &mut self,
        len: usize,
        body: impl FnOnce(&mut [W], &mut Context<W>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.with_buffer_of(len, body)
    }

    #[inline]
    pub(crate) fn with_buffer_of<T: Pod, R>(
        &mut self,
        len: usize,
        body: impl FnOnce(&mut [T], &mut Context<W>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let Self {
            base,
            rules,
            multiplier,
            is_auto,
            ..
        } = *self;
        self.scratch.with_buffer(len, |buffer, scratch| {
            body(
                buffer,
                &mut Context {
                    base,
                    scratch,
                    rules,
                    multiplier,
                    is_auto,
                },
            )
        })
    }

    #[inline]
    pub(crate) fn with_list<T>(
        &mut self,
        items: impl ExactSizeIterator<Item = T>,
        body: impl FnOnce(&mut [T], &mut Context<W>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self {
            base,
            rules,
            multiplier,
            is_auto,
            ..
        } = *self;
        self.scratch.with_list(items, |list, scratch| {
            body(
                list,
                &mut Context {
                    base,
                    scratch,
                    rules,
                    multiplier,
                    is_auto,
                },
            )
        })
    }

    /// Runs an algorithm that may fail after it has begun to write. A guarded output is written last.
    pub(crate) fn all_or_nothing(
        &mut self,
        out: &mut [W],
        algorithm: &Writer<W>,
    ) -> Result<(), Error> {
        if !self.rules.guards_output {
            return algorithm(out, self);
        }
        self.with_buffer(out.len(), |staged, context| {
            context.rules.guards_output = false;
            algorithm(staged, context).map(|()| out.copy_from_slice(staged))
        })
    }

    /// The same for the entries of a matrix.
    pub(crate) fn all_or_nothing_each(
        &mut self,
        out: &mut [&mut [W]],
        algorithm: &MatrixWriter<W>,
    ) -> Result<(), Error> {
        if !self.rules.guards_output {
            return algorithm(out, self);
        }
        self.with_buffer(
            out.iter().map(|entry| entry.len()).sum(),
            |mut rest, context| {
                context.rules.guards_output = false;
                let mut staged = &mut rest[..];
                let entries = out
                    .iter()
                    .map(|entry| staged.split_off_mut(..entry.len()).unwrap_or_default());
                context.with_list(entries, algorithm)?;
                for entry in out {
                    entry.copy_from_slice(rest.split_off_mut(..entry.len()).unwrap_or_default());
                }
                Ok(())
            },
        )
    }
}

pub(crate) type Writer<'a, W> = dyn Fn(&mut [W], &mut Context<W>) -> Result<(), Error> + 'a;
pub(crate) type MatrixWriter<'a, W> =
    dyn Fn(&mut [&mut [W]], &mut Context<W>) -> Result<(), Error> + 'a;
