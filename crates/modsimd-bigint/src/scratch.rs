//! Working memory, and allocation that can fail.

use crate::error::Error;
use bytemuck::Zeroable;
use modsimd_simd::internal::prefer_huge_pages;
use std::fmt;

/// Working memory for the `_into` forms. It grows when a call needs more, so a repeated
/// product of integers allocates nothing.
#[derive(Default)]
pub struct Scratch {
    pub(crate) limbs: Vec<u64>,
    pub(crate) transform: modsimd_fft::Scratch,
    /// The short operand of a lopsided product.
    pub(crate) spectrum: modsimd_fft::Prepared,
}

impl Scratch {
    /// Empty scratch. This does not allocate.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Scratch whose memory for transforms comes from the shared pool, and returns there.
    pub(crate) fn cached() -> Self {
        Self {
            transform: modsimd_fft::Scratch::cached(),
            ..Self::new()
        }
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.limbs[..]) + self.transform.bytes() + self.spectrum.bytes()
    }
}

impl fmt::Debug for Scratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scratch")
            .field("bytes", &self.bytes())
            .finish()
    }
}

/// `len` limbs of `buffer`, with any values.
pub(crate) fn take(buffer: &mut Vec<u64>, len: usize) -> Result<&mut [u64], Error> {
    if buffer.len() < len {
        *buffer = Vec::new();
        *buffer = zeros(len)?;
    }
    Ok(&mut buffer[..len])
}

/// `len` zeros. Large ones are fresh pages, which nothing touches until they are written.
#[inline]
pub(crate) fn zeros<T: Zeroable + Copy>(len: usize) -> Result<Vec<T>, Error> {
    // Allocators have their quickest path for small blocks that they need not clear.
    if len <= 128 {
        return collect((0..len).map(|_| T::zeroed()));
    }
    let zeros = bytemuck::try_zeroed_vec(len).map_err(|()| out_of_memory::<T>(len))?;
    prefer_huge_pages(zeros.as_ptr(), len);
    Ok(zeros)
}

/// `collect`, with an error in place of an abort.
#[inline]
pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut all = Vec::new();
    all.try_reserve_exact(items.len())
        .map_err(|_| out_of_memory::<T>(items.len()))?;
    all.extend(items);
    Ok(all)
}

fn out_of_memory<T>(len: usize) -> Error {
    Error::OutOfMemory {
        bytes: len.saturating_mul(size_of::<T>()),
    }
}
