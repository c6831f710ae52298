//! A list in borrowed memory. A `Vec` of references cannot outlive them, and so cannot be reused.

use std::mem::MaybeUninit;
use std::{ptr, slice};

/// Calls `body` on as many of `items` as fit `memory`. A panic leaks them.
#[inline]
pub(crate) fn with_list<T, R>(
    memory: &mut [MaybeUninit<u64>],
    items: impl Iterator<Item = T>,
    body: impl FnOnce(&mut [T]) -> R,
) -> R {
    const { assert!(size_of::<T>() > 0 && align_of::<T>() <= align_of::<u64>()) };
    let room = size_of_val(memory) / size_of::<T>();
    let (start, mut len) = (memory.as_mut_ptr().cast::<T>(), 0);
    for item in items.take(room) {
        // SAFETY: `len < room`, so the place lies in `memory`, which is aligned and may hold any bytes.
        unsafe { start.add(len).write(item) };
        len += 1;
    }
    // SAFETY: those `len` items were just written, and `memory` is ours until the function returns.
    let list = unsafe { slice::from_raw_parts_mut(start, len) };
    let result = body(list);
    // SAFETY: the items are whole, and nothing reads them again.
    unsafe { ptr::drop_in_place(list) };
    result
}
