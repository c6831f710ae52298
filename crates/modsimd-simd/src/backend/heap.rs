//! Vectors and boxes straight from the allocator. Growing an empty vector takes twice as long, which
//! matters in short calls, and `Box::new` aborts if the allocation fails.

use std::alloc::{Layout, alloc};
use std::ptr::NonNull;

/// An empty vector with room for `len` items, or `None` if that cannot be had.
#[inline(always)]
pub(crate) fn try_with_capacity<T>(len: usize) -> Option<Vec<T>> {
    let layout = Layout::array::<T>(len).ok()?;
    if layout.size() == 0 {
        return Some(Vec::new());
    }
    // SAFETY: the layout's size is not zero.
    let start = NonNull::new(unsafe { alloc(layout) })?;
    // SAFETY: the global allocator gave this block for exactly `len` items of `T`, and none is read.
    Some(unsafe { Vec::from_raw_parts(start.cast().as_ptr(), 0, len) })
}

/// `value` in a box, or `None` if that cannot be had.
#[inline]
pub(crate) fn try_box<T>(value: T) -> Option<Box<T>> {
    let layout = Layout::new::<T>();
    if layout.size() == 0 {
        return Some(Box::new(value));
    }
    // SAFETY: the layout's size is not zero.
    let place = NonNull::new(unsafe { alloc(layout) })?.cast::<T>();
    // SAFETY: the global allocator gave this block for one `T`, which is written before the box owns it.
    unsafe {
        place.write(value);
        Some(Box::from_raw(place.as_ptr()))
    }
}
