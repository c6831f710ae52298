//! An allocator that refuses one chosen request of one thread, or all its large ones.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

struct Refusing;

#[global_allocator]
static ALLOCATOR: Refusing = Refusing;

thread_local! {
    /// The requests to grant before the refusal.
    static COUNTDOWN: Cell<Option<usize>> = const { Cell::new(None) };
    static LARGEST: Cell<usize> = const { Cell::new(usize::MAX) };
}

// SAFETY: every block comes from `System` and goes back to it, and null is a valid refusal.
unsafe impl GlobalAlloc for Refusing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() > LARGEST.get() {
            return std::ptr::null_mut();
        }
        if let Some(left) = COUNTDOWN.get()
            && !std::thread::panicking()
        {
            COUNTDOWN.set(left.checked_sub(1));
            if left == 0 {
                return std::ptr::null_mut();
            }
        }
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: `System` gave this block, with this layout.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Runs `work`, and refuses its request number `index`. Also tells whether there was one.
pub fn refusing<T>(index: usize, work: impl FnOnce() -> T) -> (T, bool) {
    COUNTDOWN.set(Some(index));
    let result = work();
    (result, COUNTDOWN.take().is_none())
}

/// Runs `work`, and refuses every block of more than `bytes`.
pub fn refusing_above<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    LARGEST.set(bytes);
    let result = work();
    LARGEST.set(usize::MAX);
    result
}
