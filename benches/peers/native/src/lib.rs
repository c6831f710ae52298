//! The Rust peers behind one C interface, so that they can be built with `target-cpu=native`.

mod complex;
mod integers;
mod job;
mod plonky3;
#[expect(dead_code, reason = "the caller makes the tasks")]
mod task;
mod tfhe;

use std::slice;

use job::Job;
use task::Task;

/// Sets `task` up, or returns null if the peer does not serve that modulus or length.
///
/// # Safety
/// `a` and `b` point to `a_len` and `b_len` words.
#[unsafe(no_mangle)]
unsafe extern "C" fn peer_new(
    task: Task,
    modulus: u64,
    a: *const u64,
    a_len: usize,
    b: *const u64,
    b_len: usize,
) -> Option<Box<Job>> {
    // SAFETY: as the caller promises.
    let (a, b) = unsafe {
        (
            slice::from_raw_parts(a, a_len),
            slice::from_raw_parts(b, b_len),
        )
    };
    let job = match task {
        Task::RustFft => Some(complex::forward(a)),
        Task::MalachiteMul => Some(integers::malachite(a, b)),
        Task::NumBigintMul => Some(integers::num_bigint(a, b)),
        Task::Malachite(work) => Some(integers::malachite_work(work, a, b)),
        Task::NumBigint(work) => Some(integers::num_bigint_work(work, a, b)),
        Task::Plonky3Recursive
        | Task::Plonky3Parallel
        | Task::Plonky3SmallBatch
        | Task::Plonky3Bowers => plonky3::job(task, modulus, a, b),
        _ => tfhe::job(task, modulus, a, b),
    };
    job.map(Box::new)
}

#[unsafe(no_mangle)]
extern "C" fn peer_run(job: &mut Job) {
    job.run();
}

/// Passes each word of the result to `push`, with `sink`.
#[unsafe(no_mangle)]
extern "C" fn peer_result(job: &Job, sink: *mut (), push: extern "C" fn(*mut (), u64)) {
    job.result().into_iter().for_each(|word| push(sink, word));
}

#[unsafe(no_mangle)]
extern "C" fn peer_free(_job: Box<Job>) {}
