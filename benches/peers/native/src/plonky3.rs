//! Plonky3's transforms of one column, and its extensions of many.

use std::mem;

use p3_baby_bear::BabyBear;
use p3_dft::{Radix2Bowers, Radix2DFTSmallBatch, Radix2DitParallel, TwoAdicSubgroupDft};
use p3_field::{PrimeField64, TwoAdicField};
use p3_goldilocks::Goldilocks;
use p3_matrix::Matrix;
use p3_matrix::bitrev::{BitReversedMatrixView, BitReversibleMatrix};
use p3_matrix::dense::RowMajorMatrix;
use p3_monty_31::dft::RecursiveDft;

use crate::job::Job;
use crate::task::Task;

pub fn job(task: Task, prime: u64, values: &[u64], shape: &[u64]) -> Option<Job> {
    if let Ok(shape) = shape.try_into() {
        return match prime {
            BabyBear::ORDER_U64 if task == Task::Plonky3Recursive => Some(extension(
                RecursiveDft::<BabyBear>::default(),
                values,
                shape,
            )),
            BabyBear::ORDER_U64 => extension_in_field::<BabyBear>(task, values, shape),
            Goldilocks::ORDER_U64 => extension_in_field::<Goldilocks>(task, values, shape),
            _ => None,
        };
    }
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

fn extension_in_field<F: PrimeField64 + TwoAdicField>(
    task: Task,
    values: &[u64],
    shape: [u64; 3],
) -> Option<Job> {
    match task {
        Task::Plonky3Parallel => Some(extension(Radix2DitParallel::<F>::default(), values, shape)),
        Task::Plonky3SmallBatch => Some(extension(
            Radix2DFTSmallBatch::<F>::default(),
            values,
            shape,
        )),
        Task::Plonky3Bowers => Some(extension::<F, _>(Radix2Bowers, values, shape)),
        _ => None,
    }
}

/// Each run extends the first rows of the last one's result, so the input is never copied, and the
/// vector has room for the output.
fn extension<
    F: PrimeField64 + TwoAdicField,
    D: TwoAdicSubgroupDft<F, Evaluations: Stored<F>> + 'static,
>(
    dft: D,
    values: &[u64],
    [width, blowup, shift]: [u64; 3],
) -> Job {
    let (len, width) = (values.len(), width as usize);
    let run = move |values: &mut Vec<F>| {
        values.truncate(len);
        let matrix = RowMajorMatrix::new(mem::take(values), width);
        *values = dft
            .coset_lde_batch(matrix, blowup.ilog2() as usize, F::from_u64(shift))
            .into_storage();
    };
    let result = move |values: &Vec<F>| {
        let mut matrix = RowMajorMatrix::new(values.clone(), width);
        if !D::Evaluations::IS_BIT_REVERSED {
            matrix = matrix.bit_reverse_rows().to_row_major_matrix();
        }
        matrix.values.iter().map(F::as_canonical_u64).collect()
    };
    Job::new(
        values.iter().map(|&x| F::from_u64(x)).collect(),
        run,
        result,
    )
}

/// A result of Plonky3, whose vector can be taken without moving a row.
trait Stored<F> {
    const IS_BIT_REVERSED: bool;

    fn into_storage(self) -> Vec<F>;
}

impl<F: PrimeField64> Stored<F> for RowMajorMatrix<F> {
    const IS_BIT_REVERSED: bool = false;

    fn into_storage(self) -> Vec<F> {
        self.values
    }
}

impl<F: PrimeField64> Stored<F> for BitReversedMatrixView<RowMajorMatrix<F>> {
    const IS_BIT_REVERSED: bool = true;

    fn into_storage(self) -> Vec<F> {
        self.bit_reverse_rows().values
    }
}
