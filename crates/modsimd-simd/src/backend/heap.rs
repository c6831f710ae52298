//! A fresh vector straight from the allocator. Growing an empty one takes twice as long, which
//! short calls notice.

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
