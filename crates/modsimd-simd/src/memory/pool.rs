//! The bounded pool of large buffers that calls without scratch share.
//!
//! The first touch of fresh pages can cost as much as a transform, and the pool spares it.

use std::mem;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The most that the pool keeps between calls.
const MOST_BYTES: usize = 1 << 30;
const MOST_BUFFERS: usize = 64;

static POOL: Mutex<Vec<Vec<u64>>> = Mutex::new(Vec::new());

fn pool() -> MutexGuard<'static, Vec<Vec<u64>>> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn take() -> Option<Vec<u64>> {
    pool().pop()
}

/// Keeps `buffer` if there is room.
pub(super) fn offer(buffer: Vec<u64>) {
    let mut pool = pool();
    let words: usize = pool.iter().chain([&buffer]).map(Vec::len).sum();
    if pool.len() < MOST_BUFFERS && words <= MOST_BYTES / size_of::<u64>() {
        pool.push(buffer);
    }
}

/// Frees every buffer of the pool.
pub fn release_pool() {
    drop(mem::take(&mut *pool()));
}
