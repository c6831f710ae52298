//! Where a computation runs: under the GIL, without it, or in the thread pool.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};

use pyo3::prelude::*;
use rayon::ThreadPool;

use crate::error::{Error, Result};
use crate::interrupt::{SIGNAL_PERIOD, Watch, check_signals};
use crate::pool::pool;

/// Work on fewer words than this keeps the GIL, since reacquiring it can take far longer.
const RELEASES_GIL: usize = 1 << 10;

/// Work on fewer words than this stays on the caller's thread.
const ENTERS_POOL: usize = 1 << 14;

/// Runs `work`, whose time follows from the number of `words` that it handles.
pub fn run<T: Send, E: Into<Error> + Send>(
    py: Python,
    words: usize,
    work: impl FnOnce() -> std::result::Result<T, E> + Send,
) -> Result<T> {
    if words < RELEASES_GIL {
        return work().map_err(Into::into);
    }
    run_detached(py, words, work)
}

/// Runs `work` without the GIL, however few its `words`.
///
/// If a signal handler raises an exception, [`STOP`](crate::interrupt::STOP) ends the work, and
/// that exception is the result.
pub fn run_detached<T: Send, E: Into<Error> + Send>(
    py: Python,
    words: usize,
    work: impl FnOnce() -> std::result::Result<T, E> + Send,
) -> Result<T> {
    let pool = if words < ENTERS_POOL { None } else { pool(py) };
    let mut outcome = None;
    let job = Box::new(|| outcome = Some(work()));
    run_job(py, pool, job)?;
    outcome.expect("the job has run").map_err(Into::into)
}

type Work<'a> = Box<dyn FnOnce() + Send + 'a>;

fn run_job(py: Python, pool: Option<Arc<ThreadPool>>, job: Work) -> PyResult<()> {
    py.detach(|| match pool {
        Some(pool) => run_in_pool(&pool, job),
        None => Watch::signals().during(job),
    })
}

/// Python handles signals only on its main thread, so the caller checks for them while it waits.
fn run_in_pool(pool: &ThreadPool, job: Work) -> PyResult<()> {
    let is_stopped = Arc::new(AtomicBool::new(false));
    let watch = Watch::Flag(is_stopped.clone());
    let (running, ended) = mpsc::channel::<()>();
    pool.in_place_scope(|scope| {
        scope.spawn(|_| {
            // A flag holds no exception.
            _ = watch.during(job);
            drop(running);
        });
        while ended.recv_timeout(SIGNAL_PERIOD) == Err(RecvTimeoutError::Timeout) {
            check_signals().inspect_err(|_| is_stopped.store(true, Relaxed))?;
        }
        Ok(())
    })
}
