//! Aligned memory whose allocation can fail.

use crate::error::Error;
use aligned_vec::{AVec, ConstAlign};
use bytemuck::Pod;
use modsimd_simd::internal::prefer_huge_pages;

/// A cache line, and the widest vector.
pub(crate) const LINE: usize = 64;

pub(crate) type Buffer<T> = AVec<T, ConstAlign<LINE>>;

pub(crate) fn empty<T>() -> Buffer<T> {
    Buffer::new(LINE)
}

pub(crate) fn zeroed<T: Pod>(len: usize) -> Result<Buffer<T>, Error> {
    let bytes = len.saturating_mul(size_of::<T>());
    let mut buffer = empty();
    if bytes > isize::MAX as usize / 2 || buffer.try_reserve_exact(len).is_err() {
        return Err(Error::OutOfMemory { bytes });
    }
    prefer_huge_pages(buffer.as_ptr(), len);
    buffer.resize(len, T::zeroed());
    Ok(buffer)
}

/// A result for the caller, who expects a plain vector.
pub(crate) fn zeroed_vec<T: Pod>(len: usize) -> Result<Vec<T>, Error> {
    let mut values = Vec::new();
    values
        .try_reserve_exact(len)
        .map_err(|_| Error::OutOfMemory {
            bytes: len.saturating_mul(size_of::<T>()),
        })?;
    values.resize(len, T::zeroed());
    Ok(values)
}
