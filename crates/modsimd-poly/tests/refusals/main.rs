//! Each allocation of each fallible call is refused in turn, in this crate and the two below it.
//!
//! A cap on the bytes in use cannot do that: it misses what is allocated below an earlier peak.

mod allocator;
mod integers;
mod polynomials;
mod transforms;

use std::error::Error;
use std::panic::Location;
use std::sync::{Mutex, PoisonError};

use modsimd_poly::{Word, release_caches};

use crate::allocator::refusing;

/// A refused call must report it and leave `before` as it was, or get its result another way.
/// It is tried with no table or scratch cached, and with them. Returns the number of errors.
#[track_caller]
fn check<T: Clone + PartialEq, E: Error>(
    before: &T,
    call: &dyn Fn(&mut T) -> Result<(), E>,
) -> usize {
    // All threads share the caches.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let mut expected = before.clone();
    call(&mut expected).unwrap();
    assert!(expected != *before);
    let mut errors = 0;
    for sweep in ["cold", "warm"] {
        // A refusal aborts if the call is at fault, so `--nocapture` must tell which it was.
        println!("{sweep} at {}", Location::caller());
        for index in 0.. {
            let mut data = before.clone();
            if sweep == "cold" {
                release_caches();
            }
            let (result, was_refused) = refusing(index, || call(&mut data));
            if let Err(error) = result {
                let is_lack = error.to_string().starts_with("could not allocate");
                assert!(was_refused && is_lack, "{sweep}, {index}: {error}");
                assert!(data == *before, "{sweep}, {index}: the data changed");
                errors += 1;
            } else {
                assert!(data == expected, "{sweep}, {index}: a wrong result");
            }
            if !was_refused {
                break;
            }
        }
    }
    errors
}

/// Checks a call that changes `before`. It need not allocate.
#[track_caller]
fn changes<T: Clone + PartialEq, E: Error>(before: &T, call: impl Fn(&mut T) -> Result<(), E>) {
    check(before, &call);
}

/// Checks a call that returns its result.
#[track_caller]
fn returns<T: Clone + PartialEq, E: Error>(call: impl Fn() -> Result<T, E>) {
    let errors = check(&None, &|out| call().map(|x| *out = Some(x)));
    assert!(errors > 0, "nothing was refused");
}

/// Seeded words of every size.
fn words<W: Word>(len: usize, seed: u64) -> Vec<W> {
    let mix = |i: u64| {
        let x = (i + (seed << 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let x = (x ^ x >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        W::from_u64(x ^ x >> 29)
    };
    (1..=len as u64).map(mix).collect()
}
