//! Working memory, owned by the caller or borrowed from a bounded pool.

use crate::buffer::{self, Buffer};
use crate::error::Error;
use bytemuck::{Pod, cast_slice_mut};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fmt, mem};

/// The most that the pool keeps between calls.
const POOL_BYTES: usize = 512 << 20;
const POOL_BUFFERS: usize = 64;

static POOL: Mutex<Vec<Buffer<u64>>> = Mutex::new(Vec::new());

fn pool() -> MutexGuard<'static, Vec<Buffer<u64>>> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn release_pool() {
    drop(mem::take(&mut *pool()));
}

/// Working memory for any plan. It grows when a call needs more, so a repeated call allocates nothing.
pub struct Scratch {
    buffer: Buffer<u64>,
    pooled: bool,
}

impl Scratch {
    /// Empty scratch. This does not allocate.
    pub fn new() -> Self {
        Self {
            buffer: buffer::empty(),
            pooled: false,
        }
    }

    /// Scratch from a pool that all threads share, to which it returns when dropped.
    ///
    /// The first touch of fresh pages can cost as much as a transform, and the pool spares it.
    /// It keeps at most 512 MiB, which [`release_caches`](crate::release_caches) frees.
    pub fn cached() -> Self {
        Self {
            buffer: pool().pop().unwrap_or_else(buffer::empty),
            pooled: true,
        }
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.buffer[..])
    }

    /// `len` aligned elements with whatever values the last call left.
    #[inline]
    pub(crate) fn take<T: Pod>(&mut self, len: usize) -> Result<&mut [T], Error> {
        let words = len
            .saturating_mul(size_of::<T>())
            .div_ceil(size_of::<u64>());
        if self.buffer.len() < words {
            // Freed first, so that the old and the new never count together.
            self.buffer = buffer::empty();
            self.buffer = buffer::zeroed(words.checked_next_multiple_of(8).unwrap_or(words))?;
        }
        Ok(&mut cast_slice_mut(&mut self.buffer)[..len])
    }

    /// The elements that [`take`](Self::take) last handed out.
    pub(crate) fn view<T: Pod>(&self) -> &[T] {
        bytemuck::cast_slice(&self.buffer)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if self.pooled && !self.buffer.is_empty() {
            let mut pool = pool();
            let held: usize = pool.iter().map(|buffer| size_of_val(&buffer[..])).sum();
            if pool.len() < POOL_BUFFERS && held + self.bytes() <= POOL_BYTES {
                pool.push(mem::replace(&mut self.buffer, buffer::empty()));
            }
        }
    }
}

impl Default for Scratch {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Scratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scratch")
            .field("bytes", &self.bytes())
            .finish()
    }
}
