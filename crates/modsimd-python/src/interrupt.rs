//! Ctrl-C: the callback that the library polls, and the state of the call that it answers for.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use modsimd_simd::internal::Stop;
use pyo3::prelude::*;

/// Stops the call that this thread runs under a [`Watch`], and no other.
pub const STOP: Stop = Stop::new(should_stop);

/// The time between two checks for signals. Each takes the GIL.
pub const SIGNAL_PERIOD: Duration = Duration::from_millis(50);

/// The watch is consulted after steps on this many words, so that short steps do not read the clock.
const WORDS_PER_CHECK: usize = 1 << 14;

thread_local! {
    static WATCH: Cell<Option<Watch>> = const { Cell::new(None) };
    static UNCHECKED_WORDS: Cell<usize> = const { Cell::new(0) };
}

/// How a running call learns that a signal handler has raised an exception.
pub enum Watch {
    /// On the caller's thread, which runs the handlers itself. It holds the time of the next check.
    Signals(Instant),
    /// On the caller's thread, after a handler has raised this.
    Raised(PyErr),
    /// On a worker of the pool. The caller runs the handlers while it waits, and sets this flag.
    Flag(Arc<AtomicBool>),
}

impl Watch {
    pub fn signals() -> Self {
        Self::Signals(Instant::now() + SIGNAL_PERIOD)
    }

    /// Runs `job` with [`STOP`] bound to this watch, and returns the exception that stopped it.
    ///
    /// Calls nest: a waiting worker may steal another caller's job.
    pub fn during(self, job: impl FnOnce()) -> PyResult<()> {
        struct Restore(Option<Watch>);
        impl Drop for Restore {
            fn drop(&mut self) {
                WATCH.set(self.0.take());
            }
        }

        let _outer = Restore(WATCH.replace(Some(self)));
        job();
        match WATCH.take() {
            Some(Self::Raised(exception)) => Err(exception),
            _ => Ok(()),
        }
    }

    fn has_fired(&mut self) -> bool {
        match self {
            Self::Signals(next) => {
                if Instant::now() >= *next {
                    *self = match check_signals() {
                        Ok(()) => Self::signals(),
                        Err(exception) => Self::Raised(exception),
                    };
                }
                matches!(self, Self::Raised(_))
            }
            Self::Raised(_) => true,
            Self::Flag(flag) => flag.load(Relaxed),
        }
    }
}

fn should_stop(words: usize) -> bool {
    let unchecked = UNCHECKED_WORDS.get().saturating_add(words.max(1));
    if unchecked < WORDS_PER_CHECK {
        UNCHECKED_WORDS.set(unchecked);
        return false;
    }
    // A signal handler may call this package again, and must then find no watch.
    let mut watch = WATCH.take();
    let has_fired = watch.as_mut().is_some_and(Watch::has_fired);
    WATCH.set(watch);
    UNCHECKED_WORDS.set(if has_fired { unchecked } else { 0 });
    has_fired
}

/// Runs the pending signal handlers. An interpreter that is shutting down has none.
pub fn check_signals() -> PyResult<()> {
    Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()))
}
