//! The bounded LRU cache through which plans share their twiddle tables.

use modsimd_simd::Isa;
use modsimd_simd::internal::Cache;
use modsimd_simd::internal::allocate::{Shared, boxed};
use std::any::Any;

/// The most that the cache keeps between calls.
const CACHE_BYTES: usize = 128 << 20;
const CACHE_ENTRIES: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Key {
    Prime {
        prime: u64,
        bits: u32,
        root: Option<u64>,
        isa: Isa,
    },
    Complex {
        len: usize,
        lanes: usize,
        radix: usize,
    },
}

struct CacheEntry {
    key: Key,
    /// Longer tables serve in place of shorter ones of the same key.
    len: usize,
    bytes: usize,
    /// A [`Shared`] of any type of table.
    tables: Box<dyn Any + Send + Sync>,
}

/// The most recently used comes last.
static CACHE: Cache<CacheEntry> = Cache::new();

/// The tables of `key`, if they are at least `len` long.
pub(crate) fn find<T: Any>(key: Key, len: usize) -> Option<Shared<T>> {
    let mut cache = CACHE.lock()?;
    let mut index = cache.iter().rposition(|entry| entry.key == key)?;
    if cache[index].len < len {
        // Dropped now, so that the old tables and the new never count together.
        cache.remove(index);
        return None;
    }
    // A recent entry stays where it is, or the primes of one product would keep reordering the list.
    if cache.len() - index > 8 {
        cache[index..].rotate_left(1);
        index = cache.len() - 1;
    }
    cache[index].tables.downcast_ref().cloned()
}

/// Caches `tables`, unless they are too large or an allocation fails.
pub(crate) fn insert<T: Any + Send + Sync>(key: Key, len: usize, bytes: usize, tables: Shared<T>) {
    let (Ok(tables), Some(mut cache)) = (boxed(tables), CACHE.lock()) else {
        return;
    };
    if bytes > CACHE_BYTES || cache.iter().any(|old| old.key == key && old.len >= len) {
        return;
    }
    cache.retain(|old| old.key != key);
    if cache.try_reserve(1).is_err() {
        return;
    }
    cache.push(CacheEntry {
        key,
        len,
        bytes,
        tables,
    });
    while cache.len() > CACHE_ENTRIES
        || cache.iter().map(|entry| entry.bytes).sum::<usize>() > CACHE_BYTES
    {
        cache.remove(0);
    }
}

pub(crate) fn release() {
    CACHE.clear();
}
