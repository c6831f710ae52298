//! The bounds on memory, under an allocator that counts and can refuse.

#[path = "memory/jobs.rs"]
mod jobs;

use cap::Cap;
use modsimd_bigint::{
    Algorithm, Entry, Error, Integers, Isa, Matrix, MatrixAlgorithm, Scratch, release_caches,
};
use std::alloc::System;
use std::sync::{Mutex, PoisonError};

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// Runs `work` on cold caches, and refuses it more than `limbs` limbs at once.
fn within<T>(limbs: usize, work: impl FnOnce() -> T) -> T {
    release_caches();
    limited(limbs, work)
}

/// Runs `work` with scratch, and refuses it more than its `result` and its `bound` on working memory, in limbs.
///
/// A call has no bound of its own below 64 MiB. A smaller one is set as the ceiling that an outer call
/// would set, so that quick products also test that the planners keep to what they are given.
fn within_bound<T>(result: usize, bound: usize, work: impl FnOnce(&mut Scratch) -> T) -> T {
    let ceiling = if 8 * bound < 64 << 20 {
        8 * bound
    } else {
        usize::MAX
    };
    within(result + bound, || {
        work(Scratch::new().limited(ceiling).scratch())
    })
}

fn limited<T>(limbs: usize, work: impl FnOnce() -> T) -> T {
    ALLOCATOR
        .set_limit(ALLOCATOR.allocated() + 8 * limbs)
        .unwrap();
    let result = work();
    ALLOCATOR.set_limit(usize::MAX).unwrap();
    result
}

/// Runs `work` alone, since all threads share the counts. With rayon it runs inside a pool, as a
/// call from outside one queues its tasks on the heap.
fn alone(work: impl FnOnce() + Send) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    #[cfg(feature = "rayon")]
    let work = || {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(2)
            .build()
            .unwrap();
        pool.broadcast(|_| ());
        pool.install(work);
    };
    work();
}

#[test]
fn memory() {
    alone(|| {
        into_forms_allocate_nothing();
        matrices_into_allocate_nothing();
        products_stay_within_four_times(&[
            (1 << 16, 1 << 16),
            ((1 << 16) + 1, 1 << 16),
            (1 << 16, 700),
            (1 << 17, 20_000),
        ]);
        matrices_stay_within_three_times();
        outliers_pad_nothing();
        a_refusal_changes_nothing();
        caches_are_released();
        jobs::any_refusal_is_an_error();
        jobs::jobs_too_large_are_refused_at_once();
        jobs::a_modular_power_takes_the_memory_that_it_states();
    });
}

#[test]
#[ignore = "slow"]
fn memory_of_long_products() {
    alone(|| products_stay_within_four_times(&[(9 << 20, 9 << 20)]));
}

#[test]
#[ignore = "slow"]
fn memory_of_long_jobs() {
    // The bounds start at 64 MiB, where each slower instruction set would take minutes.
    alone(|| jobs::stay_within_their_bounds(Isa::best(), 600_000));
}

fn into_forms_allocate_nothing() {
    for (a_len, b_len) in [(8, 8), (300, 300), (2000, 2000), (30_000, 900), (3000, 50)] {
        for integers in Isa::available().map(|isa| Integers::new().with_isa(isa)) {
            let (a, b) = (vec![3; a_len], vec![5; b_len]);
            let (mut out, mut scratch) = (vec![0; a_len + b_len], Scratch::new());
            let prepared = integers.prepare(&b, a_len).unwrap();
            let round_allocates_nothing = |_| {
                let before = ALLOCATOR.total_allocated();
                integers.mul_into(&mut out, &a, &b, &mut scratch).unwrap();
                integers
                    .square_into(&mut out[..2 * b_len], &b, &mut scratch)
                    .unwrap();
                integers
                    .mul_prepared_into(&mut out, &a, &prepared, &mut scratch)
                    .unwrap();
                ALLOCATOR.total_allocated() == before
            };
            // The first round fills the scratch, and the test runner may allocate during another.
            assert!(
                (0..4).any(round_allocates_nothing),
                "{integers:?}, {a_len} by {b_len}"
            );
        }
    }
}

fn matrices_into_allocate_nothing() {
    let (short, long) = (vec![3; 30], vec![5; 900]);
    let mut entries = vec![Entry::new(true, &short); 24 * 24];
    for corner in [&short, &long] {
        entries[0] = Entry::new(false, corner);
        for algorithm in [
            MatrixAlgorithm::Direct,
            MatrixAlgorithm::Multimodular,
            MatrixAlgorithm::Transform,
        ] {
            let integers = Integers::new().with_matrix_algorithm(algorithm);
            let second_call_allocates_nothing = |_| {
                let (mut out, mut scratch) = (Matrix::default(), Scratch::new());
                let counts = [(); 2].map(|()| {
                    integers
                        .mul_matrices_into(&mut out, [24; 3], &entries, &entries, &mut scratch)
                        .unwrap();
                    ALLOCATOR.total_allocated()
                });
                counts[0] == counts[1]
            };
            assert!((0..3).any(second_call_allocates_nothing), "{integers:?}");
        }
    }
}

fn products_stay_within_four_times(lens: &[(usize, usize)]) {
    for &(a_len, b_len) in lens {
        let (a, b, result) = (vec![3; a_len], vec![5; b_len], a_len + b_len);
        for integers in Isa::available().map(|isa| Integers::new().with_isa(isa)) {
            let product = within_bound(result, 4 * 2 * result, |scratch| {
                integers.mul_into(&mut vec![0; result], &a, &b, scratch)
            });
            assert_eq!(product.err(), None, "{integers:?}, {a_len} by {b_len}");
        }
    }
}

fn matrices_stay_within_three_times() {
    for (shape @ [rows, inner, cols], len) in [
        ([1, 1, 1], 1 << 16),
        ([2, 2, 2], (1 << 15) + 1),
        ([2, 1, 1], 1 << 16),
        ([6, 1, 6], 1 << 13),
        ([1, 9, 1], 1 << 14),
        ([64, 64, 64], 16),
        ([64, 64, 64], 64),
        ([16, 16, 16], 1024),
    ] {
        let limbs = vec![u64::MAX; len];
        let entries = vec![Entry::new(true, &limbs); (rows + cols) * inner];
        let (a, b) = entries.split_at(rows * inner);
        check_matrices(shape, a, b, rows * cols * (2 * len + 1));
    }
    let limbs = vec![u64::MAX; 1 << 16];
    let corner = [
        Entry::new(false, &limbs),
        Entry::ZERO,
        Entry::ZERO,
        Entry::ZERO,
    ];
    let copy = limbs.clone();
    check_matrices(
        [2; 3],
        &corner,
        &[
            Entry::new(true, &copy),
            Entry::ZERO,
            Entry::ZERO,
            Entry::ZERO,
        ],
        2 * limbs.len() + 1,
    );
    // The left 16 columns by the lower 16 rows, which is zero. Then a product of which a quarter is filled.
    let half = |is_filled: fn(usize) -> bool| -> Vec<_> {
        (0..32 * 32)
            .map(|at| Entry::new(false, &limbs[..if is_filled(at) { 1000 } else { 0 }]))
            .collect()
    };
    let left = half(|at| at % 32 < 16);
    check_matrices([32; 3], &left, &half(|at| at / 32 >= 16), 0);
    check_matrices(
        [32; 3],
        &half(|at| at / 32 >= 16 && at % 32 < 16),
        &left,
        16 * 16 * 2001,
    );
    let mixed = [&limbs[..], &[9], &[9]].map(|limbs| Entry::new(false, limbs));
    check_matrices([3, 1, 3], &mixed, &mixed, 6 * limbs.len() + 30);
}

fn check_matrices(shape: [usize; 3], a: &[Entry], b: &[Entry], result: usize) {
    let operands: usize = a.iter().chain(b).map(|entry| entry.magnitude().len()).sum();
    let times = if shape == [1; 3] { 4 } else { 3 };
    let product = within_bound(result, times * (operands + result), |scratch| {
        Integers::new().mul_matrices_into(&mut Matrix::default(), shape, a, b, scratch)
    });
    assert_eq!(product, Ok(()), "{shape:?}");
}

/// Padding every entry to the longest would take 16 times the size of the result.
fn outliers_pad_nothing() {
    let (n, long) = (16, vec![u64::MAX; 1 << 13]);
    let small = vec![Entry::new(false, &[7]); n * n];
    let mut mixed = small.clone();
    mixed[5] = Entry::new(true, &long);
    for algorithm in [MatrixAlgorithm::Auto, MatrixAlgorithm::Transform] {
        let integers = Integers::new().with_matrix_algorithm(algorithm);
        for (a, b) in [(&mixed, &small), (&small, &mixed)] {
            assert_eq!(
                within(3 * n * long.len(), || integers.mul_matrices([n; 3], a, b)).err(),
                None
            );
        }
    }
}

/// Raises the limit until the call succeeds, so that each large allocation fails in turn.
fn a_refusal_changes_nothing() {
    let karatsuba = Algorithm::Karatsuba { from: 300 };
    for (algorithm, a_len, b_len) in [
        (Algorithm::Auto, 9000, 9000),
        (Algorithm::Auto, 40_000, 2000),
        (karatsuba, 4000, 4000),
    ] {
        let integers = Integers::new().with_algorithm(algorithm);
        let (a, b, mut out) = (vec![3; a_len], vec![5; b_len], vec![7; a_len + b_len]);
        let mut refusals = 0;
        while let Err(error) = within(1000 + 6000 * refusals, || {
            integers.mul_into(&mut out, &a, &b, &mut Scratch::new())
        }) {
            assert!(
                matches!(error, Error::OutOfMemory { .. }) && out.iter().all(|&limb| limb == 7)
            );
            refusals += 1;
        }
        assert!(refusals > 0 && out[..2] == [15, 30]);
    }
    let (short, long) = (vec![1; 40], vec![1; 3000]);
    let mut entries = [Entry::new(false, &short); 16];
    let before = Integers::new()
        .mul_matrices([2, 8, 2], &entries, &entries)
        .unwrap();
    for corner in [&short, &long] {
        entries[15] = Entry::new(true, corner);
        for algorithm in [MatrixAlgorithm::Multimodular, MatrixAlgorithm::Transform] {
            let (integers, mut out) = (
                Integers::new().with_matrix_algorithm(algorithm),
                before.clone(),
            );
            // A new table has a header of a few words, whose refusal would abort.
            integers.mul_matrices([4; 3], &entries, &entries).unwrap();
            let mut refusals = 0;
            while let Err(error) = limited(200 + 40 * refusals * refusals, || {
                integers.mul_matrices_into(
                    &mut out,
                    [4; 3],
                    &entries,
                    &entries,
                    &mut Scratch::new(),
                )
            }) {
                assert!(matches!(error, Error::OutOfMemory { .. }) && out == before);
                refusals += 1;
            }
            assert!(refusals > 0 && out.rows() == 4);
        }
    }
}

fn caches_are_released() {
    let a = vec![3; 20_000];
    release_caches();
    let before = ALLOCATOR.allocated();
    drop(modsimd_bigint::square(&a));
    assert!(ALLOCATOR.allocated() > before + size_of_val(&a[..]));
    release_caches();
    assert!(ALLOCATOR.allocated() <= before + 1024);
}
