//! Products and transforms in a forked child, and in a process that cannot start threads.
//!
//! Each case needs a process whose global pool nobody has touched, so each test starts this program
//! again to run its body. That fails under an emulator, so they run only with `--ignored`.

#![cfg(target_os = "linux")]
#![allow(unsafe_code, reason = "the standard library has no `fork`")]

use modsimd_fft::{NttRing, release_caches};
use std::ffi::{c_int, c_uint};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::Command;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{env, thread};

unsafe extern "C" {
    fn fork() -> c_int;
    fn waitpid(child: c_int, status: *mut c_int, options: c_int) -> c_int;
    safe fn alarm(seconds: c_uint) -> c_uint;
    safe fn _exit(status: c_int) -> !;
}

const PRIME: u32 = 998244353;

/// Multiplies by `x` in a ring of `len` coefficients.
fn check_product(len: usize) {
    let a: Vec<u32> = (0..len as u32).collect();
    let mut x = vec![0; len];
    x[1] = 1;
    let mut product = NttRing::cyclic(PRIME, len).unwrap().mul(&a, &x).unwrap();
    product.rotate_left(1);
    assert!(product == a);
}

/// Long enough to be shared among threads.
fn check_long_product() {
    check_product(1 << 17);
}

/// Runs `body` in a fresh process, with these variables.
fn alone(variables: &[(&str, &str)], body: impl FnOnce()) {
    const MARK: &str = "MODSIMD_TEST_IS_ALONE";
    if env::var_os(MARK).is_some() {
        return body();
    }
    let test = thread::current().name().unwrap().to_owned();
    let output = Command::new(env::current_exe().unwrap())
        .args([&test, "--exact", "--include-ignored", "--test-threads=1"])
        .envs([(MARK, "1"), ("RAYON_NUM_THREADS", "2")])
        .envs(variables.iter().copied())
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && report.contains("1 passed"),
        "{report}"
    );
}

/// Runs `body` in a forked child, which an alarm ends if it hangs.
fn in_child(body: impl FnOnce()) {
    // SAFETY: the child runs only `body`, which is what is tested, and leaves by `_exit`.
    let child = unsafe { fork() };
    assert!(child >= 0);
    if child == 0 {
        alarm(30);
        _exit(catch_unwind(AssertUnwindSafe(body)).is_err().into());
    }
    let mut status = -1;
    // SAFETY: `status` is a place for the result.
    assert_eq!(unsafe { waitpid(child, &mut status, 0) }, child);
    assert_eq!(status, 0, "the child failed or hung");
}

#[test]
#[ignore = "starts processes"]
fn a_child_repeats_its_parents_product() {
    alone(&[], || {
        check_long_product();
        in_child(|| {
            check_long_product();
            in_child(check_long_product);
        });
        check_long_product();
    });
}

#[test]
#[ignore = "starts processes"]
fn each_generation_is_told_from_its_ancestors() {
    use modsimd_simd::internal::fork_depth;
    alone(&[], || {
        in_child(|| {
            in_child(|| assert_eq!(fork_depth(), 2));
            assert_eq!(fork_depth(), 1);
        });
        assert_eq!(fork_depth(), 0);
    });
}

#[test]
#[ignore = "starts processes"]
fn a_child_does_not_wait_for_locks_held_at_the_fork() {
    alone(&[], || {
        let is_done = AtomicBool::new(false);
        thread::scope(|scope| {
            scope.spawn(|| {
                while !is_done.load(Relaxed) {
                    release_caches();
                }
            });
            let outcome = catch_unwind(|| (0..100).for_each(|_| in_child(|| check_product(4))));
            is_done.store(true, Relaxed);
            outcome.unwrap();
        });
    });
}

#[cfg(feature = "rayon")]
mod with_rayon {
    use super::*;
    use modsimd_fft::internal::Tasks;
    use rayon::ThreadPoolBuilder;

    /// Every thread's stack is then larger than the address space.
    const NO_THREADS: &[(&str, &str)] = if usize::BITS == 64 {
        &[("RUST_MIN_STACK", "1000000000000000000")]
    } else {
        &[("RUST_MIN_STACK", "4294000000")]
    };

    fn threads() -> usize {
        Tasks::for_bytes(1 << 30).threads()
    }

    #[test]
    #[ignore = "starts processes"]
    fn a_child_avoids_the_global_pool_that_the_user_started() {
        alone(&[], || {
            rayon::join(|| (), || ());
            in_child(check_long_product);
            assert_eq!(threads(), 2);
        });
    }

    #[test]
    #[ignore = "starts processes"]
    fn a_child_of_a_worker_uses_only_a_pool_of_its_own() {
        let pool = || ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        let child = || {
            assert_eq!(threads(), 1);
            check_long_product();
            let own = pool();
            // A worker that waits for another pool would look for work in its dead one.
            thread::scope(|scope| {
                scope.spawn(|| {
                    assert_eq!(own.install(threads), 3);
                    own.install(check_long_product);
                });
            });
        };
        alone(&[], || pool().install(|| in_child(child)));
    }

    #[test]
    #[ignore = "starts processes"]
    fn a_process_without_threads_runs_on_one() {
        alone(NO_THREADS, || {
            assert!(thread::Builder::new().spawn(|| ()).is_err());
            check_long_product();
            check_long_product();
        });
    }

    #[test]
    #[ignore = "starts processes"]
    fn a_pool_that_the_user_failed_to_start_is_not_used() {
        alone(NO_THREADS, || {
            assert!(ThreadPoolBuilder::new().build_global().is_err());
            check_long_product();
        });
    }
}
