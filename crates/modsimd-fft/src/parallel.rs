//! Fork-join parallelism in the caller's rayon pool, or sequential execution where there is none.

use bytemuck::Zeroable;
use modsimd_simd::internal::Strided;
use modsimd_simd::internal::allocate::{OutOfMemory, zeroed};
use std::sync::OnceLock;

/// Work on fewer bytes than this stays on one thread: waking another costs some microseconds.
const SMALLEST_SHARE: usize = 128 << 10;

/// Results of these sizes are cleared by all threads. Allocators give larger ones as fresh pages.
#[cfg(feature = "rayon")]
const CLEARED_TOGETHER: std::ops::Range<usize> = 2 << 20..32 << 20;

/// A run of this many words stays in the first-level cache.
pub(crate) const PIECE: usize = 512;

/// The number of tasks into which a piece of work may still be cut.
#[derive(Clone, Copy, Debug)]
pub struct Tasks(usize);

impl Tasks {
    pub(crate) const ONE: Self = Self(1);

    /// A few tasks for each thread, so that a slow one holds nobody up.
    #[inline]
    pub fn for_bytes(bytes: usize) -> Self {
        let shares = bytes / SMALLEST_SHARE;
        // Small inputs must not even start the global pool.
        match if shares > 1 { threads() } else { 1 } {
            1 => Self::ONE,
            threads => Self(shares.min(4 * threads)),
        }
    }

    /// The number of tasks.
    pub fn count(self) -> usize {
        self.0
    }

    /// The number of tasks that can run at once.
    pub fn threads(self) -> usize {
        if self.0 > 1 { self.0.min(threads()) } else { 1 }
    }

    /// Runs `work` on a thread of the pool, if it will fork. From outside, each fork would wake the
    /// pool and then the caller.
    #[inline]
    pub(crate) fn enter<R: Send>(self, work: impl FnOnce() -> R + Send) -> R {
        match self.halves() {
            Some(_) => join(work, || ()).0,
            None => work(),
        }
    }

    /// Calls `work` on each of `items`, with its index.
    ///
    /// # Errors
    /// As [`try_each_run`].
    pub fn try_each<T: Send, E: Send + Sync>(
        self,
        items: &mut [T],
        work: impl Fn(usize, &mut T) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        try_each_run(items, 1, &mut vec![(); self.0], |index, run, ()| {
            work(index, &mut run[0])
        })
    }

    pub(crate) fn at_most(self, count: usize) -> Self {
        Self(self.0.min(count).max(1))
    }

    /// The tasks of each of two halves, if the work may be cut at all.
    fn halves(self) -> Option<(Self, Self)> {
        (cfg!(feature = "rayon") && self.0 > 1)
            .then_some((Self(self.0 / 2), Self(self.0.div_ceil(2))))
    }

    /// Calls `work` on pieces of `data`, each with its offset, a multiple of [`PIECE`].
    #[inline]
    pub(crate) fn sweep<T: Send>(self, data: &mut [T], work: &(impl Fn(usize, &mut [T]) + Sync)) {
        self.sweep_from(0, data, &mut [], &|offset, piece, _| work(offset, piece));
    }

    /// Calls `work` on pieces of `x`, each with the piece of `y` opposite it.
    #[inline]
    pub(crate) fn sweep_pairs<T: Send>(
        self,
        x: &mut [T],
        y: &mut [T],
        work: &(impl Fn(&mut [T], &mut [T]) + Sync),
    ) {
        self.sweep_from(0, x, y, &|_, x, y| work(x, y));
    }

    /// Calls `work` on pieces of `x`, each with its offset and the piece of `y` opposite it. `y` may be
    /// the shorter.
    #[inline]
    pub(crate) fn sweep_from<T: Send>(
        self,
        offset: usize,
        x: &mut [T],
        y: &mut [T],
        work: &(impl Fn(usize, &mut [T], &mut [T]) + Sync),
    ) {
        if self.halves().is_some() && x.len() >= 16 * PIECE {
            let mid = (x.len() / 2).next_multiple_of(PIECE);
            let ((x0, x1), (y0, y1)) = (x.split_at_mut(mid), y.split_at_mut(mid.min(y.len())));
            self.join(
                |tasks| tasks.sweep_from(offset, x0, y0, work),
                |tasks| tasks.sweep_from(offset + mid, x1, y1, work),
            );
        } else if !x.is_empty() {
            work(offset, x, y);
        }
    }

    /// Runs both closures, each with its part of the tasks.
    pub(crate) fn join(self, first: impl FnOnce(Self) + Send, second: impl FnOnce(Self) + Send) {
        match self.halves() {
            Some((a, b)) => _ = join(|| first(a), || second(b)),
            None => {
                first(self);
                second(self);
            }
        }
    }
}

/// `len` zeros for a result. One thread that cleared a long one would leave the others waiting.
///
/// # Errors
/// If memory cannot be had.
#[inline]
pub fn zeroed_result<T: Copy + Send + Zeroable>(len: usize) -> Result<Vec<T>, OutOfMemory> {
    #[cfg(feature = "rayon")]
    if CLEARED_TOGETHER.contains(&len.saturating_mul(size_of::<T>())) && threads() > 1 {
        use rayon::prelude::*;
        let mut zeros = modsimd_simd::internal::allocate::with_capacity(len)?;
        zeros.par_extend(rayon::iter::repeat_n(T::zeroed(), len).with_min_len(SMALLEST_SHARE));
        return Ok(zeros);
    }
    zeroed(len)
}

/// Calls `work` on each run of `len` items, with its number. The runs are shared evenly among as many
/// tasks as there are `states`, and each task keeps its own.
///
/// # Errors
/// The first that `work` returns. Later runs are then skipped.
pub fn try_each_run<T: Send, U: Send, E: Send + Sync>(
    items: &mut [T],
    len: usize,
    states: &mut [U],
    work: impl Fn(usize, &mut [T], &mut U) -> Result<(), E> + Sync,
) -> Result<(), E> {
    type Work<'a, T, U> = dyn Fn(usize, &mut [T], &mut U) + Sync + 'a;
    fn from<T: Send, U: Send>(
        first: usize,
        items: &mut [T],
        len: usize,
        states: &mut [U],
        work: &Work<T, U>,
    ) {
        if let [state] = states {
            return (first..)
                .zip(items.chunks_mut(len))
                .for_each(|(index, run)| work(index, run, state));
        }
        let (half, count) = (states.len() / 2, states.len());
        let runs = items.len().div_ceil(len) * half / count;
        let ((left, right), (left_states, right_states)) =
            (items.split_at_mut(runs * len), states.split_at_mut(half));
        join(
            || from(first, left, len, left_states, work),
            || from(first + runs, right, len, right_states, work),
        );
    }
    let error = OnceLock::new();
    from(0, items, len, states, &|index, run, state| {
        if error.get().is_none()
            && let Err(cause) = work(index, run, state)
        {
            _ = error.set(cause);
        }
    });
    error.into_inner().map_or(Ok(()), Err)
}

/// How [`share`] splits a view among tasks.
#[derive(Clone, Copy)]
pub(crate) enum Cut {
    Rows,
    /// Into strips of this width.
    Columns(usize),
}

type Work<'a, T> = dyn Fn(Tasks, Strided<'_, T>, &mut [T]) + Sync + 'a;

/// Calls `work` on each row or strip of `view`. `workspace` has an equal part for each task, and
/// each call gets the tasks that are left for it with their parts.
pub(crate) fn share<T: Send>(
    tasks: Tasks,
    mut view: Strided<'_, T>,
    cut: Cut,
    workspace: &mut [T],
    work: &Work<'_, T>,
) {
    let pieces = match cut {
        Cut::Rows => view.rows(),
        Cut::Columns(width) => view.width().div_ceil(width),
    };
    if pieces > 1
        && let Some((first, second)) = tasks.halves()
    {
        let (left, right) = cut.split(view, (pieces * first.0 / tasks.0).max(1));
        let (left_space, right_space) = workspace.split_at_mut(workspace.len() / tasks.0 * first.0);
        join(
            || share(first, left, cut, left_space, work),
            || share(second, right, cut, right_space, work),
        );
        return;
    }
    for _ in 0..pieces {
        let (piece, rest) = cut.split(view, 1);
        work(
            if pieces == 1 { tasks } else { Tasks::ONE },
            piece,
            workspace,
        );
        view = rest;
    }
}

impl Cut {
    fn split<T>(self, view: Strided<'_, T>, pieces: usize) -> (Strided<'_, T>, Strided<'_, T>) {
        match self {
            Self::Rows => view.split_rows(pieces),
            Self::Columns(width) => {
                let mid = view.width().min(pieces * width);
                view.split_columns(mid)
            }
        }
    }
}

#[cfg(feature = "rayon")]
fn threads() -> usize {
    if has_pool() {
        rayon::current_num_threads()
    } else {
        1
    }
}

#[cfg(not(feature = "rayon"))]
fn threads() -> usize {
    1
}

fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[cfg(feature = "rayon")]
    if has_pool() {
        return rayon::join(first, second);
    }
    (first(), second())
}

/// Whether the pool to which rayon would hand this thread's work has threads that are alive.
#[cfg(feature = "rayon")]
fn has_pool() -> bool {
    use modsimd_simd::internal::{is_forked_child, is_thread_of_this_process};
    static HAS_GLOBAL_POOL: OnceLock<bool> = OnceLock::new();
    if rayon::current_thread_index().is_some() {
        return is_thread_of_this_process();
    }
    // A child cannot tell whether its parent had started the global pool.
    !is_forked_child() && *HAS_GLOBAL_POOL.get_or_init(start_global_pool)
}

/// Does what rayon's first use would, but that panics if a thread cannot be started.
#[cfg(feature = "rayon")]
fn start_global_pool() -> bool {
    use std::error::Error;
    // WebAssembly may have no threads at all, and there rayon has a fallback of its own.
    if cfg!(target_family = "wasm") {
        return true;
    }
    match rayon::ThreadPoolBuilder::new().build_global() {
        Ok(()) => true,
        Err(error) if error.source().is_some() => false,
        // Somebody else has tried to start it. Only a panic tells whether they failed, so under
        // `panic = "abort"` a failure ends the process, as any other use of rayon would.
        Err(_) => std::panic::catch_unwind(rayon::current_num_threads).is_ok(),
    }
}
