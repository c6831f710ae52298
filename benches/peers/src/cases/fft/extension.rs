//! The low-degree extension beside Plonky3's `coset_lde_batch`.

use modsimd_benches::cases::fft::extension::{BLOWUP, WIDTH, digest, extension, matrix};
use modsimd_benches::{Benchmark, Comparison, Contender, Goal};
use modsimd_fft::TransformWord;

use crate::native::{Job, Task};

const PLONKY3: [(&str, Task); 4] = [
    ("Plonky3 recursive", Task::Plonky3Recursive),
    ("Plonky3 parallel", Task::Plonky3Parallel),
    ("Plonky3 small batch", Task::Plonky3SmallBatch),
    ("Plonky3 Bowers", Task::Plonky3Bowers),
];

pub(super) fn all() -> Vec<Benchmark> {
    let names = PLONKY3.map(|(name, _)| name);
    vec![
        beside("babybear", 2013265921_u32, 31, &PLONKY3)
            .goal(Goal::mean(&names, 1.2))
            .into(),
        // The recursive transform exists only for 31-bit fields.
        beside("goldilocks", 0xffff_ffff_0000_0001_u64, 7, &PLONKY3[1..]).into(),
    ]
}

fn beside<W: TransformWord + Into<u64>>(
    name: &str,
    prime: W,
    shift: W,
    peers: &[(&str, Task)],
) -> Comparison {
    let mut comparison = extension(name, prime, shift);
    for &(peer, task) in peers {
        comparison = comparison.peer(peer, move |rows| {
            let shape = [WIDTH as u64, BLOWUP as u64, shift.into()];
            let job = Job::new(task, prime.into(), &matrix(prime.into(), rows), &shape)?;
            Some(Contender::new(job, Job::run, |job| digest(&job.result())))
        });
    }
    comparison
        .note("Plonky3 works in place, in a vector with room for the result, and each of its transforms keeps its own order of rows.")
        .note("Plonky3 uses the best instruction set whatever --isa says.")
}
