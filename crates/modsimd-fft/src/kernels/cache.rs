//! The bounded cache through which plans share their tables of twiddles.

use crate::kernels::complex::tables::Shape;
use modsimd_simd::Isa;
use modsimd_simd::internal::Cache;
use std::any::Any;
use std::sync::Arc;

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
        shape: Shape,
    },
}

struct Entry {
    key: Key,
    /// Longer tables serve in place of shorter ones of the same key.
    len: usize,
    bytes: usize,
    tables: Arc<dyn Any + Send + Sync>,
}

/// The most recently used comes last.
static CACHE: Cache<Entry> = Cache::new();

/// The tables of `key`, if they are at least `len` long.
#[inline]
pub(crate) fn find<T: Any + Send + Sync>(key: Key, len: usize) -> Option<Arc<T>> {
    find_any(key, len)?.downcast().ok()
}

fn find_any(key: Key, len: usize) -> Option<Arc<dyn Any + Send + Sync>> {
    let mut cache = CACHE.lock()?;
    let index = cache.iter().rposition(|entry| entry.key == key)?;
    if cache[index].len < len {
        // Dropped now, so that the old tables and the new never count together.
        cache.remove(index);
        return None;
    }
    // A recent entry stays where it is, or the primes of one product would keep reordering the list.
    if cache.len() - index > 8 {
        cache[index..].rotate_left(1);
        return cache.last().map(|entry| entry.tables.clone());
    }
    Some(cache[index].tables.clone())
}

pub(crate) fn insert(key: Key, len: usize, bytes: usize, tables: Arc<dyn Any + Send + Sync>) {
    let Some(mut cache) = CACHE.lock() else {
        return;
    };
    if bytes > CACHE_BYTES || cache.iter().any(|old| old.key == key && old.len >= len) {
        return;
    }
    cache.retain(|old| old.key != key);
    cache.push(Entry {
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
