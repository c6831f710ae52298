//! Notices when this process is the child of a `fork`.
//!
//! Only the thread that forked lives on in the child. Locks that other threads held stay locked,
//! and thread pools have lost their workers.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static DEPTH: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static HAS_FORKED: Cell<bool> = const { Cell::new(false) };
}

/// Whether this process came from a `fork`, with no `exec` since.
#[inline]
pub fn is_forked_child() -> bool {
    fork_depth() > 0
}

/// The number of forks that led to this process. It is greater than in each of its ancestors.
#[inline]
pub fn fork_depth() -> usize {
    DEPTH.load(Relaxed)
}

/// Whether this thread was started in the present process, and not copied from its parent.
#[inline]
pub fn is_thread_of_this_process() -> bool {
    !HAS_FORKED.get()
}

/// The loader calls this before `main`. A parent may start threads and fork before its first call
/// to this library, so registering at that call would be too late.
#[cfg(all(unix, not(target_os = "emscripten")))]
#[used]
#[cfg_attr(
    target_vendor = "apple",
    unsafe(link_section = "__DATA,__mod_init_func,mod_init_funcs")
)]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static WATCH_FOR_FORKS: extern "C" fn() = {
    type Handler = Option<extern "C" fn()>;

    unsafe extern "C" {
        fn pthread_atfork(before: Handler, parent: Handler, child: Handler) -> std::ffi::c_int;
    }

    extern "C" fn in_child() {
        DEPTH.fetch_add(1, Relaxed);
        HAS_FORKED.set(true);
    }

    extern "C" fn register() {
        // SAFETY: the handler only updates a counter and a flag, which is allowed straight after a fork.
        unsafe { pthread_atfork(None, None, Some(in_child)) };
    }

    register
};
