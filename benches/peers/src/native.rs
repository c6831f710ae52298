//! tfhe-ntt, Plonky3, RustFFT, malachite and num-bigint, from the shared library in `native`.

#[path = "../native/src/task.rs"]
mod task;

use std::ffi::c_void;
use std::ptr::NonNull;

use modsimd_benches::Contender;
pub use task::{IntegerWork, Task};

/// A [`Task`] with its plan built and its operands converted.
pub struct Job(NonNull<c_void>);

impl Job {
    /// `None` if the peer does not serve this modulus or length.
    pub fn new(task: Task, modulus: u64, a: &[u64], b: &[u64]) -> Option<Self> {
        // SAFETY: each pointer comes with its slice's length.
        unsafe { peer_new(task, modulus, a.as_ptr(), a.len(), b.as_ptr(), b.len()) }.map(Self)
    }

    /// Does the work once.
    pub fn run(&mut self) {
        // SAFETY: the job is alive, and borrowed exclusively.
        unsafe { peer_run(self.0) }
    }

    /// The output of the last run.
    pub fn result(&self) -> Vec<u64> {
        extern "C" fn push(sink: *mut c_void, word: u64) {
            // SAFETY: `sink` is the vector below.
            unsafe { &mut *sink.cast::<Vec<u64>>() }.push(word);
        }
        let mut words: Vec<u64> = Vec::new();
        // SAFETY: the job is alive, and `push` is called only during this call.
        unsafe { peer_result(self.0, (&raw mut words).cast(), push) };
        words
    }

    /// A row that is checked by the job's result as it stands.
    pub fn contender(self) -> Contender {
        Contender::new(self, Self::run, Self::result)
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        // SAFETY: the job is alive, and not used again.
        unsafe { peer_free(self.0) }
    }
}

unsafe extern "C" {
    fn peer_new(
        task: Task,
        modulus: u64,
        a: *const u64,
        a_len: usize,
        b: *const u64,
        b_len: usize,
    ) -> Option<NonNull<c_void>>;
    fn peer_run(job: NonNull<c_void>);
    fn peer_result(job: NonNull<c_void>, sink: *mut c_void, push: extern "C" fn(*mut c_void, u64));
    fn peer_free(job: NonNull<c_void>);
}
