//! Plonky3's transforms of one column.

use std::mem;

use p3_baby_bear::BabyBear;
use p3_dft::{Radix2Bowers, Radix2DFTSmallBatch, Radix2DitParallel, TwoAdicSubgroupDft};
use p3_field::{PrimeField64, TwoAdicField};
use p3_goldilocks::Goldilocks;
use p3_matrix::bitrev::BitReversibleMatrix;
use p3_matrix::dense::RowMajorMatrix;
use p3_monty_31::dft::RecursiveDft;

use crate::job::Job;
use crate::task::Task;

pub fn job(task: Task, prime: u64, values: &[u64]) -> Option<Job> {
    match prime {
        BabyBear::ORDER_U64 if task == Task::Plonky3Recursive => {
            let dft = RecursiveDft::<BabyBear>::new(values.len());
            Some(column(values, move |m| dft.dft_batch(m).bit_reverse_rows()))
        }
        BabyBear::ORDER_U64 => in_field::<BabyBear>(task, values),
        Goldilocks::ORDER_U64 => in_field::<Goldilocks>(task, values),
        _ => None,
    }
}

fn in_field<F: PrimeField64 + TwoAdicField>(task: Task, values: &[u64]) -> Option<Job> {
    match task {
        Task::Plonky3Parallel => {
            let dft = Radix2DitParallel::<F>::default();
            // The result is a bit-reversed view: reversing it again only unwraps it.
            Some(column(values, move |m| dft.dft_batch(m).bit_reverse_rows()))
        }
        Task::Plonky3SmallBatch => {
            let dft = Radix2DFTSmallBatch::<F>::new(values.len());
            Some(column(values, move |m| dft.dft_batch(m)))
        }
        Task::Plonky3Bowers => Some(column::<F>(values, |m| Radix2Bowers.dft_batch(m))),
        _ => None,
    }
}

fn column<F: PrimeField64>(
    values: &[u64],
    dft: impl Fn(RowMajorMatrix<F>) -> RowMajorMatrix<F> + 'static,
) -> Job {
    Job::new(
        values.iter().map(|&x| F::from_u64(x)).collect(),
        move |column: &mut Vec<F>| *column = dft(RowMajorMatrix::new_col(mem::take(column))).values,
        |column| column.iter().map(F::as_canonical_u64).collect(),
    )
}
