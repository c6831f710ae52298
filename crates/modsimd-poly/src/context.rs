//! What a multiplier works in.

use bytemuck::{Pod, cast_slice_mut};
use modsimd_core::Modulus;
use modsimd_simd::{IntLane, Isa};

use crate::base::Base;
use crate::buffer::grow;
use crate::error::Error;
use crate::scratch::Scratch;

/// The modulus, instruction set and working memory of one call to a
/// [`Multiplier`](crate::Multiplier). Pass it on to call another multiplier.
#[derive(Debug)]
pub struct Context<'a, W: IntLane> {
    pub(crate) base: &'a Base<W>,
    pub(crate) scratch: &'a mut Scratch,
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

    pub(crate) fn reborrow(&mut self) -> Context<'_, W> {
        Context {
            base: self.base,
            scratch: self.scratch,
        }
    }

    /// Lends `len` words of scratch, of any value. Nested calls take buffers off a stack, so a
    /// computation that is repeated finds each of them large enough.
    #[inline]
    pub(crate) fn with_buffer<T: Pod, R>(
        &mut self,
        len: usize,
        body: impl FnOnce(&mut [T], &mut Self) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let mut buffer = self.scratch.buffers.pop().unwrap_or_default();
        grow(&mut buffer, len.div_ceil(size_of::<u64>() / size_of::<T>()))?;
        let result = body(&mut cast_slice_mut(&mut buffer)[..len], self);
        self.scratch.buffers.push(buffer);
        result
    }
}
