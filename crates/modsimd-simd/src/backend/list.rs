//! A list in borrowed memory. A `Vec` of references cannot outlive them, and so cannot be reused.

use std::marker::PhantomData;
use std::{mem, ptr, slice};

/// Items of any type, in the spare capacity of a vector of words.
pub(crate) struct List<T> {
    memory: Vec<u64>,
    /// This many items stand at the start of the memory.
    len: usize,
    items: PhantomData<T>,
}

impl<T> List<T> {
    /// Holds as many of `items` as fit the capacity of `memory`.
    #[inline]
    pub fn new(mut memory: Vec<u64>, items: impl Iterator<Item = T>) -> Self {
        const { assert!(size_of::<T>() > 0 && align_of::<T>() <= align_of::<u64>()) };
        memory.clear();
        let room = memory.capacity() * size_of::<u64>() / size_of::<T>();
        let start = memory.as_mut_ptr().cast::<T>();
        let mut len = 0;
        for item in items.take(room) {
            // SAFETY: `len < room`, so the place lies in `memory`, which is aligned and may hold any bytes.
            unsafe { start.add(len).write(item) };
            len += 1;
        }
        Self {
            memory,
            len,
            items: PhantomData,
        }
    }

    #[inline]
    pub fn items(&mut self) -> &mut [T] {
        // SAFETY: `new` wrote `len` items there, and only `release` takes them away.
        unsafe { slice::from_raw_parts_mut(self.memory.as_mut_ptr().cast(), self.len) }
    }

    /// Drops the items, and gives up the memory. A list that is dropped without this leaks its items.
    #[inline]
    pub fn release(&mut self) -> Vec<u64> {
        let items = ptr::from_mut(self.items());
        self.len = 0;
        // SAFETY: the items are whole, and with a length of 0 nothing reads them again.
        unsafe { ptr::drop_in_place(items) };
        mem::take(&mut self.memory)
    }
}
