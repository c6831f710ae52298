//! The state of one call, for the multipliers and the algorithms alike.

use std::{fmt, ptr};

use modsimd_core::Modulus;
use modsimd_simd::{IntLane, Isa, Scratch};

use crate::error::Error;
use crate::part::Part;
use crate::words::base::BaseRing;

/// The modulus, instruction set and working memory of one call to a
/// [`Multiplier`](crate::Multiplier). Pass it on to call another multiplier.
pub struct Context<'a, W: IntLane> {
    pub(crate) base: &'a BaseRing<W>,
    /// The user's multiplier, which then does all the products of an algorithm. `None` is `Auto`.
    pub(crate) custom: Option<&'a dyn CustomProduct<W>>,
    /// Whether the operands are known to be reduced. A user's are not.
    pub(crate) is_reduced: bool,
    pub(crate) output: Output,
    pub(crate) scratch: &'a mut Scratch,
}

/// The two methods of a [`Multiplier`](crate::Multiplier) that algorithms call. That trait is built
/// on the context, so the context cannot name it.
pub(crate) trait CustomProduct<W: IntLane>: Send + Sync {
    fn whole(
        &self,
        out: &mut [W],
        operands: [&[W]; 2],
        context: &mut Context<W>,
    ) -> Result<(), Error>;

    fn part(
        &self,
        out: &mut [W],
        part: Part,
        operands: [&[W]; 2],
        context: &mut Context<W>,
    ) -> Result<(), Error>;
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
        let mut lease = self.scratch.lease(len)?;
        let (buffer, scratch) = lease.split();
        body(buffer, &mut Context { scratch, ..*self })
    }
}

type Reader<'a, W> = dyn FnMut([&[W]; 2], &mut Context<W>) -> Result<(), Error> + 'a;

impl<'a, W: IntLane> Context<'a, W> {
    /// For reduced operands, a fresh output and the default multiplier.
    #[inline]
    pub(crate) fn new(base: &'a BaseRing<W>, scratch: &'a mut Scratch) -> Self {
        Self {
            base,
            custom: None,
            is_reduced: true,
            output: Output::Fresh,
            scratch,
        }
    }

    /// Calls `body` on the operands, or on reduced copies of those that need it. A square stays one.
    pub(super) fn with_reduced(
        &mut self,
        [a, b]: [&[W]; 2],
        body: &mut Reader<W>,
    ) -> Result<(), Error> {
        if self.is_reduced {
            return body([a, b], self);
        }
        let base = self.base;
        let is_square = ptr::eq(a, b);
        let copy_len = |x: &[W]| if base.is_reduced(x) { 0 } else { x.len() };
        let lens = [copy_len(a), if is_square { 0 } else { copy_len(b) }];
        self.with_buffer(lens[0] + lens[1], |copies, context| {
            let (a_copy, b_copy) = copies.split_at_mut(lens[0]);
            let [a, b] = [(a, a_copy), (b, b_copy)].map(|(x, copy)| {
                if copy.is_empty() {
                    return x;
                }
                base.slices.reduce_into(copy, x);
                copy
            });
            context.is_reduced = true;
            body([a, if is_square { a } else { b }], context)
        })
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
