//! The bounds on memory, by a counting allocator. One test runs them in turn, since the counts are
//! shared by all threads.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use modsimd_poly::{
    Coefficient, Error, Matrix, Part, Ring, Scratch, convolve, mul, release_caches,
};

static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);
static CALLS: AtomicUsize = AtomicUsize::new(0);
/// Requests of this size and above are refused.
static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);

struct Counting;

// SAFETY: every request that is not refused goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= LIMIT.load(Relaxed) {
            return std::ptr::null_mut();
        }
        CALLS.fetch_add(1, Relaxed);
        PEAK.fetch_max(
            LIVE.fetch_add(layout.size(), Relaxed) + layout.size(),
            Relaxed,
        );
        // SAFETY: the caller's promises are those that the system's allocator needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the block came from `alloc`, and so from the system's allocator.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The result of `run` on cold caches, and the most bytes that it held at once.
fn measure<T>(run: impl FnOnce() -> T) -> (T, usize) {
    release_caches();
    let before = LIVE.load(Relaxed);
    PEAK.store(before, Relaxed);
    (run(), PEAK.load(Relaxed) - before)
}

/// Words of every size, which are reduced only if `modulus` is given.
fn operand<W: Coefficient>(len: usize, modulus: Option<W>) -> Vec<W> {
    let word = |i| W::from_u64((i as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    (0..len)
        .map(|i| modulus.map_or(word(i), |p| word(i) % p))
        .collect()
}

/// Words below 32 bits count as 32, the narrowest lanes of a product's transforms.
fn bytes<W>(len: usize) -> usize {
    len * size_of::<W>().max(4)
}

fn single_product<W: Coefficient>(modulus: W, lens: &[(usize, usize)]) {
    for &(m, n) in lens {
        for reduced in [Some(modulus), None] {
            let (a, b) = (operand(m, reduced), operand(n, reduced));
            let (product, peak) = measure(|| mul(&a, &b, modulus).unwrap());
            let (working, data) = (
                peak - size_of_val(&product[..]),
                bytes::<W>(2 * (m + n) - 1),
            );
            assert!(
                working <= 4 * data,
                "{m} × {n} mod {modulus}: {working} bytes for {data}"
            );
        }
    }
}

fn single_products(lens: &[(usize, usize)]) {
    single_product(251_u8, lens);
    single_product(469_762_049_u32, lens);
    single_product(1_000_000_007_u32, lens);
    single_product(1_108_307_720_798_209_u64, lens);
    single_product(u64::MAX - 58, lens);
}

fn matrix_product(
    modulus: u32,
    [rows, inner, cols]: [usize; 3],
    len: impl Fn(usize, usize) -> usize,
) {
    let matrix = |rows, cols| Matrix::from_fn(rows, cols, |i, j| operand(len(i, j), Some(modulus)));
    let (a, b) = (matrix(rows, inner), matrix(inner, cols));
    let (product, peak) = measure(|| Ring::new(modulus).unwrap().mul_matrices(&a, &b).unwrap());
    let size = |x: &Matrix<u32>| bytes::<u32>(x.entries().iter().map(Vec::len).sum());
    let (working, data) = (peak - size(&product), size(&a) + size(&b) + size(&product));
    let shape = [rows, inner, cols];
    assert!(
        working <= 3 * data,
        "{shape:?} mod {modulus}: {working} bytes for {data}"
    );
}

fn matrix_products(len: usize) {
    for modulus in [469_762_049, 1_000_000_007] {
        for shape in [[2, 2, 2], [1, 4, 1], [1, 1, 2], [4, 1, 4]] {
            matrix_product(modulus, shape, |_, _| len);
        }
        matrix_product(
            modulus,
            [8, 8, 8],
            |i, j| if i + j == 0 { len } else { 100 },
        );
        matrix_product(modulus, [6, 6, 6], |i, j| if i == j { len } else { 0 });
    }
}

fn into_forms_allocate_nothing<W: Coefficient>(modulus: W) {
    let (ring, scratch) = (Ring::new(modulus).unwrap(), &mut Scratch::new());
    for (m, n) in [(3, 4), (40, 50), (140, 140), (1000, 1100), (300, 9000)] {
        for reduced in [Some(modulus), None] {
            let (a, b) = (operand(m, reduced), operand(n, reduced));
            let (prepared, mut out) = (ring.prepare(&a, n).unwrap(), vec![W::ZERO; m + n - 1]);
            let mut calls = || {
                let before = CALLS.load(Relaxed);
                ring.mul_into(&mut out, &a, &b, scratch).unwrap();
                ring.square_into(&mut out[..2 * m - 1], &a, scratch)
                    .unwrap();
                ring.mul_prepared_into(&mut out, &b, &prepared, scratch)
                    .unwrap();
                for part in [Part::From(m), Part::Cyclic(512), Part::Negacyclic(100)] {
                    ring.mul_part_into(&mut out[..m], part, &a, &b, scratch)
                        .unwrap();
                }
                CALLS.load(Relaxed) - before
            };
            assert_eq!([calls(), calls()][1], 0, "{m} × {n} mod {modulus}");
        }
    }
}

fn matrices_reuse_their_memory() {
    let (ring, mut scratch) = (Ring::new(469_762_049).unwrap(), Scratch::new());
    let a = Matrix::from_fn(3, 3, |_, _| operand(4000, Some(469_762_049_u32)));
    let mut out = Matrix::default();
    let mut peak = || {
        let before = LIVE.load(Relaxed);
        PEAK.store(before, Relaxed);
        ring.mul_matrices_into(&mut out, &a, &a, &mut scratch)
            .unwrap();
        PEAK.load(Relaxed) - before
    };
    assert!([peak(), peak(), peak()][2] < 4000);
}

fn nothing_stays_after_release() {
    let a = operand(20_000, Some(1_000_000_007_u32));
    release_caches();
    let before = LIVE.load(Relaxed);
    drop(mul(&a, &a, 1_000_000_007));
    assert!(LIVE.load(Relaxed) > before + size_of_val(&a[..]));
    release_caches();
    assert!(LIVE.load(Relaxed) <= before + 4096);
}

fn lack_of_memory_is_an_error() {
    let (ring, len) = (Ring::new(1_000_000_007_u32).unwrap(), 1 << 15);
    let (a, signed, mut out) = (operand(len, None), vec![-3; len], vec![9; 2 * len - 1]);
    let matrix = Matrix::from_fn(2, 2, |_, _| a.clone());
    for limit in [1 << 15, (1 << 17) + 1] {
        release_caches();
        LIMIT.store(limit, Relaxed);
        let errors = [
            ring.mul_into(&mut out, &a, &a, &mut Scratch::new()).err(),
            ring.mul(&a, &a).err(),
            ring.prepare(&a, len).err(),
            ring.mul_matrices(&matrix, &matrix).err(),
            ring.inv_series(&a, len).err(),
            ring.div_rem(&out, &a).err(),
            ring.evaluate_many(&a, &a).err(),
            ring.compose(&a, &a).err(),
            convolve(&signed, &signed).err(),
        ];
        LIMIT.store(usize::MAX, Relaxed);
        for (i, error) in errors.into_iter().enumerate() {
            assert!(
                matches!(error, Some(Error::OutOfMemory { .. })),
                "{i}: {error:?}"
            );
        }
        assert!(out.iter().all(|&x| x == 9));
    }
}

#[test]
fn bounds() {
    into_forms_allocate_nothing(469_762_049_u32);
    into_forms_allocate_nothing(251_u8);
    into_forms_allocate_nothing(u64::MAX - 58);
    single_products(&[
        (1 << 16, 1 << 16),
        ((1 << 16) + 1, (1 << 16) + 1),
        (300, 1 << 17),
        (20_000, 1 << 17),
    ]);
    matrix_products(1 << 16);
    matrices_reuse_their_memory();
    nothing_stays_after_release();
    lack_of_memory_is_an_error();
}
