//! The thread pool that `set_threads` starts.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use modsimd_simd::internal::fork_depth;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// The library hands work to rayon's global pool unless it is called in another. A global pool of
/// the present thread alone starts no thread, and keeps every such call on its caller's.
pub fn start_without_threads() {
    let alone = ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    // This fails only if the module was set up before.
    _ = alone.build_global();
}

/// The threads that the user asked for.
struct Pool {
    threads: Arc<ThreadPool>,
    /// Tells their process from its descendants. A process id would not: a child in a new PID
    /// namespace may have its parent's.
    fork_depth: usize,
}

/// A `fork` from Python holds the GIL, so it never copies this lock in its locked state.
fn lock_pool(_gil: Python) -> MutexGuard<'static, Option<Pool>> {
    static POOL: Mutex<Option<Pool>> = Mutex::new(None);
    let mut pool = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    // The threads of a parent are gone after `fork`, and dropping their pool would try to wake them.
    mem::forget(pool.take_if(|pool| pool.fork_depth != fork_depth()));
    pool
}

pub fn pool(py: Python) -> Option<Arc<ThreadPool>> {
    lock_pool(py).as_ref().map(|pool| pool.threads.clone())
}

#[pyfunction]
pub fn threads(py: Python) -> usize {
    pool(py).map_or(1, |pool| pool.current_num_threads())
}

#[pyfunction]
pub fn set_threads(py: Python, count: usize) -> PyResult<()> {
    let start = || ThreadPoolBuilder::new().num_threads(count).build();
    let threads = (count > 1).then(start).transpose().map_err(|cause| {
        PyRuntimeError::new_err(format!("could not start {count} threads: {cause}"))
    })?;
    *lock_pool(py) = threads.map(|threads| Pool {
        threads: Arc::new(threads),
        fork_depth: fork_depth(),
    });
    Ok(())
}
