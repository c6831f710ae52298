//! Table 17 and the target for matrices of short entries.

use modsimd_benches::cases::bigint::rows::{self, Signed};
use modsimd_benches::cases::bigint::table_17::{self, BITS};
use modsimd_benches::{Comparison, Contender, Goal, Unit, sizes};
use modsimd_bigint::{Integers, Matrix, Scratch};

use crate::blas;
use crate::flint::IntMat;
use crate::gmp;
use crate::native::{Job, Task};

pub(super) fn table_17() -> Comparison {
    let table = table_17::table()
        .peer("FLINT", |n| flint(n, BITS))
        .peer("GMP, naive", |n| (n <= 8).then(|| naive(n)))
        .peer("malachite, n³ products", |n| {
            products_alone(Task::MalachiteMul, n, 4)
        })
        .peer("num-bigint, n³ products", |n| {
            products_alone(Task::NumBigintMul, n, 2)
        })
        .note(
            "Slow peers stop early: their time grows as n³. The last two rows leave out the sums.",
        );
    let goals = [(4, 4.0), (8, 7.0), (16, 10.0), (32, 10.0)];
    goals.into_iter().fold(table, |table, (at, ratio)| {
        table.goal_where(move |n| n == at, Goal::each(&["FLINT"], ratio))
    })
}

pub(super) fn short_entries() -> Comparison {
    Comparison::target(
        "bigint-matrix",
        "Product of 64 × 64 integer matrices",
        Unit::Milliseconds,
    )
    .sizes("bits", sizes::dense(6..=12, 2))
    .ours("modsimd", |bits, isa| {
        rows::our_matrix_product(64, bits, Integers::new().with_isa(isa))
    })
    .peer("FLINT", |bits| flint(64, bits))
    .note(&blas::note())
    .goal(Goal::mean(&["FLINT"], 1.0))
}

/// FLINT keeps entries of up to 62 bits in a word, and has other code for those.
pub(super) fn one_limb(bits: usize) -> Comparison {
    let title = format!("Product of small matrices of {bits}-bit integers");
    Comparison::target(
        &format!("bigint-small-matrix-{bits}"),
        &title,
        Unit::Nanoseconds,
    )
    .sizes("n", [2, 3, 4, 6, 8, 11, 13, 16])
    .ours("modsimd", move |n, isa| {
        let [a, b] = rows::matrices(n, bits).map(|matrix| rows::entries(matrix.leak()));
        let integers = Integers::new().with_isa(isa);
        let mut scratch = Scratch::new();
        let run = move |out: &mut Matrix| {
            integers
                .mul_matrices_into(out, [n; 3], &a, &b, &mut scratch)
                .unwrap()
        };
        Contender::new(Matrix::default(), run, |out| rows::digest(out.entries()))
    })
    .peer("FLINT", move |n| flint(n, bits))
    .goal(Goal::mean(&["FLINT"], 1.0))
}

pub(crate) fn flint(n: usize, bits: usize) -> Contender {
    let [a, b] = rows::matrices(n, bits).map(|entries| IntMat::new(n, n, &entries));
    let digest = |out: &IntMat| rows::digest(rows::entries(&out.entries()).into_iter());
    Contender::new(IntMat::zero(n, n), move |out| out.set_mul(&a, &b), digest)
}

/// The classical product over `mpn_mul`, with the positive and the negative terms summed apart.
fn naive(n: usize) -> Contender {
    let [a, b] = rows::matrices(n, BITS);
    let mut term = vec![0; BITS / 32];
    let mut entry = move |index: usize| {
        let mut sums = [vec![0; term.len() + 1], vec![0; term.len() + 1]];
        for k in 0..n {
            let (x, y) = (&a[index / n * n + k], &b[k * n + index % n]);
            gmp::mul_into(&mut term, &x.1, &y.1);
            gmp::add_assign(&mut sums[usize::from(x.0 != y.0)], &term);
        }
        difference(sums)
    };
    let run = move |out: &mut Vec<Signed>| *out = (0..n * n).map(&mut entry).collect();
    Contender::new(Vec::new(), run, |out| {
        rows::digest(rows::entries(out).into_iter())
    })
}

fn difference([plus, minus]: [Vec<u64>; 2]) -> Signed {
    let is_negative = plus.iter().rev().lt(minus.iter().rev());
    let (mut larger, smaller) = if is_negative {
        (minus, plus)
    } else {
        (plus, minus)
    };
    let mut borrow = false;
    for (limb, other) in larger.iter_mut().zip(smaller) {
        (*limb, borrow) = limb.borrowing_sub(other, borrow);
    }
    (is_negative, larger)
}

/// A lower bound for a library that has no matrices.
fn products_alone(task: Task, n: usize, largest: usize) -> Option<Contender> {
    let (a, b) = rows::operands([BITS; 2]);
    let mut job = Job::new(task, 0, &a, &b).filter(|_| n <= largest)?;
    Some(Contender::unchecked(move || {
        (0..n.pow(3)).for_each(|_| job.run())
    }))
}
