//! Number-theoretic transforms beside tfhe-ntt, FLINT, NTL and Plonky3.

use modsimd_benches::cases::fft::transforms::{
    PRIME_30, PRIME_50, coefficients, forward, in_place, plan, sorted,
};
use modsimd_benches::cases::fft::{table_11, table_12};
use modsimd_benches::{Benchmark, Comparison, Contender, Goal, Unit, input, sizes};
use modsimd_core::{Modulus, root_of_unity};
use modsimd_fft::{Direction, Ntt, TransformWord};

use crate::flint::SdFft;
use crate::native::{Job, Task};
use crate::ntl;

const TFHE_NOTE: &str = "tfhe-ntt uses the best instruction set whatever --isa says.";
const TWIST_NOTE: &str =
    "tfhe-ntt's transform is negacyclic; its input is twisted beforehand, untimed.";

pub(super) fn all() -> Vec<Benchmark> {
    let table_11 = table_11::table().peer("tfhe-ntt", |len| tfhe_cyclic(PRIME_30.into(), len));
    let table_12 = table_12::table()
        .peer("FLINT sd_fft", |len| flint(len, Direction::Forward))
        .peer("tfhe-ntt", |len| tfhe_cyclic(PRIME_50, len))
        .peer("NTL", ntl)
        .note(ntl::NOTE)
        .note("FLINT starts from doubles and leaves them signed, unreduced and permuted.");
    let mut all = vec![
        table_11.note(TWIST_NOTE).into(),
        table_12.note(TWIST_NOTE).into(),
    ];
    for (name, direction) in [
        ("forward", Direction::Forward),
        ("inverse", Direction::InverseUnscaled),
    ] {
        all.push(beside_tfhe(
            &format!("ntt-30-{name}"),
            PRIME_30,
            direction,
            1.2,
        ));
        all.push(beside_tfhe(
            &format!("ntt-50-tfhe-{name}"),
            PRIME_50,
            direction,
            2.0,
        ));
        all.push(beside_flint(&format!("ntt-50-flint-{name}"), direction));
    }
    all.push(beside_plonky3("ntt-babybear", 2013265921u32));
    all.push(beside_plonky3("ntt-goldilocks", 0xffff_ffff_0000_0001u64));
    all
}

fn target(name: &str, title: &str) -> Comparison {
    Comparison::target(name, title, Unit::Microseconds).sizes("n", sizes::powers(8..=20))
}

fn beside_tfhe<W: TransformWord>(
    name: &str,
    prime: W,
    direction: Direction,
    ratio: f64,
) -> Benchmark {
    let p = prime.to_u64();
    target(name, &format!("Negacyclic NTT mod {prime}, {direction:?}"))
        .ours("modsimd", move |len, isa| {
            let ntt = Ntt::negacyclic(prime, len).and_then(|ntt| ntt.with_isa(isa));
            in_place(ntt.expect("the prime has the roots"), direction)
        })
        .peer("tfhe-ntt", move |len| {
            let mut job = Job::new(Task::TfheForward, p, &coefficients(p, len), &[])?;
            if direction != Direction::Forward {
                job.run();
                job = Job::new(Task::TfheInverse, p, &job.result(), &[])?;
            }
            Some(as_set(job))
        })
        .goal(Goal::mean(&["tfhe-ntt"], ratio))
        .note(TFHE_NOTE)
        .into()
}

fn beside_flint(name: &str, direction: Direction) -> Benchmark {
    target(name, &format!("NTT mod {PRIME_50}, {direction:?}"))
        .ours("modsimd", move |len, isa| {
            in_place(plan(PRIME_50, len, isa), direction)
        })
        .peer("FLINT sd_fft", move |len| flint(len, direction))
        .goal(Goal::mean(&["FLINT sd_fft"], 1.0))
        .note("FLINT starts from doubles and leaves them signed and unreduced.")
        .into()
}

fn beside_plonky3<W: TransformWord>(name: &str, prime: W) -> Benchmark {
    let p = prime.to_u64();
    let plonky3 = [
        ("Plonky3 recursive", Task::Plonky3Recursive),
        ("Plonky3 parallel", Task::Plonky3Parallel),
        ("Plonky3 small batch", Task::Plonky3SmallBatch),
        ("Plonky3 Bowers", Task::Plonky3Bowers),
    ];
    let mut comparison = target(name, &format!("Forward NTT of one column mod {prime}"))
        .ours("modsimd", move |len, isa| forward(prime, len, isa))
        .peer("tfhe-ntt", move |len| tfhe_cyclic(p, len));
    let mut names = vec!["tfhe-ntt"];
    for (name, task) in plonky3
        .into_iter()
        .filter(|&(_, task)| Job::new(task, p, &[0; 2], &[]).is_some())
    {
        comparison = comparison.peer(name, move |len| {
            Job::new(task, p, &coefficients(p, len), &[]).map(as_set)
        });
        names.push(name);
    }
    comparison
        .goal(Goal::mean(&names, 1.0))
        .note(TWIST_NOTE)
        .note(TFHE_NOTE)
        .into()
}

fn as_set(job: Job) -> Contender {
    Contender::new(job, Job::run, |job| sorted(job.result()))
}

/// Coefficient `i` is multiplied by `ψ^i`, so that the values at odd powers of `ψ` are the cyclic ones.
fn tfhe_cyclic(prime: u64, len: usize) -> Option<Contender> {
    let (modulus, psi) = (
        Modulus::new(prime).ok()?,
        root_of_unity(2 * len as u64, prime).ok()?,
    );
    let (mut values, mut power) = (coefficients(prime, len), 1);
    for value in &mut values {
        (*value, power) = (modulus.mul(*value, power), modulus.mul(power, psi));
    }
    Job::new(Task::TfheForward, prime, &values, &[]).map(as_set)
}

fn flint(len: usize, direction: Direction) -> Contender {
    let values: Vec<f64> = coefficients(PRIME_50, len)
        .into_iter()
        .map(|x| x as f64)
        .collect();
    let (mut fft, mut values) = (SdFft::new(PRIME_50), input::aligned(&values));
    let run = if direction == Direction::Forward {
        SdFft::forward
    } else {
        fft.forward(&mut values);
        values = input::aligned(
            &fft.reduce(&values)
                .into_iter()
                .map(|x| x as f64)
                .collect::<Vec<_>>(),
        );
        SdFft::inverse
    };
    Contender::new(
        (fft, values),
        move |(fft, values)| run(fft, values),
        |(fft, values)| sorted(fft.reduce(values)),
    )
}

fn ntl(len: usize) -> Contender {
    let (transform, values) = (
        ntl::Transform::new(PRIME_50),
        input::aligned(&coefficients(PRIME_50, len)),
    );
    Contender::new(
        values,
        move |values| transform.forward(values),
        |values| sorted(values.to_vec()),
    )
}
