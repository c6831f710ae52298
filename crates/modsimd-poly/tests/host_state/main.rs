//! Exact results in all five crates on the threads that a host may give: in any floating-point state,
//! and with a small stack.
//!
//! They are compared with those of the portable kernels in the default state, which multiply in integers.

#![cfg(all(
    target_os = "linux",
    target_env = "gnu",
    any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64")
))]

mod host;
mod work;

use host::State;
use modsimd_fft::{Complex64, ComplexFft};
use modsimd_poly::{Isa, release_caches};
use modsimd_simd::{Kernel, Simd};
use std::panic::catch_unwind;
use std::sync::{LazyLock, Mutex, PoisonError};
use work::JOBS;

static EXPECTED: LazyLock<[Vec<u64>; JOBS.len()]> =
    LazyLock::new(|| JOBS.map(|(_, job)| job(Isa::portable())));

/// Held by each test that builds tables, so that no other fills the cache that it has emptied.
static CACHES: Mutex<()> = Mutex::new(());

fn check(state: State) {
    let _alone = CACHES.lock().unwrap_or_else(PoisonError::into_inner);
    let mut wrong = Vec::new();
    for ((name, job), expected) in JOBS.iter().zip(&*EXPECTED) {
        for isa in Isa::available() {
            release_caches();
            let results = state.during(|| catch_unwind(|| job(isa)));
            if !results.is_ok_and(|results| results == *expected) {
                wrong.push(format!("{name} on {isa}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn results_are_exact_when_rounding_upwards() {
    check(State::Upward);
}

#[test]
fn results_are_exact_when_rounding_downwards() {
    check(State::Downward);
}

#[test]
fn results_are_exact_when_rounding_toward_zero() {
    check(State::TowardZero);
}

#[test]
fn results_are_exact_when_subnormals_are_flushed() {
    check(State::FlushToZero);
}

/// A failure ends the process with SIGFPE.
#[test]
fn nothing_traps_when_exceptions_are_unmasked() {
    check(State::Traps);
}

/// A failure ends the process with SIGSEGV.
#[test]
fn the_stack_that_the_guide_asks_for_is_enough() {
    let _alone = CACHES.lock().unwrap_or_else(PoisonError::into_inner);
    let all_jobs = || {
        Isa::available()
            .map(|isa| JOBS.map(|(_, job)| job(isa)))
            .collect::<Vec<_>>()
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    let results = thread.spawn(all_jobs).unwrap().join().unwrap();
    assert!(results.iter().all(|results| *results == *EXPECTED));
}

/// A table that is one ulp off seldom gives a wrong digit, but the last bits of a transform show it.
#[test]
fn the_complex_fft_gives_the_same_bits_in_every_mode() {
    let input: Vec<_> = (0..256).map(|i| Complex64::from(f64::from(i))).collect();
    for isa in Isa::available() {
        let transform = || {
            let (fft, mut values) = (ComplexFft::new(256).unwrap(), input.clone());
            fft.with_isa(isa).unwrap().inverse(&mut values).unwrap();
            values
        };
        for state in State::ROUNDING_MODES {
            assert!(state.during(transform) == transform(), "{state:?}, {isa}");
        }
    }
}

#[test]
fn reciprocals_are_the_same_in_every_mode() {
    use modsimd_core::{FloatFull, FloatHalf, FloatUpward};
    let build = || {
        let half = |p| (FloatHalf::<f32>::new(p), FloatUpward::<f32>::new(p));
        let each = |p| (half(p), FloatFull::<f64>::new(u64::from(p) << 39 | 1));
        (1..2000).map(each).collect::<Vec<_>>()
    };
    for state in State::ROUNDING_MODES {
        assert!(state.during(build) == build(), "{state:?}");
    }
}

#[test]
fn a_kernel_that_panics_leaves_the_mode_as_it_was() {
    struct Panics;

    impl Kernel for Panics {
        type Output = ();

        fn run<S: Simd>(self, _: S) {
            std::panic::resume_unwind(Box::new(()));
        }
    }

    let outcome = State::Upward.during(|| catch_unwind(|| Isa::best().run(Panics)));
    assert!(outcome.is_err());
}

#[cfg(feature = "rayon")]
#[test]
fn each_worker_may_have_a_state_of_its_own() {
    let _alone = CACHES.lock().unwrap_or_else(PoisonError::into_inner);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(State::ROUNDING_MODES.len())
        .start_handler(|index| {
            State::ROUNDING_MODES[index].set();
            State::Traps.set();
        })
        .build()
        .unwrap();
    let before = pool.broadcast(|_| host::controls());
    let expected = work::long_products(Isa::portable());
    for isa in Isa::available() {
        release_caches();
        assert!(
            pool.install(|| work::long_products(isa)) == expected,
            "{isa}"
        );
    }
    assert_eq!(pool.broadcast(|_| host::controls()), before);
}
