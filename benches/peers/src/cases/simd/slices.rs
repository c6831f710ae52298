//! The slice kernels beside FLINT's `nmod_vec` and tfhe-ntt.

use modsimd_benches::cases::simd::slices::{self, Case, factor, operands};
use modsimd_benches::{Comparison, Contender, Goal, input};

use crate::flint::Nmod;
use crate::native::{Job, Task};

const WORDS: &str = "FLINT holds every residue in 64 bits; we and tfhe-ntt hold 30 bits in 32.";

pub(super) fn scale() -> Comparison<Case> {
    let target = slices::scale()
        .peer("FLINT", |case| {
            let (modulus, y, a) = (
                Nmod::new(case.0),
                factor(case),
                input::aligned(&operands(case)[0]),
            );
            Contender::new(a, move |a| modulus.scale_assign(a, y), |a| a.to_vec()).per(case.1)
        })
        .peer("tfhe-ntt", |case| tfhe(Task::TfheNormalize, case));
    goals(target, &["FLINT", "tfhe-ntt"]).note(WORDS)
}

pub(super) fn dot() -> Comparison<Case> {
    let target = slices::dot().peer("FLINT", |case| {
        let (modulus, [a, b]) = (
            Nmod::new(case.0),
            operands(case).map(|x| input::aligned(&x)),
        );
        Contender::new(0, move |sum| *sum = modulus.dot(&a, &b), |&sum| vec![sum]).per(case.1)
    });
    goals(target, &["FLINT"]).note("tfhe-ntt has no dot product.")
}

pub(super) fn mul_add() -> Comparison<Case> {
    let target = slices::mul_add().peer("tfhe-ntt", |case| tfhe(Task::TfheMulAccumulate, case));
    goals(target, &["tfhe-ntt"]).note("FLINT has no element-wise product.")
}

fn tfhe(task: Task, case: Case) -> Option<Contender> {
    let [a, b] = operands(case);
    Some(Job::new(task, case.0, &a, &b)?.contender().per(case.1))
}

/// One goal at 30 bits and one at 50.
fn goals(target: Comparison<Case>, peers: &[&str]) -> Comparison<Case> {
    target
        .goal_where(|(prime, _)| prime < 1 << 32, Goal::mean(peers, 1.0))
        .goal_where(|(prime, _)| prime > 1 << 32, Goal::mean(peers, 1.0))
}
