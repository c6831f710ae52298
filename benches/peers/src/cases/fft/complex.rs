//! The complex transform beside FFTW and RustFFT.

use modsimd_benches::cases::fft::table_13::{self, parts};
use modsimd_benches::{Benchmark, Comparison, Contender, Goal, Unit, sizes};

use crate::fftw;
use crate::native::{Job, Task};

const PEERS: [&str; 3] = ["FFTW in place", "FFTW out of place", "RustFFT"];

pub(super) fn all() -> Vec<Benchmark> {
    vec![with_peers(table_13::table()).into(), target().into()]
}

fn target() -> Comparison {
    let title = "Forward complex FFT in double precision";
    let ours = Comparison::target("complex", title, Unit::Microseconds)
        .sizes("length", sizes::powers(8..=20))
        .ours("modsimd", table_13::contender);
    with_peers(ours).goal(Goal::mean(&PEERS, 0.9))
}

fn with_peers(comparison: Comparison) -> Comparison {
    let fftw = |len, in_place| {
        let transform = fftw::Transform::new(&parts(len), in_place);
        Contender::approximate(transform, fftw::Transform::run, fftw::Transform::result)
    };
    comparison
        .peer(PEERS[0], move |len| fftw(len, true))
        .peer(PEERS[1], move |len| fftw(len, false))
        .peer(PEERS[2], rustfft)
        .note(&fftw::note())
        .note("FFTW plans with FFTW_MEASURE, which takes most of this run.")
}

fn rustfft(len: usize) -> Option<Contender> {
    let bits: Vec<u64> = parts(len).into_iter().map(f64::to_bits).collect();
    let job = Job::new(Task::RustFft, 0, &bits, &[])?;
    let result = |job: &Job| job.result().into_iter().map(f64::from_bits).collect();
    Some(Contender::approximate(job, Job::run, result))
}
