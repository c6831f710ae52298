//! The bounded pool of large buffers that calls without scratch share.
//!
//! The page faults of a fresh buffer can cost as much as an NTT on it, and reuse avoids them.

use super::cache::Cache;

/// The most that the pool keeps between calls.
const MOST_BYTES: usize = 1 << 30;
const MOST_BUFFERS: usize = 64;

static POOL: Cache<Vec<u64>> = Cache::new();

pub(super) fn take() -> Option<Vec<u64>> {
    POOL.lock()?.pop()
}

/// Keeps `buffer` if there is room.
pub(super) fn offer(buffer: Vec<u64>) {
    let Some(mut pool) = POOL.lock() else { return };
    let words: usize = pool.iter().chain([&buffer]).map(Vec::len).sum();
    let has_room = pool.len() < MOST_BUFFERS && words <= MOST_BYTES / size_of::<u64>();
    if has_room && pool.try_reserve(1).is_ok() {
        pool.push(buffer);
    }
}

/// Frees every buffer of the pool.
pub fn release_pool() {
    POOL.clear();
}
