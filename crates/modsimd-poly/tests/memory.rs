//! The bounds on memory, under an allocator that counts and can refuse.

use std::alloc::System;
use std::sync::{Mutex, PoisonError};

use cap::Cap;
use modsimd_poly::{
    Coefficient, Error, Isa, Karatsuba, Matrix, MultiPrime, Part, Ring, Scratch, convolve, mul,
    release_caches,
};

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// Runs `work` on cold caches, and refuses it more than `bytes` at once.
fn within<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    release_caches();
    limited(bytes, work)
}

/// Runs `work` with scratch, and refuses it more than its `result` and its `bound` on working memory, in bytes.
///
/// A call has no bound of its own below 64 MiB. A smaller one is set as the ceiling that an outer call
/// would set, so that quick products also test that the planners keep to what they are given.
fn within_bound<T>(result: usize, bound: usize, work: impl FnOnce(&mut Scratch) -> T) -> T {
    let ceiling = if bound < 64 << 20 { bound } else { usize::MAX };
    within(result + bound, || {
        work(Scratch::new().limited(ceiling).scratch())
    })
}

fn limited<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    ALLOCATOR.set_limit(ALLOCATOR.allocated() + bytes).unwrap();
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
            .num_threads(4)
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
        into_forms_allocate_nothing(469_762_049_u32);
        into_forms_allocate_nothing(251_u8);
        into_forms_allocate_nothing(u64::MAX - 58);
        single_products(
            Isa::best(),
            &[(1 << 16, 1 << 16), (300, 1 << 17), (20_000, 1 << 16)],
        );
        a_refusal_changes_nothing();
        every_algorithm_reports_a_lack_of_memory();
        large_plans_are_refused_before_any_table_is_built();
        caches_are_released();
    });
}

#[test]
#[ignore = "slow"]
fn memory_on_every_level() {
    alone(|| {
        let n = 1 << 16;
        for isa in Isa::available() {
            let balanced = [
                n,
                n + 1,
                n + n / 16,
                n + n / 8 + 1,
                n + n / 4 + 1,
                3 * n / 2,
            ]
            .map(|n| (n, n));
            single_products(isa, &balanced);
            single_products(
                isa,
                &[(n, 1), (n, 700), (n, n / 8), (n, n / 3), (5 * n, 2 * n)],
            );
            matrix_products(isa, n);
            matrix_products(isa, n + n / 8 + 1);
        }
        // The bounds of these are past 64 MiB, so the calls set them themselves.
        let ring = Ring::new(1_000_000_007_u32).unwrap();
        single_product(&ring, 9 << 17, 9 << 17, true);
        matrix_product(&ring, [2; 3], true, |_, _| 3 << 17);
        // Past the roots of the 30-bit primes, where the others have the largest tables.
        single_product(
            &Ring::new(u64::MAX - 58).unwrap().with_isa(Isa::portable()),
            9 << 20,
            9 << 20,
            true,
        );
    });
}

/// Words of every size, which are reduced only if `is_reduced`.
fn operand<W: Coefficient>(ring: &Ring<W>, len: usize, is_reduced: bool) -> Vec<W> {
    let words = (1..=len as u64).map(|i| W::from_u64(i.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    words
        .map(|word| {
            if is_reduced {
                ring.modulus().reduce(word)
            } else {
                word
            }
        })
        .collect()
}

fn single_products(isa: Isa, lens: &[(usize, usize)]) {
    fn each<W: Coefficient>(modulus: W, isa: Isa, lens: &[(usize, usize)]) {
        let ring = Ring::new(modulus).unwrap().with_isa(isa);
        for &(m, n) in lens {
            single_product(&ring, m, n, true);
            single_product(&ring, m, n, false);
        }
    }
    each(2_u8, isa, lens);
    each(251_u8, isa, lens);
    each(65_521_u16, isa, lens);
    each(469_762_049_u32, isa, lens);
    each(1_000_000_007_u32, isa, lens);
    each(1_108_307_720_798_209_u64, isa, lens);
    each(u64::MAX - 58, isa, lens);
}

fn single_product<W: Coefficient>(ring: &Ring<W>, m: usize, n: usize, is_reduced: bool) {
    let (a, b) = (operand(ring, m, is_reduced), operand(ring, n, is_reduced));
    // A coefficient counts as at least four bytes.
    let bound = 4 * 2 * (m + n - 1) * size_of::<W>().max(4);
    let mut out = vec![W::ZERO; m + n - 1];
    let product = within_bound(0, bound, |scratch| ring.mul_into(&mut out, &a, &b, scratch));
    assert_eq!(product.err(), None, "{ring:?}, {m} × {n}");
    if m == n && n < 1 << 20 {
        let wrapped = within_bound(0, bound, |scratch| {
            ring.mul_part_into(&mut out[..n], Part::Negacyclic(n), &a, &b, scratch)
        });
        assert_eq!(wrapped.err(), None, "{ring:?}, modulo x^{n} + 1");
    }
}

fn matrix_products(isa: Isa, len: usize) {
    fn each<W: Coefficient>(modulus: W, isa: Isa, len: usize) {
        let ring = Ring::new(modulus).unwrap().with_isa(isa);
        for shape in [[2, 2, 2], [1, 4, 1], [1, 1, 2], [3, 1, 3]] {
            matrix_product(&ring, shape, shape[0] != 2, |_, _| len);
        }
        matrix_product(
            &ring,
            [8; 3],
            true,
            |i, j| if i + j == 0 { len } else { 100 },
        );
        matrix_product(&ring, [4; 3], true, |i, j| if i == j { len } else { 0 });
        matrix_product(&ring, [2; 3], true, |i, j| if i + j == 2 { len } else { 0 });
    }
    each(251_u8, isa, len);
    each(469_762_049_u32, isa, len);
    each(1_000_000_007_u32, isa, len);
    each(u64::MAX - 58, isa, len);
}

fn matrix_product<W: Coefficient>(
    ring: &Ring<W>,
    shape @ [rows, inner, cols]: [usize; 3],
    is_reduced: bool,
    len: impl Fn(usize, usize) -> usize,
) {
    let matrix =
        |rows, cols| Matrix::from_fn(rows, cols, |i, j| operand(ring, len(i, j), is_reduced));
    let (a, b) = (matrix(rows, inner), matrix(inner, cols));
    let bytes = |x: &Matrix<W>| {
        x.entries()
            .iter()
            .map(|entry| size_of_val(&entry[..]))
            .sum::<usize>()
    };
    let result = bytes(&ring.mul_matrices(&a, &b).unwrap());
    let bound = 3 * (bytes(&a) + bytes(&b) + result) * 4_usize.div_ceil(size_of::<W>());
    let product = within_bound(result, bound, |scratch| {
        ring.mul_matrices_into(&mut Matrix::default(), &a, &b, scratch)
    });
    assert_eq!(product, Ok(()), "{ring:?}, {shape:?}, {}", len(0, 0));
}

/// Whether `calls` allocates nothing once it has run. The test runner may allocate during a round.
fn allocates_only_at_first(mut calls: impl FnMut(&mut Scratch)) -> bool {
    (0..3).any(|_| {
        let scratch = &mut Scratch::new();
        calls(scratch);
        let before = ALLOCATOR.total_allocated();
        calls(scratch);
        ALLOCATOR.total_allocated() == before
    })
}

fn into_forms_allocate_nothing<W: Coefficient>(modulus: W) {
    let ring = Ring::new(modulus).unwrap();
    for (m, n) in [(3, 4), (40, 50), (150, 150), (1000, 1100), (300, 9000)] {
        for is_reduced in [true, false] {
            let (a, b) = (operand(&ring, m, is_reduced), operand(&ring, n, is_reduced));
            let (prepared, mut out) = (ring.prepare(&a, n).unwrap(), vec![W::ZERO; m + n - 1]);
            let calls = |scratch: &mut Scratch| {
                ring.mul_into(&mut out, &a, &b, scratch).unwrap();
                ring.square_into(&mut out[..2 * m - 1], &a, scratch)
                    .unwrap();
                ring.mul_prepared_into(&mut out, &b, &prepared, scratch)
                    .unwrap();
                for part in [Part::From(m), Part::Cyclic(512), Part::Negacyclic(100)] {
                    ring.mul_part_into(&mut out[..m], part, &a, &b, scratch)
                        .unwrap();
                }
            };
            assert!(allocates_only_at_first(calls), "{m} × {n} mod {modulus}");
        }
    }
    for (n, len, corner) in [(2, 5, 5), (12, 2, 2), (3, 1000, 1000), (4, 200, 5000)] {
        let matrix = Matrix::from_fn(n, n, |i, j| {
            operand(&ring, if i + j == 0 { corner } else { len }, i > 0)
        });
        let mut out = Matrix::default();
        let call = |scratch: &mut Scratch| {
            ring.mul_matrices_into(&mut out, &matrix, &matrix, scratch)
                .unwrap()
        };
        assert!(
            allocates_only_at_first(call),
            "{n} × {n} of {len} mod {modulus}"
        );
    }
}

/// Raises the limit until the call succeeds, so that each large allocation fails in turn.
fn refuse<T: Clone + PartialEq>(
    before: T,
    call: impl Fn(&mut T, &mut Scratch) -> Result<(), Error>,
) {
    // A new table has a header of a few words, whose refusal would abort.
    call(&mut before.clone(), &mut Scratch::new()).unwrap();
    let (mut out, mut refusals) = (before.clone(), 0);
    while let Err(error) = limited(2000 + refusals * refusals * 300, || {
        call(&mut out, &mut Scratch::new())
    }) {
        assert!(
            matches!(error, Error::OutOfMemory { .. }) && out == before,
            "{error}"
        );
        refusals += 1;
    }
    assert!(refusals > 0 && out != before);
}

fn a_refusal_changes_nothing() {
    let auto = Ring::new(1_000_000_007_u32).unwrap();
    for ring in [
        auto.clone()
            .with_multiplier(Karatsuba::new(1000, MultiPrime)),
        auto,
    ] {
        for (m, n) in [(2000, 2000), (1000, 9000)] {
            let (a, b) = (operand(&ring, m, false), operand(&ring, n, true));
            refuse(vec![9; m + n + 5], |out, scratch| {
                ring.mul_part_into(out, Part::From(0), &a, &b, scratch)
            });
        }
        for corner in [600, 9000] {
            let matrix = Matrix::from_fn(3, 3, |i, j| {
                operand(&ring, if i + j == 4 { corner } else { 600 }, true)
            });
            let before = Matrix::from_fn(2, 2, |i, _| vec![9; 1 + 3000 * i]);
            refuse(before, |out, scratch| {
                ring.mul_matrices_into(out, &matrix, &matrix, scratch)
            });
        }
    }
}

fn every_algorithm_reports_a_lack_of_memory() {
    let (ring, len) = (Ring::new(1_000_000_007_u32).unwrap(), 1 << 15);
    let (a, signed, long) = (operand(&ring, len, false), vec![-3; len], vec![9; 2 * len]);
    let matrix = Matrix::from_fn(2, 2, |_, _| a.clone());
    for limit in [1 << 15, 300_000] {
        let errors = within(limit, || {
            [
                ring.mul(&a, &a).err(),
                ring.prepare(&a, len).err(),
                ring.mul_matrices(&matrix, &matrix).err(),
                ring.inv_series(&a, len).err(),
                ring.div_rem(&long, &a).err(),
                ring.evaluate_many(&a, &a).err(),
                ring.compose(&a, &a).err(),
                convolve(&signed, &signed).err(),
            ]
        });
        for (i, error) in errors.into_iter().enumerate() {
            assert!(
                matches!(error, Some(Error::OutOfMemory { .. })),
                "{i}: {error:?}"
            );
        }
    }
}

/// The limit leaves room for the first table of each plan.
fn large_plans_are_refused_before_any_table_is_built() {
    use modsimd_fft::{ComplexFft, CosetLde, Ntt};

    const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;
    let before = ALLOCATOR.total_allocated();
    let errors = within(126 << 20, || {
        [
            Ntt::new(GOLDILOCKS, 1 << 23).err(),
            CosetLde::new(GOLDILOCKS, 1 << 22, 2, 7).err(),
            ComplexFft::new(1 << 23).err(),
        ]
    });
    for error in errors {
        assert!(
            matches!(error, Some(modsimd_fft::Error::OutOfMemory { .. })),
            "{error:?}"
        );
    }
    assert!(ALLOCATOR.total_allocated() - before < 1 << 20);
}

/// What stays cached after `work`. It must all be released.
fn cached_after(work: impl FnOnce()) -> usize {
    release_caches();
    let before = ALLOCATOR.allocated();
    work();
    let cached = ALLOCATOR.allocated() - before;
    release_caches();
    assert!(ALLOCATOR.allocated() <= before + 4096);
    cached
}

fn caches_are_released() {
    let a = vec![3_u32; 20_000];
    assert!(cached_after(|| drop(mul(&a, &a, 1_000_000_007))) > size_of_val(&a[..]));
}

/// Each length needs more tables and scratch than may stay.
#[test]
#[ignore = "slow"]
fn caches_keep_their_bounds() {
    alone(|| {
        let a = vec![u64::MAX - 59; 1 << 24];
        let cached = cached_after(|| drop(mul(&a, &a, u64::MAX - 58)));
        assert!((1..=(128 << 20) + 4096).contains(&cached), "{cached}");
    });
}

/// Runs itself again, with an address space that holds the operands and the result but no more.
#[test]
#[ignore = "slow"]
#[cfg(target_os = "linux")]
fn a_limit_of_the_operating_system_is_an_error() {
    const MARK: &str = "MODSIMD_TEST_IS_LIMITED";
    if std::env::var_os(MARK).is_none() {
        let script = "ulimit -v 1500000 && exec \"$0\" --ignored a_limit_of_the_operating_system";
        return alone(|| {
            let mut shell = std::process::Command::new("sh");
            let run = shell
                .args(["-c", script])
                .arg(std::env::current_exe().unwrap())
                .env(MARK, "1")
                .output()
                .unwrap();
            assert!(
                String::from_utf8_lossy(&run.stdout).contains(" 1 passed"),
                "{run:?}"
            );
        });
    }
    let (a, mut out) = (vec![3_u64; 1 << 25], vec![9; (1 << 26) - 1]);
    let (ring, integers) = (
        Ring::new(u64::MAX - 58).unwrap(),
        modsimd_bigint::Integers::new(),
    );
    alone(|| {
        let refusal = ring.square_into(&mut out, &a, &mut Scratch::new());
        assert!(
            matches!(refusal, Err(Error::OutOfMemory { .. })),
            "{refusal:?}"
        );
        let refusal = integers.mul_into(&mut out, &a, &a[1..], &mut Scratch::new());
        assert!(
            matches!(refusal, Err(modsimd_bigint::Error::OutOfMemory { .. })),
            "{refusal:?}"
        );
    });
    assert!(out.iter().all(|&x| x == 9));
}
