//! Memory for temporaries and results. Memory that cannot be had is an error.

use super::trim;
use modsimd_simd::internal::allocate::{OutOfMemory, copied, zeroed};

/// Up to this many limbs, an allocation would cost as much as the arithmetic.
const ON_STACK: usize = 24;

/// Room for one temporary at a time. A short one stays on the stack.
pub(crate) struct Buffer {
    stack: [u64; ON_STACK],
    heap: Vec<u64>,
}

impl Buffer {
    #[inline]
    pub fn new() -> Self {
        Self {
            stack: [0; ON_STACK],
            heap: Vec::new(),
        }
    }

    /// Lends `len` limbs, with whatever values they have.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> Result<&mut [u64], OutOfMemory> {
        if len <= ON_STACK {
            return Ok(&mut self.stack[..len]);
        }
        if self.heap.len() < len {
            resize(&mut self.heap, len)?;
        }
        Ok(&mut self.heap[..len])
    }
}

/// Gives `limbs` the length `len`, with whatever values.
#[inline]
pub(crate) fn resize(limbs: &mut Vec<u64>, len: usize) -> Result<(), OutOfMemory> {
    if len <= limbs.capacity() {
        limbs.resize(len, 0);
    } else {
        // Freed first, so that the old and the new never count together.
        *limbs = Vec::new();
        *limbs = zeroed(len)?;
    }
    Ok(())
}

/// `limbs` as a result for the caller: with no zero limbs on top, and little memory to spare.
#[inline]
pub(crate) fn fitted(mut limbs: Vec<u64>) -> Result<Vec<u64>, OutOfMemory> {
    trim(&mut limbs);
    if limbs.capacity() - limbs.len() <= 16 + limbs.len() / 8 {
        return Ok(limbs);
    }
    // `shrink_to_fit` would abort if the allocator refused.
    copied(&limbs)
}
