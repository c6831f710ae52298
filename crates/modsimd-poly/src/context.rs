//! What a multiplier, and every algorithm of the crate, works in.

use std::fmt;

use modsimd_core::Modulus;
use modsimd_simd::{IntLane, Isa, Scratch};

use crate::base::Base;
use crate::error::Error;
use crate::mul::multiplier::Multiplier;

/// The modulus, instruction set and working memory of one call to a
/// [`Multiplier`](crate::Multiplier). Pass it on to call another multiplier.
pub struct Context<'a, W: IntLane> {
    pub(crate) base: &'a Base<W>,
    pub(crate) call: Call<'a, W>,
    pub(crate) scratch: &'a mut Scratch,
}

/// Who multiplies, and what may be assumed of a product's slices.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a, W: IntLane> {
    pub multiplier: &'a dyn Multiplier<W>,
    /// Whether the user left the multiplier to us, so that algorithms may keep spectra of their own.
    pub is_default: bool,
    /// Whether the operands are known to be reduced. A user's are not.
    pub is_reduced: bool,
    pub output: Output,
}

/// What a failed call may leave in its output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Output {
    /// Anything, since nobody will see it.
    Fresh,
    /// Only what was there, since it is the user's.
    Guarded,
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
        let Self { base, call, .. } = *self;
        let mut lease = self.scratch.lease(len)?;
        let (buffer, scratch) = lease.split();
        body(
            buffer,
            &mut Context {
                base,
                call,
                scratch,
            },
        )
    }
}

impl<W: IntLane> fmt::Debug for Context<'_, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("modulus", &self.base.modulus)
            .field("isa", &self.base.isa)
            .field("scratch", &self.scratch)
            .finish_non_exhaustive()
    }
}
