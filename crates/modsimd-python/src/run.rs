//! Where a computation runs: under the GIL, without it, or in the thread pool.

use std::cell::{Cell, OnceCell};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{mem, process};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, Result};

/// Work on fewer words than this keeps the GIL, since winning it back can take far longer.
const RELEASES_GIL: usize = 1 << 10;

/// Work on fewer words than this stays on the caller's thread.
const ENTERS_POOL: usize = 1 << 14;

/// The time between two looks for a signal. Each takes the GIL.
const SIGNAL_PERIOD: Duration = Duration::from_millis(50);

/// Says whether a computation should give up.
pub type Stop<'a> = &'a dyn Fn() -> bool;

/// Runs `work`, whose time follows from the number of `words` that it handles.
pub fn run<T: Send, E: Into<Error> + Send>(
    py: Python,
    words: usize,
    work: impl FnOnce() -> std::result::Result<T, E> + Send,
) -> Result<T> {
    if words < RELEASES_GIL {
        return work().map_err(Into::into);
    }
    run_until(py, words, |_| work())
}

/// Runs `work`, which may take long on few words. Its [`Stop`] turns true once a signal handler
/// has raised an exception, which is then the result.
pub fn run_until<T: Send, E: Into<Error> + Send>(
    py: Python,
    words: usize,
    work: impl FnOnce(Stop) -> std::result::Result<T, E> + Send,
) -> Result<T> {
    let pool = if words < ENTERS_POOL { None } else { pool(py) };
    let mut outcome = None;
    let job = Box::new(|stop: Stop| outcome = Some(work(stop)));
    py.detach(|| match pool {
        Some(pool) => run_in_pool(&pool, job),
        None => run_here(job),
    })?;
    outcome.expect("the job has run").map_err(Into::into)
}

type Job<'a> = Box<dyn FnOnce(Stop) + Send + 'a>;

fn run_here(job: Job) -> PyResult<()> {
    let raised = OnceCell::new();
    let last_look = Cell::new(Instant::now());
    job(&|| {
        if raised.get().is_none() && last_look.get().elapsed() > SIGNAL_PERIOD {
            if let Err(exception) = check_signals() {
                raised.get_or_init(|| exception);
            }
            last_look.set(Instant::now());
        }
        raised.get().is_some()
    });
    raised.into_inner().map_or(Ok(()), Err)
}

/// Python handles signals only on its main thread, so the caller looks for them while it waits.
fn run_in_pool(pool: &ThreadPool, job: Job) -> PyResult<()> {
    let is_stopped = AtomicBool::new(false);
    let (running, ended) = mpsc::channel::<()>();
    pool.in_place_scope(|scope| {
        scope.spawn(|_| {
            job(&|| is_stopped.load(Relaxed));
            drop(running);
        });
        while ended.recv_timeout(SIGNAL_PERIOD) == Err(RecvTimeoutError::Timeout) {
            check_signals().inspect_err(|_| is_stopped.store(true, Relaxed))?;
        }
        Ok(())
    })
}

/// An interpreter that is shutting down has no signals to handle.
fn check_signals() -> PyResult<()> {
    Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))
}

/// The library hands work to rayon's global pool unless it is called in another. A global pool of
/// the present thread alone starts no thread, and keeps every such call on its caller's.
pub fn start_without_threads() {
    let alone = ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    // This fails only if the module was set up before.
    _ = alone.build_global();
}

/// The threads that the user asked for, and the process in which they live.
struct Pool {
    threads: Arc<ThreadPool>,
    process: u32,
}

/// A `fork` from Python holds the GIL, so it never copies this lock in its locked state.
fn lock_pool(_gil: Python) -> MutexGuard<'static, Option<Pool>> {
    static POOL: Mutex<Option<Pool>> = Mutex::new(None);
    let mut pool = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    // The threads of a parent are gone after `fork`, and dropping their pool would try to wake them.
    mem::forget(pool.take_if(|pool| pool.process != process::id()));
    pool
}

fn pool(py: Python) -> Option<Arc<ThreadPool>> {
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
        process: process::id(),
    });
    Ok(())
}
