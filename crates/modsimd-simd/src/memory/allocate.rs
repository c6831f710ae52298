//! Vectors, boxes and shared values whose allocation may fail.
//!
//! These have many callers, for four word sizes each, so inlining them would cost build time.

#![allow(clippy::missing_errors_doc, reason = "the error type says it all")]

use crate::backend::heap::{try_box, try_with_capacity};
use crate::backend::pages::prefer_huge_pages;
use aligned_vec::{AVec, ConstAlign};
use bytemuck::{Zeroable, try_zeroed_vec};

/// A cache line, and the widest vector, in bytes.
pub const LINE: usize = 64;

/// From this size, blocks come cleared from the allocator: its quickest path is for those it need not clear.
const CLEARED_BYTES: usize = 16 << 10;

/// A vector that starts on a cache line.
pub type Aligned<T> = AVec<T, ConstAlign<LINE>>;

/// A counted reference. Unlike the standard one, it can be refused without an abort.
pub type Shared<T> = triomphe::Arc<T>;

/// The allocator refused.
#[derive(Clone, Copy, Debug)]
pub struct OutOfMemory {
    /// The size asked for, or `usize::MAX` if it overflows.
    pub bytes: usize,
}

impl OutOfMemory {
    #[cold]
    fn of<T>(len: usize) -> Self {
        Self {
            bytes: len.saturating_mul(size_of::<T>()),
        }
    }
}

/// An empty vector with room for `len` items.
#[inline(never)]
pub fn with_capacity<T>(len: usize) -> Result<Vec<T>, OutOfMemory> {
    fresh(len)
}

#[inline(always)]
fn fresh<T>(len: usize) -> Result<Vec<T>, OutOfMemory> {
    let vector = try_with_capacity(len).ok_or_else(|| OutOfMemory::of::<T>(len))?;
    prefer_huge_pages(vector.as_ptr(), len);
    Ok(vector)
}

/// `len` zeros.
#[inline(never)]
pub fn zeroed<T: Copy + Zeroable>(len: usize) -> Result<Vec<T>, OutOfMemory> {
    if len >= CLEARED_BYTES / size_of::<T>() {
        let vector = try_zeroed_vec(len).map_err(|()| OutOfMemory::of::<T>(len))?;
        prefer_huge_pages(vector.as_ptr(), len);
        return Ok(vector);
    }
    let mut vector = fresh(len)?;
    vector.resize(len, T::zeroed());
    Ok(vector)
}

/// `len` zeros from the start of a cache line.
pub fn aligned<T: Copy + Zeroable>(len: usize) -> Result<Aligned<T>, OutOfMemory> {
    let mut vector = Aligned::new(LINE);
    if len > isize::MAX as usize / 2 / size_of::<T>() || vector.try_reserve_exact(len).is_err() {
        return Err(OutOfMemory::of::<T>(len));
    }
    prefer_huge_pages(vector.as_ptr(), len);
    vector.resize(len, T::zeroed());
    Ok(vector)
}

/// Fails if `bytes` cannot be allocated, and touches none of them.
pub fn probe(bytes: usize) -> Result<(), OutOfMemory> {
    // An allocation that is never used could be optimised away.
    std::hint::black_box(&mut Vec::<u8>::new())
        .try_reserve_exact(bytes)
        .map_err(|_| OutOfMemory { bytes })
}

/// `Box::new(value)`.
pub fn boxed<T>(value: T) -> Result<Box<T>, OutOfMemory> {
    try_box(value).ok_or_else(|| OutOfMemory::of::<T>(1))
}

/// `value` behind a counted reference.
pub fn shared<T>(value: T) -> Result<Shared<T>, OutOfMemory> {
    Shared::try_new(value).map_err(|_| OutOfMemory::of::<T>(1))
}

/// `items.collect()`.
pub fn collected<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let mut vector = with_capacity(items.len())?;
    vector.extend(items);
    Ok(vector)
}

/// `items.to_vec()`.
#[inline(never)]
pub fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>, OutOfMemory> {
    let mut vector = fresh(items.len())?;
    vector.extend_from_slice(items);
    Ok(vector)
}

/// Makes room for `len` items in all.
#[inline]
pub fn reserve<T>(vector: &mut Vec<T>, len: usize) -> Result<(), OutOfMemory> {
    if len <= vector.capacity() {
        return Ok(());
    }
    reallocate(vector, len)
}

#[inline(never)]
fn reallocate<T>(vector: &mut Vec<T>, len: usize) -> Result<(), OutOfMemory> {
    let reserved = vector.try_reserve(len - vector.len());
    reserved.map_err(|_| OutOfMemory::of::<T>(len))
}

/// Appends default items until `vector` has at least `len`.
#[inline]
pub fn grow<T: Default>(vector: &mut Vec<T>, len: usize) -> Result<(), OutOfMemory> {
    if len <= vector.len() {
        return Ok(());
    }
    append_defaults(vector, len)
}

#[inline(never)]
fn append_defaults<T: Default>(vector: &mut Vec<T>, len: usize) -> Result<(), OutOfMemory> {
    reserve(vector, len)?;
    vector.resize_with(len, T::default);
    Ok(())
}
