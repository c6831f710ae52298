//! A process-wide cache that does not deadlock after a `fork`.

use crate::backend::fork::is_forked_child;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

/// Items that are cached between calls only to save time.
#[derive(Debug, Default)]
pub struct Cache<T>(Mutex<Vec<T>>);

impl<T> Cache<T> {
    /// An empty cache.
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// The items, or `None` if waiting for them might never end: in a forked child, the thread that
    /// holds the lock may have stayed in the parent.
    pub fn lock(&self) -> Option<MutexGuard<'_, Vec<T>>> {
        if !is_forked_child() {
            return Some(self.0.lock().unwrap_or_else(PoisonError::into_inner));
        }
        match self.0.try_lock() {
            Ok(items) => Some(items),
            Err(TryLockError::Poisoned(error)) => Some(error.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }

    /// Drops every item, outside the lock.
    pub fn clear(&self) {
        drop(self.lock().map(|mut items| std::mem::take(&mut *items)));
    }
}
