//! Vectors of coefficients whose allocation may fail.
//!
//! These have many callers, in four words each, so inlining them would cost build time.

use bytemuck::{Zeroable, try_zeroed_vec};
use modsimd_core::Word;
use modsimd_simd::internal::prefer_huge_pages;

use crate::error::Error;

/// An empty vector with room for `len` items.
#[inline(never)]
pub(crate) fn with_capacity<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut vector = Vec::new();
    match vector.try_reserve_exact(len) {
        Ok(()) => Ok(vector),
        Err(_) => Err(out_of_memory::<T>(len)),
    }
}

#[inline(never)]
pub(crate) fn zeroed<T: Clone + Default + Zeroable>(len: usize) -> Result<Vec<T>, Error> {
    // Fresh pages are zero already, and are best first touched by whoever fills them.
    if len >= 1 << 12 {
        let vector = try_zeroed_vec(len).map_err(|()| out_of_memory::<T>(len))?;
        prefer_huge_pages(vector.as_ptr(), len);
        return Ok(vector);
    }
    let mut vector = with_capacity(len)?;
    vector.resize(len, T::default());
    Ok(vector)
}

pub(crate) fn collected<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut vector = with_capacity(items.len())?;
    vector.extend(items);
    Ok(vector)
}

#[inline(never)]
pub(crate) fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>, Error> {
    let mut vector = with_capacity(items.len())?;
    vector.extend_from_slice(items);
    Ok(vector)
}

/// Appends zeros until `vector` has at least `len` items.
#[inline(never)]
pub(crate) fn grow<T: Clone + Default>(vector: &mut Vec<T>, len: usize) -> Result<(), Error> {
    if len > vector.len() {
        let reserved = vector.try_reserve(len - vector.len());
        reserved.map_err(|_| out_of_memory::<T>(len))?;
        vector.resize(len, T::default());
    }
    Ok(())
}

/// `a` without its leading zeros.
pub(crate) fn trimmed<W: Word>(a: &[W]) -> &[W] {
    &a[..a.iter().rposition(|&x| x != W::ZERO).map_or(0, |i| i + 1)]
}

pub(crate) fn trim<W: Word>(a: &mut Vec<W>) {
    a.truncate(trimmed(a).len());
}

#[cold]
fn out_of_memory<T>(len: usize) -> Error {
    Error::OutOfMemory {
        bytes: len.saturating_mul(size_of::<T>()),
    }
}
